import { createHash } from "node:crypto";

export const MODES = { file: "100644", symlink: "120000", submodule: "160000" } as const;

export interface Commit {
  readonly sha: string;
  readonly tree: string;
  readonly parents: readonly string[];
  readonly message: string;
  /** `Name <address>`. */
  readonly author: string;
}

export interface TreeEntry {
  readonly mode: string;
  readonly sha: string;
  readonly size?: number;
}

/** All that a commit holds, by path from the top of the repository. Folders have no entries of their own. */
export type Tree = ReadonlyMap<string, TreeEntry>;

export function blobSha(bytes: Buffer): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

export function sameEntry(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a?.sha === b?.sha && a?.mode === b?.mode;
}
