import { commandLine } from "../../report/fix-command.js";
import { harmlessLine } from "../../report/harmless.js";
import { outOfDate, upToDate } from "../../report/status-text.js";
import { isError } from "../../text/diagnostic.js";
import { drifted } from "../../workspace/file-state.js";
import { inspect } from "../../workspace/inspect.js";
import type { Command } from "../command.js";

export const check: Command = async ({ files: disk, settings, flags, json, paint }) => {
  const { diagnostics, files } = inspect(disk, settings);
  if (diagnostics.some(isError)) return { diagnostics };
  const drift = drifted(files);
  if (drift.length === 0) return { diagnostics, files, text: upToDate(files) };
  if (json) return { diagnostics, files, drift: true };
  const { renderDrift } = await import("../../report/drift-text.js");
  const fix = harmlessLine(commandLine("build", settings, flags.get("root")?.[0]));
  return { diagnostics, files, drift: true, text: `${renderDrift(drift, paint)}${outOfDate(drift)}. Run: ${fix}` };
};
