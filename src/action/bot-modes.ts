import { planAdopting, type Judge } from "../bot/adoption.js";
import { botFor, deliver } from "../bot/deliver.js";
import { explain } from "../bot/explain.js";
import { History } from "../bot/history.js";
import { plainPlan, type Plan } from "../bot/plan.js";
import { commitTarget, pullRequestTarget } from "../bot/target.js";
import { DiskFiles } from "../io/disk.js";
import { Refusal, toDiagnostic } from "../text/diagnostic.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Checkout } from "./checkout.js";
import { readEvent } from "./event.js";
import type { Inputs } from "./inputs.js";
import { check } from "./check-mode.js";
import type { Result } from "./result.js";

export async function runBot(mode: "commit" | "pull-request", inputs: Inputs, checkout: Checkout): Promise<Result> {
  const event = await readEvent();
  const target = mode === "commit" ? commitTarget(event) : pullRequestTarget(event, inputs.options.base);
  if (target.kind === "none") {
    return { ...check(inputs, checkout), message: `Only checking for drift, because ${target.reason}.` };
  }
  const planCheckout = (): Plan => plainPlan(inspect(new DiskFiles(checkout.root), inputs.settings));
  const job = { ...inputs, ...checkout, event };
  const { problems = [], ...delivery } = await deliver(mode, job, target, planCheckout);
  return { ...delivery, diagnostics: problems.map(toDiagnostic) };
}

/** For `write`: the plan for the working tree, with versions judged by the history of the commit that is checked out. */
export async function planCheckoutAdopting(inputs: Inputs, checkout: Checkout): Promise<Plan> {
  const { settings, adopt } = inputs;
  const { store } = botFor({ ...inputs, ...checkout, event: await readEvent() });
  const head = await store.git.head();
  const files = new DiskFiles(checkout.root);
  const judgeFor = (present: Inspection): Judge =>
    head === undefined ? () => Promise.resolve("unknown") : new History(store, settings, head, present).judge;
  try {
    return await planAdopting((look) => Promise.resolve(look(files)), settings, adopt, judgeFor);
  } catch (thrown) {
    throw new Refusal(explain(thrown));
  }
}
