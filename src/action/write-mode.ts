import { editsOf, plainPlan } from "../bot/plan.js";
import { DiskFiles } from "../io/disk.js";
import { applyEdits } from "../io/write.js";
import { inspect } from "../workspace/inspect.js";
import { planCheckoutAdopting } from "./bot-modes.js";
import { mayHoldBumps } from "./check-mode.js";
import type { Checkout } from "./checkout.js";
import type { Inputs } from "./inputs.js";
import type { Result } from "./result.js";

export async function write(inputs: Inputs, checkout: Checkout): Promise<Result> {
  const inspection = inspect(new DiskFiles(checkout.root), inputs.settings);
  const plan = mayHoldBumps(inputs, inspection) ? await planCheckoutAdopting(inputs, checkout) : plainPlan(inspection);
  const edits = editsOf(plan);
  applyEdits(checkout.root, edits);
  return { plan, diagnostics: [], operation: "none", message: edits.length > 0 ? "Updated the checkout." : undefined };
}
