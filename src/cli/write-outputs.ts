import { applyEdits } from "../io/write.js";
import { renderDrift } from "../report/drift-text.js";
import { outOfDate, renderWritten } from "../report/status-text.js";
import { isError } from "../text/diagnostic.js";
import { drifted, editsFor, type Edit } from "../workspace/file-state.js";
import type { Inspection } from "../workspace/inspect.js";
import type { Invocation, Outcome } from "./command.js";

/** Removes the drift, together with any edits to the sources that it was found with. Honours `--dry-run`. */
export function writeOutputs(
  { root, dryRun, json, paint }: Invocation,
  { diagnostics, files }: Pick<Inspection, "diagnostics" | "files">,
  sourceEdits: readonly Edit[] = [],
): Outcome {
  if (diagnostics.some(isError)) return { diagnostics };
  const drift = drifted(files);
  if (!dryRun) applyEdits(root, [...sourceEdits, ...editsFor(files)]);
  if (!dryRun || json || drift.length === 0) return { diagnostics, files, text: renderWritten(files) };
  return { diagnostics, files, text: `${renderDrift(drift, paint)}${outOfDate(drift)}. Nothing was written.` };
}
