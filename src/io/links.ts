import { LIMITS } from "../limits.js";
import { refuse } from "../text/diagnostic.js";
import { isGitFolder, joinPath, type FolderEntry } from "../text/files.js";
import { quote } from "../text/wording.js";

/** A disk or a commit, asked only about paths that lead through no symlink. */
export interface LinkedTree {
  entryKind(path: string): FolderEntry["kind"] | undefined;
  /** With `/`. An absolute target starts with one, and is then from the root; undefined if it is outside the root. */
  linkTarget(path: string): string | undefined;
}

/** The path without symlinks that `path` stands for, whether or not anything is there. */
export function followLinks(tree: LinkedTree, path: string): string {
  const outside = (why: string): never =>
    refuse("path-outside-root", `The path ${quote(path)} ${why}`, "Symlinks are followed only within the repository.");
  const pending = path.split("/").reverse();
  let reached = "";
  for (let links = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === "" || name === ".") continue;
    if (isGitFolder(name)) outside("leads into .git");
    if (name === "..") {
      if (reached === "") outside("leads out of the repository");
      reached = folderOf(reached);
      continue;
    }
    const next = joinPath(reached, name);
    if (tree.entryKind(next) !== "symlink") {
      reached = next;
      continue;
    }
    if (++links > LIMITS.symlinksInPath) {
      refuse("symlink-loop", `The symlink ${quote(next)} leads in a loop`, "Remove it, or point it somewhere else.");
    }
    const target = tree.linkTarget(next) ?? outside("leads out of the repository");
    if (target.startsWith("/")) reached = "";
    pending.push(...target.split("/").reverse());
  }
  return reached;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}
