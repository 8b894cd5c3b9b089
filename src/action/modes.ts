import { editsOf, plainPlan } from "../bot/plan.js";
import { DiskFiles } from "../io/disk.js";
import { applyEdits } from "../io/write.js";
import { fixesFor } from "../report/fix-command.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Checkout } from "./checkout.js";
import type { Inputs } from "./inputs.js";
import type { Result } from "./result.js";

export async function check(inputs: Inputs, { root, prefix }: Checkout): Promise<Result> {
  const files = new DiskFiles(root);
  const inspection = inspect(files, inputs.settings);
  const hints = mayHoldBumps(inputs, inspection)
    ? (await import("../report/version-drift.js")).versionHints(inspection, files)
    : [];
  const fixes = fixesFor(inputs.settings, prefix || undefined, hints.length > 0);
  return { plan: plainPlan(inspection), diagnostics: hints, operation: "none", fixes };
}

export async function write(inputs: Inputs, checkout: Checkout): Promise<Result> {
  const inspection = inspect(new DiskFiles(checkout.root), inputs.settings);
  const plan = mayHoldBumps(inputs, inspection)
    ? await (await import("./bot-modes.js")).planCheckoutAdopting(inputs, checkout)
    : plainPlan(inspection);
  const edits = editsOf(plan);
  applyEdits(checkout.root, edits);
  return { plan, diagnostics: [], operation: "none", message: edits.length > 0 ? "Updated the checkout." : undefined };
}

function mayHoldBumps({ adopt }: Inputs, { files }: Inspection): boolean {
  return adopt !== "never" && files.some(({ status }) => status === "changed");
}
