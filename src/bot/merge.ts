import { sameEntry, type Tree } from "../io/git-objects.js";
import { isError } from "../text/diagnostic.js";
import { entriesByFolder, joinPath } from "../text/files.js";
import type { ExtendedBranch, Lane } from "./branch.js";
import type { CommitRequest } from "./make-commit.js";
import type { TreeChange } from "./remote.js";
import type { Bot } from "./types.js";

export type Merge =
  | ({ readonly kind: "commit" } & NonNullable<CommitRequest["merge"]>)
  | { readonly kind: "conflict"; readonly paths: readonly string[] }
  | { readonly kind: "needless" };

/**
 * A commit on top of people's work that brings in the base, file by file, with the YAML generated from the merged
 * sources. A file that both sides changed is a conflict, unless it is generated and no person has touched it.
 */
export async function mergeBaseInto(
  { store, remote, planner }: Bot,
  { on }: Lane,
  branch: ExtendedBranch,
): Promise<Merge> {
  const fork = (await remote.mergeBase(on, branch.tip)) ?? branch.stamp.on;
  const [forkTree, baseTree, tipTree] = [
    await store.treeOf(fork),
    await store.treeOf(on),
    await store.treeOf(branch.tip),
  ];
  const ourTree = await store.treeOf(branch.ours.tree === branch.stamp.tree ? branch.ours.sha : fork);

  const theirs = differingPaths(forkTree, tipTree).filter((path) => !sameEntry(tipTree.get(path), baseTree.get(path)));
  const contested = new Set(theirs.filter((path) => !sameEntry(forkTree.get(path), baseTree.get(path))));
  const carried = theirs.filter((path) => !contested.has(path)).map((path) => ({ path, entry: tipTree.get(path) }));
  const merged = withChanges(baseTree, carried);
  const plan = await planner.forMerge(merged, await planner.forCommit(on));
  if (plan.diagnostics.some(isError))
    return { kind: "conflict", paths: ["the HCL, which does not compile once merged"] };

  if (contested.size === 0 && plan.changes.length === 0) return { kind: "needless" };

  const generated = new Set(plan.files.map(({ path }) => joinPath(store.prefix, path)));
  const result = withChanges(merged, plan.changes);
  const isKept = (path: string): boolean => sameEntry(tipTree.get(path), result.get(path));
  const isOnlyOurs = (path: string): boolean => generated.has(path) && sameEntry(tipTree.get(path), ourTree.get(path));
  const folders = entriesByFolder(result.keys());
  const conflicts = [
    ...theirs.filter((path) => !isKept(path) && !isOnlyOurs(path)),
    ...[...result.keys()].filter((path) => folders.has(path)),
  ];
  if (conflicts.length > 0) return { kind: "conflict", paths: conflicts };

  const bytes = new Map(plan.changes.map((change) => [change.path, change.bytes]));
  const changes = differingPaths(baseTree, result).map((path) => ({
    path,
    entry: result.get(path),
    bytes: bytes.get(path),
  }));
  return { kind: "commit", changes, parents: fork === on || on === branch.tip ? [branch.tip] : [branch.tip, on] };
}

function differingPaths(a: Tree, b: Tree): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => !sameEntry(a.get(path), b.get(path)));
}

function withChanges(tree: Tree, changes: readonly TreeChange[]): Tree {
  const changed = new Map(tree);
  for (const { path, entry } of changes) {
    if (entry) changed.set(path, entry);
    else changed.delete(path);
  }
  return changed;
}
