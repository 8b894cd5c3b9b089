import { refuse } from "../text/diagnostic.js";
import { entriesByFolder, folderOf, joinPath, type FolderEntry } from "../text/files.js";
import { quote } from "../text/wording.js";
import { requireReadableSize } from "./encoding.js";
import { MODES, type Tree } from "./git-objects.js";
import { LinkedFiles } from "./linked-files.js";

/**
 * A commit's files. Reading is synchronous and fetching is not, so a blob that is not at hand is refused and noted in
 * `missed`: whoever reads must fetch those and start again, until none is missed.
 */
export class TreeFiles extends LinkedFiles {
  readonly missed = new Set<string>();
  readonly #folders: ReadonlyMap<string, ReadonlyMap<string, FolderEntry>>;

  /** `prefix` is the path of the root within the repository. */
  constructor(
    readonly tree: Tree,
    private readonly prefix: string,
    private readonly blobs: ReadonlyMap<string, Buffer>,
  ) {
    super();
    this.#folders = entriesByFolder(tree.keys());
  }

  readBytes(path: string): Buffer | undefined {
    const real = this.follow(path);
    if (this.entryKind(real) === "folder") {
      refuse("unreadable-file", `${quote(path)} is not a regular file`, "It is a folder. Move it out of the way.");
    }
    return this.#blob(real);
  }

  list(path: string): readonly FolderEntry[] {
    const folder = this.follow(path);
    this.#refuseSubmodule(folder);
    const names = [...(this.#folders.get(this.#inRepository(folder))?.keys() ?? [])];
    return names.map((name) => ({ name, kind: this.entryKind(joinPath(folder, name)) ?? "file" }));
  }

  /** The path of the file itself, from the top of the repository. */
  locate(path: string): string {
    return this.#inRepository(this.follow(path));
  }

  protected entryKind(path: string): FolderEntry["kind"] | undefined {
    this.#refuseSubmodule(folderOf(path));
    const mode = this.tree.get(this.#inRepository(path))?.mode;
    if (mode === undefined) return this.#folders.has(this.#inRepository(path)) ? "folder" : undefined;
    if (mode === MODES.submodule) return "folder";
    return mode === MODES.symlink ? "symlink" : "file";
  }

  protected linkTarget(path: string): string | undefined {
    const target = this.#blob(path)?.toString();
    return target?.startsWith("/") ? undefined : target;
  }

  #blob(path: string): Buffer | undefined {
    const entry = this.tree.get(this.#inRepository(path));
    if (!entry) return undefined;
    const bytes = this.blobs.get(entry.sha);
    requireReadableSize(path, bytes?.length ?? entry.size ?? 0);
    if (bytes) return bytes;
    this.missed.add(entry.sha);
    return refuse("unreadable-file", `${quote(path)} has not been fetched`, "");
  }

  /** To read a submodule as an empty folder would silently drop the sources in it. */
  #refuseSubmodule(path: string): void {
    if (this.tree.get(this.#inRepository(path))?.mode !== MODES.submodule) return;
    const detail = 'Its files are not in this repository\'s commits. Use mode "write" and commit the result yourself.';
    refuse("unreadable-file", `${quote(path)} is a submodule`, detail);
  }

  #inRepository(path: string): string {
    return path === "" ? this.prefix : joinPath(this.prefix, path);
  }
}
