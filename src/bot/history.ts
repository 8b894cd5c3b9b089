import { isRefusal, optional } from "../io/api-error.js";
import type { Commit } from "../io/git-objects.js";
import { isError, Refusal } from "../text/diagnostic.js";
import { joinPath } from "../text/files.js";
import type { FileState } from "../workspace/file-state.js";
import { inspect, type Inspection } from "../workspace/inspect.js";
import type { Settings } from "../workspace/settings.js";
import type { VersionNote } from "./plan.js";
import type { Store } from "./store.js";

/** Each one that is looked at takes two compilations. */
const MOST_COMMITS = 20;
const USES_LINE = /^[ -]*uses: +["']?([^\s@]+)@([^\s"']+)["']? *(.*)/gm;
const DEPENDENCY_BOT = /^(dependabot|renovate)(\[bot\]|[ -]?bot)? <|[<+](dependabot|renovate)[\w-]*\[bot\]@/i;

/** Who made the YAML's version differ from the HCL's. */
export type Cause = "bot" | "hcl" | "unknown";

/** The refs of one action in one file: as the HCL generates them, and as the YAML has them. */
interface Refs {
  readonly hcl: string;
  readonly yaml: string;
}

/** Reads from the commits up to `head` how the versions in the present files came about. */
export class History {
  readonly #states = new Map<string, readonly FileState[] | undefined>();
  readonly #changes = new Map<string, readonly string[] | undefined>();

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    private readonly head: string,
    private readonly present: Inspection,
  ) {}

  /** A failure that may pass is thrown on: it is better to run again than to undo a bump. */
  readonly judge = async (note: VersionNote): Promise<Cause> => {
    try {
      return await this.#trace(note);
    } catch (thrown) {
      if (thrown instanceof Refusal || isRefusal(thrown, 403, 404, 422)) return "unknown";
      throw thrown;
    }
  };

  /**
   * The last commit to touch the YAML does not settle it: after a bump is adopted, a person may take it back in the
   * HCL alone. So a bump is a bot's only if nothing but bots' edits of the YAML lies between today and a time when
   * both had the HCL's version.
   */
  async #trace(note: VersionNote): Promise<Cause> {
    const now = refsIn(this.present.files, note);
    const committed = await this.#refsAt(this.head, note);
    if (committed?.yaml !== now.yaml) return "unknown";
    if (committed.hcl !== now.hcl) return "hcl";
    let yaml = now.yaml;
    for (const sha of await this.#commitsAbout(note.path)) {
      const commit = await this.store.commit(sha);
      const [parent, otherParent] = commit.parents;
      if (otherParent !== undefined) continue;
      const [was, is] = [await this.#refsAt(parent, note), await this.#refsAt(sha, note)];
      if (!was || !is) return "unknown";
      if (was.hcl !== is.hcl) return was.yaml === is.yaml || is.yaml === is.hcl ? "hcl" : "unknown";
      if (was.yaml === is.yaml) continue;
      if (!isByDependencyBot(commit) || is.yaml !== yaml) return "unknown";
      if (was.yaml === now.hcl && was.hcl === now.hcl) return "bot";
      yaml = was.yaml;
    }
    return "unknown";
  }

  /** Newest first: at least those that changed the file or a source. */
  async #commitsAbout(path: string): Promise<readonly string[]> {
    const { git, prefix } = this.store;
    const paths = [path, ...this.present.project.locations].map((inner) => (inner ? joinPath(prefix, inner) : prefix));
    return (await git.changesTo(this.head, paths, MOST_COMMITS)) ?? (await this.#listed(paths)) ?? this.#straightLine();
  }

  async #listed(paths: readonly string[]): Promise<string[] | undefined> {
    const wanted = new Set<string>();
    for (const path of paths) {
      const shas = await this.#changesTo(path);
      if (!shas) return undefined;
      for (const sha of shas) wanted.add(sha);
    }
    // Only the whole list tells in which order they came.
    return (await this.#changesTo(""))?.filter((sha) => wanted.has(sha)).slice(0, MOST_COMMITS);
  }

  async #changesTo(path: string): Promise<readonly string[] | undefined> {
    const { remote } = this.store;
    if (remote && !this.#changes.has(path)) this.#changes.set(path, await optional(remote.history(this.head, path)));
    return this.#changes.get(path);
  }

  /** With no list to be had, we can follow history as far as it runs in one line. */
  async #straightLine(): Promise<string[]> {
    const shas: string[] = [];
    for (let sha = this.store.remote && this.head; sha !== undefined && shas.length < MOST_COMMITS;) {
      shas.push(sha);
      const { parents }: Commit = await this.store.commit(sha);
      sha = parents.length === 1 ? parents[0] : undefined;
    }
    return shas;
  }

  async #refsAt(sha: string | undefined, note: VersionNote): Promise<Refs | undefined> {
    if (sha === undefined) return undefined;
    if (!this.#states.has(sha)) {
      const settings = { ...this.settings, force: true, strict: false };
      const { diagnostics, files } = await this.store.read(await this.store.treeOf(sha), (at) => inspect(at, settings));
      this.#states.set(sha, diagnostics.some(isError) ? undefined : files);
    }
    const files = this.#states.get(sha);
    return files && refsIn(files, note);
  }
}

/** Comments count only where they are all that differs. */
function refsIn(files: readonly FileState[], { path, action, from, to }: VersionNote): Refs {
  const file = files.find((state) => state.path === path);
  const refs = (text = ""): string => {
    const uses = [...text.matchAll(USES_LINE)].filter(([, name]) => name === action);
    return [...new Set(uses.map(([, , ref, comment]) => (from === to ? `${ref} ${comment}` : ref)))].sort().join("\n");
  };
  return { hcl: refs(file?.after), yaml: refs(file?.before) };
}

function isByDependencyBot({ author }: Commit): boolean {
  return DEPENDENCY_BOT.test(author);
}
