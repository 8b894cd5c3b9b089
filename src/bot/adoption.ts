import { versionDrift } from "../report/version-drift.js";
import { isError, toDiagnostic, warning, type Diagnostic } from "../text/diagnostic.js";
import type { Files } from "../text/files.js";
import { encloses } from "../text/source.js";
import { adoptBumps, type Bump } from "../versions/adopt.js";
import type { FileState } from "../workspace/file-state.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Settings } from "../workspace/settings.js";
import type { Cause } from "./history.js";
import { EMPTY_PLAN, plainPlan, type AdoptMode, type Plan, type VersionNote } from "./plan.js";

/** Runs a pure function on the files of a checkout or of a commit. */
export type Reader = <T>(look: (files: Files) => T) => Promise<T>;
export type Judge = (note: VersionNote) => Promise<Cause>;

/** The plan for some files, in which versions that were bumped in the YAML go into the HCL instead of being undone. */
export async function planAdopting(
  read: Reader,
  settings: Settings,
  mode: AdoptMode,
  judgeFor: (present: Inspection) => Judge,
): Promise<Plan> {
  const present = await read((files) => inspect(files, settings));
  if (mode === "never") return plainPlan(present);
  const judge = judgeFor(present);
  const [adopted, undecided]: [Bump[], Bump[]] = [[], []];
  for (const bump of await read((files) => versionDrift(present, files))) {
    const cause = await judge(bump);
    if (cause === "bot" || (cause === "unknown" && mode === "always")) adopted.push(bump);
    else if (cause === "unknown" && bump.from !== bump.to) undecided.push(bump);
  }
  const plan =
    adopted.length > 0 ? await read((files) => adopt(files, settings, present, adopted)) : plainPlan(present);
  if (plan.diagnostics.some(isError)) return plan;
  // A literal that was adopted for one workflow has moved for all that share it.
  const reverted = undecided.filter(
    ({ place, to }) => !adopted.some((bump) => bump.to === to && encloses(bump.place, place)),
  );
  return { ...plan, adopted, undecided: reverted, diagnostics: [...plan.diagnostics, ...reverted.map(movesBack)] };
}

function adopt(files: Files, settings: Settings, { project, compilation }: Inspection, bumps: readonly Bump[]): Plan {
  const compileOptions = { ...project.compileOptions, files };
  const { sources, edited, diagnostics } = adoptBumps(
    { sources: project.sources, options: compileOptions, compilation },
    bumps,
  );
  if (diagnostics.some(isError)) return { ...EMPTY_PLAN, diagnostics, sources: project.sources };
  const plan = plainPlan(inspect(files, settings, { ...project, sources, compileOptions }));
  if (plan.diagnostics.some(isError)) return plan;
  const editedSources = edited.map(({ path, text }): FileState => {
    const before = project.sources.find((source) => source.path === path)?.text;
    return { path, status: "changed", before, after: text };
  });
  return { ...plan, editedSources, diagnostics: [...diagnostics, ...plan.diagnostics] };
}

function movesBack({ path, action, from, to, place }: Bump): Diagnostic {
  const detail = `History does not show that a dependency bot set it, so the HCL wins. To keep ${to}, write it here.`;
  return toDiagnostic(
    warning("version-moves-back", `${action} moves back from ${to} to ${from} in ${path}`, detail, place),
  );
}
