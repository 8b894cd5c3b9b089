import { plainPlan } from "../bot/plan.js";
import { DiskFiles } from "../io/disk.js";
import { fixesFor } from "../report/fix-command.js";
import { versionHints } from "../report/version-drift.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Checkout } from "./checkout.js";
import type { Inputs } from "./inputs.js";
import type { Result } from "./result.js";

export function check(inputs: Inputs, { root, prefix }: Checkout): Result {
  const files = new DiskFiles(root);
  const inspection = inspect(files, inputs.settings);
  const hints = mayHoldBumps(inputs, inspection) ? versionHints(inspection, files) : [];
  const fixes = fixesFor(inputs.settings, prefix || undefined, hints.length > 0);
  return { plan: plainPlan(inspection), diagnostics: hints, operation: "none", fixes };
}

export function mayHoldBumps({ adopt }: Inputs, { files }: Inspection): boolean {
  return adopt !== "never" && files.some(({ status }) => status === "changed");
}
