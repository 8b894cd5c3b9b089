import fs from "node:fs";
import nodePath from "node:path";
import { refuse } from "../text/diagnostic.js";
import { joinPath, type FolderEntry } from "../text/files.js";
import { compareText } from "../text/order.js";
import { quote } from "../text/wording.js";
import { decode, requireReadableSize } from "./encoding.js";
import { LinkedFiles } from "./linked-files.js";
import { relativeWithin } from "./root.js";
import { isAbsence, reasonFor } from "./system-error.js";

/** Opening a FIFO would otherwise wait for a writer. */
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW;
const SCRATCH = Buffer.allocUnsafeSlow(128 * 1024);

/** A checkout. It remembers what it has seen of the folders, so take a new one after writing. */
export class DiskFiles extends LinkedFiles {
  readonly #kinds = new Map<string, FolderEntry["kind"] | undefined>([["", "folder"]]);
  readonly #listings = new Map<string, readonly FolderEntry[]>();

  /** `root` is absolute and holds no symlink, as `findRoot` gives it. */
  constructor(readonly root: string) {
    super();
  }

  readBytes(path: string): Buffer | undefined {
    const bytes = this.#borrowBytes(path);
    return bytes?.buffer === SCRATCH.buffer ? Buffer.from(bytes) : bytes;
  }

  override read(path: string): string | undefined {
    const bytes = this.#borrowBytes(path);
    return bytes && decode(bytes, path);
  }

  /** They may last only until the next read. */
  #borrowBytes(path: string): Buffer | undefined {
    return attempt(path, () => {
      const descriptor = fs.openSync(this.locate(path), READ_FLAGS);
      try {
        return readSmall(descriptor) ?? readWhole(descriptor, path);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  list(path: string): readonly FolderEntry[] {
    const folder = this.follow(path);
    const known = this.#listings.get(folder);
    if (known) return known;
    const found = attempt(path, () => fs.readdirSync(this.#absolute(folder), { withFileTypes: true })) ?? [];
    const entries = found.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
    for (const { name, kind } of entries) this.#kinds.set(joinPath(folder, name), kind);
    this.#listings.set(
      folder,
      entries.sort((a, b) => compareText(a.name, b.name)),
    );
    return entries;
  }

  /** The absolute path of the file itself. Refuses if symlinks lead where we must not go. */
  locate(path: string): string {
    return this.#absolute(this.follow(path));
  }

  protected entryKind(path: string): FolderEntry["kind"] | undefined {
    if (!this.#kinds.has(path)) {
      const stats = attempt(path, () => fs.lstatSync(this.#absolute(path), { throwIfNoEntry: false }));
      this.#kinds.set(path, stats && kindOf(stats));
    }
    return this.#kinds.get(path);
  }

  protected linkTarget(path: string): string | undefined {
    const target = attempt(path, () => fs.readlinkSync(this.#absolute(path))) ?? "";
    if (!nodePath.isAbsolute(target)) return target.replaceAll(nodePath.sep, "/");
    const inRoot = relativeWithin(this.root, target);
    return inRoot === undefined ? undefined : `/${inRoot}`;
  }

  #absolute(path: string): string {
    // `join` would tidy the path once more, which takes as long as reading the file.
    const isTidy = nodePath.sep === "/" && path !== "" && this.root !== "/";
    return isTidy ? `${this.root}/${path}` : nodePath.join(this.root, path);
  }
}

function kindOf(entry: fs.Dirent | fs.Stats): FolderEntry["kind"] {
  if (entry.isSymbolicLink()) return "symlink";
  return entry.isDirectory() ? "folder" : "file";
}

/** Asking what a file is takes as long as reading a small one. Undefined for one that is large, empty or odd. */
function readSmall(descriptor: number): Buffer | undefined {
  try {
    const filled = fill(SCRATCH, descriptor);
    return filled > 0 && filled < SCRATCH.length ? SCRATCH.subarray(0, filled) : undefined;
  } catch {
    return undefined;
  }
}

function fill(bytes: Buffer, descriptor: number): number {
  let filled = 0;
  for (let got = 1; got > 0 && filled < bytes.length; filled += got) {
    got = fs.readSync(descriptor, bytes, filled, bytes.length - filled, filled);
  }
  return filled;
}

function readWhole(descriptor: number, path: string): Buffer {
  const stats = fs.fstatSync(descriptor);
  if (!stats.isFile()) {
    const what = stats.isDirectory() ? "a folder" : "a pipe or a device";
    refuse("unreadable-file", `${quote(path)} is not a regular file`, `It is ${what}. Move it out of the way.`);
  }
  requireReadableSize(path, stats.size);
  const bytes = Buffer.allocUnsafe(stats.size);
  return bytes.subarray(0, fill(bytes, descriptor));
}

/** Undefined if nothing is there. */
function attempt<T>(path: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (thrown) {
    if (isAbsence(thrown)) return undefined;
    return refuse("unreadable-file", `${quote(path || ".")} cannot be read`, reasonFor(thrown));
  }
}
