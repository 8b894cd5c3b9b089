import { fetchRefs } from "../io/repository-refs.js";
import { isError, toDiagnostic, type Diagnostic, type Problem } from "../text/diagnostic.js";
import { computedVersion, literalOf } from "../versions/literal.js";
import { moveVersions } from "../versions/move.js";
import type { Decision, RepositoryRefs } from "../versions/pin.js";
import type { Use } from "../versions/uses.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Invocation, Outcome } from "./command.js";
import { writeWithSources } from "./write-sources.js";

export interface VersionChange {
  readonly uses: readonly Use[];
  readonly needsBranches: boolean;
  decide(use: Use, refs: RepositoryRefs): Decision;
  readonly ifNothingMoves: string;
}

/** What `pin` and `upgrade` share: ask GitHub, edit the HCL, and generate the YAML again. */
export async function changeVersions(
  invocation: Invocation,
  before: Inspection,
  change: VersionChange,
): Promise<Outcome> {
  const { project, compilation } = before;
  const editable = change.uses.filter(literalOf);
  const { refs, problems: failures } = await withProgress(invocation, editable, change.needsBranches);
  if (failures.length > 0) return { diagnostics: distinct(failures) };
  const decisions = editable.map((use) => change.decide(use, refs.get(use.repository) as RepositoryRefs));
  const computed = change.uses.filter((use) => !literalOf(use)).map(computedVersion);
  const notes = distinct([...computed, ...decisions.flatMap(({ problem }) => problem ?? [])]);
  if (notes.some(isError)) return { diagnostics: notes };

  const moves = decisions.flatMap(({ move }) => move ?? []);
  if (moves.length === 0)
    return {
      diagnostics: notes,
      text: notes.length > 0 ? "Nothing was changed." : change.ifNothingMoves,
      data: { versions: [] },
    };
  const moved = moveVersions({ sources: project.sources, options: project.compileOptions, compilation }, moves);
  if (moved.diagnostics.some(isError)) return { diagnostics: moved.diagnostics };
  const after = inspect(invocation.files, invocation.settings, { ...project, sources: moved.sources });
  const rows = moves.map(({ use, ref, was, becomes }) => ({
    action: use.action,
    from: use.ref,
    to: ref,
    was,
    becomes,
  }));
  const diagnostics = [...notes, ...moved.diagnostics, ...after.diagnostics.filter(isError)];
  return writeWithSources(invocation, { diagnostics, files: after.files }, project.sources, moved.edited, rows);
}

/** A shared step is one place in the HCL, however often it is used. */
export function distinct(problems: readonly Problem[]): Diagnostic[] {
  return [...new Map(problems.map(toDiagnostic).map((found) => [JSON.stringify(found), found])).values()];
}

async function withProgress(
  { json }: Invocation,
  uses: readonly Use[],
  branches: boolean,
): ReturnType<typeof fetchRefs> {
  const { stderr, env } = process;
  const show = (text: string): void => void (stderr.isTTY && !json && stderr.write(`\r\x1b[K${text}`));
  try {
    const onProgress = (done: number, all: number): void => show(`Asking GitHub: ${done} of ${all} repositories`);
    return await fetchRefs(uses, { token: env.GITHUB_TOKEN || env.GH_TOKEN || undefined, branches, onProgress });
  } finally {
    show("");
  }
}
