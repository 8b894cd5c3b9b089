import type { Source } from "../compile/types.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { drifted, editsFor, type Edit, type FileState } from "../workspace/file-state.js";
import type { Inspection } from "../workspace/inspect.js";

/** `auto` adopts what a dependency bot bumped. `always` adopts all but what is known to be older than the HCL. */
export const ADOPT_MODES = ["auto", "always", "never"] as const;
export type AdoptMode = (typeof ADOPT_MODES)[number];

/** A version that differs between a generated file and the HCL. */
export interface VersionNote {
  readonly path: string;
  readonly action: string;
  /** The ref in the HCL. */
  readonly from: string;
  /** The ref in the YAML. */
  readonly to: string;
}

/** All that must change for the YAML and the HCL to agree. */
export interface Plan {
  readonly diagnostics: readonly Diagnostic[];
  /** The texts that the diagnostics point into. */
  readonly sources: readonly Source[];
  readonly files: readonly FileState[];
  /** The HCL files into which versions are adopted, with their line ends as they are. */
  readonly editedSources: readonly FileState[];
  readonly adopted: readonly VersionNote[];
  /** Versions that move back to the HCL's, although a dependency bot may have bumped them. */
  readonly undecided: readonly VersionNote[];
}

export const EMPTY_PLAN: Plan = {
  diagnostics: [],
  sources: [],
  files: [],
  editedSources: [],
  adopted: [],
  undecided: [],
};

export function plainPlan({ diagnostics, project, files }: Inspection): Plan {
  return { ...EMPTY_PLAN, diagnostics, sources: project.sources, files };
}

export function changedFiles({ editedSources, files }: Plan): FileState[] {
  return [...editedSources, ...drifted(files)];
}

export function editsOf({ editedSources, files }: Plan): Edit[] {
  return [...editsFor(editedSources).map((edit) => ({ ...edit, keepEncoding: true })), ...editsFor(files)];
}
