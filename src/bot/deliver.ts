import { ApiError } from "../io/api-error.js";
import { LocalGit } from "../io/git.js";
import { GitHubApi } from "../io/github-api.js";
import { isError, problemOf, refuse } from "../text/diagnostic.js";
import type { Settings } from "../workspace/settings.js";
import { commitToBranch } from "./commit-mode.js";
import { explain, NO_TOKEN } from "./explain.js";
import { changedFiles, type AdoptMode, type Plan } from "./plan.js";
import { Planner, type CommitPlan } from "./planner.js";
import { branchFor, keepPullRequest } from "./pull-request-mode.js";
import { Remote } from "./remote.js";
import { Store } from "./store.js";
import type { RunEvent, Target } from "./target.js";
import type { Bot, BotOptions, Delivery } from "./types.js";

export interface Job {
  readonly event: RunEvent;
  readonly token: string | undefined;
  /** The top of the working tree, absolute, and the path of the root within it. */
  readonly top: string;
  readonly prefix: string;
  readonly settings: Settings;
  readonly adopt: AdoptMode;
  readonly options: BotOptions;
}

type Branch = Extract<Target, { kind: "branch" }>;

export function botFor({ event: { repository }, token, top, prefix, settings, adopt, options }: Job): Bot {
  const api = new GitHubApi({ token });
  const remote = new Remote(api, repository);
  const store = new Store(new LocalGit(top), prefix, token === undefined ? undefined : remote);
  return { api, repository, remote, store, options, planner: new Planner(store, settings, adopt) };
}

/** Removes the drift of a branch on GitHub. What is local is compiled first, so that with an error nothing is sent. */
export async function deliver(
  mode: "commit" | "pull-request",
  job: Job,
  target: Branch,
  planCheckout: () => Plan,
): Promise<Delivery & { readonly plan: Plan }> {
  // With no token nothing can be committed, and history may be out of reach: all that matters is whether there is drift.
  const bot = botFor(job.token === undefined ? { ...job, adopt: "never" } : job);

  let plan: Plan | undefined;
  try {
    if (mode === "pull-request") branchFor(target.branch, job.options.branch);
    const { sha } = target;
    plan = sha !== undefined && (await bot.store.git.commit(sha)) ? await bot.planner.forCommit(sha) : planCheckout();
    if (plan.diagnostics.some(isError)) return { operation: "none", plan };
    if (job.token === undefined) return { ...withoutToken(mode, plan), plan };
    if (mode === "pull-request") return { plan, ...(await keepPullRequest(bot, target.branch, sha)) };

    const head = sha ?? unavailable(job, "The event does not name it.");
    const headPlan = await planHead(bot, job, head);
    plan = headPlan;
    if (headPlan.changes.length === 0) return { operation: "none", plan };
    return { ...(await commitToBranch(bot, target.branch, head, headPlan)), plan };
  } catch (thrown) {
    return { operation: "none", problems: [explain(thrown)], plan: plan ?? planCheckout() };
  }
}

/** Dependabot's pull requests get no token, and should not fail for it while there is nothing to commit. */
function withoutToken(mode: "commit" | "pull-request", plan: Plan): Delivery {
  if (changedFiles(plan).length > 0) return { operation: "none", problems: [NO_TOKEN] };
  return { operation: "none", problems: mode === "commit" ? [] : [{ ...NO_TOKEN, severity: "warning" }] };
}

async function planHead({ planner }: Bot, job: Job, sha: string): Promise<CommitPlan> {
  try {
    return await planner.forCommit(sha);
  } catch (thrown) {
    if (!(thrown instanceof ApiError)) return unavailable(job, `${problemOf(thrown).summary}.`);
    if (thrown.status === 401 || thrown.failure === "rate-limit") throw thrown;
    const { summary, detail } = explain(thrown);
    return unavailable(job, `${summary}: ${detail}`);
  }
}

function unavailable({ event }: Job, why: string): never {
  const ref = event.pullRequest ? "github.event.pull_request.head.sha" : "github.sha";
  const detail = [
    `The checkout is of another commit${event.pullRequest ? " (by default, a test merge)" : ""}, and what is built from that is never committed. ${why}`,
    "Add this to the actions/checkout step:",
    "  with:",
    `    ref: \${{ ${ref} }}`,
  ];
  return refuse("commit-unavailable", "The sources of the branch's own commit cannot be read", detail.join("\n"));
}
