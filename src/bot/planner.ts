import { createHash } from "node:crypto";
import { blobSha, MODES, type Tree } from "../io/git-objects.js";
import type { TreeFiles } from "../io/tree-files.js";
import type { Edit } from "../workspace/file-state.js";
import type { Inspection } from "../workspace/inspect.js";
import type { Settings } from "../workspace/settings.js";
import { planAdopting, type Judge } from "./adoption.js";
import { History } from "./history.js";
import { editsOf, type AdoptMode, type Plan } from "./plan.js";
import type { TreeChange } from "./remote.js";
import type { Store } from "./store.js";

/** A plan for one tree, as the changes of a commit. */
export interface CommitPlan extends Plan {
  readonly changes: readonly TreeChange[];
  /** Equal for two plans that make the same files from the same files. */
  readonly digest: string;
}

/** Compiles commits, never the working tree: that may be a test merge, or changed by an earlier step. */
export class Planner {
  readonly #plans = new Map<string, CommitPlan>();

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    private readonly adopt: AdoptMode,
  ) {}

  async forCommit(sha: string): Promise<CommitPlan> {
    const judgeFor = (present: Inspection): Judge => new History(this.store, this.settings, sha, present).judge;
    const plan = this.#plans.get(sha) ?? (await this.#plan(await this.store.treeOf(sha), judgeFor));
    this.#plans.set(sha, plan);
    return plan;
  }

  /** For a tree that is no commit yet, and so has no history. It adopts what the plan for its base does. */
  forMerge(tree: Tree, { adopted }: Plan): Promise<CommitPlan> {
    const judge: Judge = ({ path, action, to }) => {
      const isAdopted = adopted.some((note) => note.path === path && note.action === action && note.to === to);
      return Promise.resolve(isAdopted ? "bot" : "hcl");
    };
    return this.#plan(tree, () => judge);
  }

  async #plan(tree: Tree, judgeFor: (present: Inspection) => Judge): Promise<CommitPlan> {
    const plan = await planAdopting((look) => this.store.read(tree, look), this.settings, this.adopt, judgeFor);
    const changes = await this.store.read(tree, (files) => editsOf(plan).map((edit) => treeChange(files, edit)));
    const described = changes.map(({ path, entry }) => [path, tree.get(path)?.sha, entry?.sha]);
    const digest = createHash("sha256").update(JSON.stringify(described)).digest("hex").slice(0, 20);
    return { ...plan, changes, digest };
  }
}

function treeChange(files: TreeFiles, edit: Edit): TreeChange {
  const [path, bytes] = [files.locate(edit.path), files.bytesFor(edit)];
  if (!bytes) return { path, entry: undefined };
  return { path, bytes, entry: { mode: files.tree.get(path)?.mode ?? MODES.file, sha: blobSha(bytes) } };
}
