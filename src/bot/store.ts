import type { Commit, Tree } from "../io/git-objects.js";
import type { LocalGit } from "../io/git.js";
import { TreeFiles } from "../io/tree-files.js";
import { refuse, Refusal } from "../text/diagnostic.js";
import type { Remote } from "./remote.js";

const BLOBS_AT_ONCE = 8;

/** A repository's objects: from the clone where it has them, else from GitHub. Nothing is fetched twice. */
export class Store {
  readonly #commits = new Map<string, Commit>();
  readonly #trees = new Map<string, Tree>();
  readonly #blobs = new Map<string, Buffer>();

  /** `prefix` is the path of the root within the repository. Without a token there is no `remote`. */
  constructor(
    readonly git: LocalGit,
    readonly prefix: string,
    readonly remote: Remote | undefined,
  ) {}

  async commit(sha: string): Promise<Commit> {
    const commit = this.#commits.get(sha) ?? (await this.git.commit(sha)) ?? (await this.#remoteFor(sha).commit(sha));
    this.#commits.set(sha, commit);
    return commit;
  }

  async treeOf(commit: string): Promise<Tree> {
    const sha = (await this.commit(commit)).tree;
    const tree = this.#trees.get(sha) ?? (await this.git.tree(sha)) ?? (await this.#remoteFor(sha).tree(sha));
    this.#trees.set(sha, tree);
    return tree;
  }

  /** Runs a pure function on a tree's files, again and again until it has had every blob that it asks for. */
  async read<T>(tree: Tree, look: (files: TreeFiles) => T): Promise<T> {
    const files = new TreeFiles(tree, this.prefix, this.#blobs);
    for (;;) {
      try {
        const result = look(files);
        if (files.missed.size === 0) return result;
      } catch (thrown) {
        if (!(thrown instanceof Refusal) || files.missed.size === 0) throw thrown;
      }
      await this.#fetch([...files.missed]);
      files.missed.clear();
    }
  }

  async #fetch(shas: readonly string[]): Promise<void> {
    for (const [sha, bytes] of await this.git.objects(shas)) this.#blobs.set(sha, bytes);
    const rest = shas.filter((sha) => !this.#blobs.has(sha));
    while (rest.length > 0) {
      const fetchOne = async (sha: string): Promise<unknown> =>
        this.#blobs.set(sha, await this.#remoteFor(sha).blob(sha));
      await Promise.all(rest.splice(0, BLOBS_AT_ONCE).map(fetchOne));
    }
  }

  #remoteFor(sha: string): Remote {
    return (
      this.remote ?? refuse("commit-unavailable", `The checkout lacks ${sha}`, "There is no token to fetch it with.")
    );
  }
}
