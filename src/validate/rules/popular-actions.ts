import { distance } from "fastest-levenshtein";
import { child } from "../../document/tree.js";
import { quote } from "../../text/wording.js";
import type { Check } from "../check.js";
import { actionOf, findEntry } from "../outline.js";
import type { Place } from "../places.js";

interface PopularAction {
  /** The last major version that GitHub has shut down, or that was made for a Node that runners no longer have. */
  readonly lastOutdated: number;
  /** A required one ends in "!". Newer versions have more, so only a near miss of these is reported. */
  readonly inputs: string;
}

const CACHE = "path! key! restore-keys upload-chunk-size enableCrossOsArchive fail-on-cache-miss lookup-only";

/** GitHub's own most used actions. */
const POPULAR: ReadonlyMap<string, PopularAction> = new Map(
  Object.entries({
    checkout: {
      lastOutdated: 3,
      inputs: `repository ref token ssh-key ssh-known-hosts ssh-strict ssh-user persist-credentials path clean filter
        sparse-checkout sparse-checkout-cone-mode fetch-depth fetch-tags show-progress lfs submodules`,
    },
    cache: { lastOutdated: 3, inputs: CACHE },
    "cache/restore": { lastOutdated: 3, inputs: CACHE },
    "cache/save": { lastOutdated: 3, inputs: CACHE },
    "upload-artifact": {
      lastOutdated: 3,
      inputs: "name path! if-no-files-found retention-days compression-level overwrite include-hidden-files",
    },
    "download-artifact": { lastOutdated: 3, inputs: "name path pattern merge-multiple github-token repository run-id" },
    "github-script": { lastOutdated: 6, inputs: "script! github-token debug user-agent result-encoding retries" },
    "setup-node": {
      lastOutdated: 3,
      inputs:
        "node-version node-version-file architecture check-latest registry-url scope token cache cache-dependency-path",
    },
    "setup-python": {
      lastOutdated: 4,
      inputs:
        "python-version python-version-file architecture check-latest token cache cache-dependency-path allow-prereleases",
    },
    "setup-go": {
      lastOutdated: 4,
      inputs: "go-version go-version-file architecture check-latest token cache cache-dependency-path",
    },
    "setup-java": {
      lastOutdated: 3,
      inputs: "java-version java-version-file distribution java-package architecture cache",
    },
    "setup-dotnet": { lastOutdated: 3, inputs: "dotnet-version dotnet-quality global-json-file source-url cache" },
    stale: { lastOutdated: 8, inputs: "repo-token days-before-stale days-before-close" },
    labeler: { lastOutdated: 4, inputs: "repo-token configuration-path sync-labels" },
  }).map(([name, action]) => [`actions/${name}`, action]),
);

export function checkPopularAction(uses: Place, check: Check): void {
  const step = uses.parent;
  const name = step && actionOf(step);
  const action = POPULAR.get(name ?? "");
  if (!step || !action) return;
  const major = /@v(\d+)(\.\d+)*$/.exec(uses.text ?? "")?.[1];
  if (Number(major) <= action.lastOutdated) {
    const detail = "It was made for a Node version that runners no longer have. Use a newer major version.";
    check.warn(uses, "outdated-action", `${quote(uses.text ?? "")} is out of date`, detail);
  }
  const given = child(step.node, "with");
  const declared = action.inputs.split(/\s+/);
  for (const input of given?.kind === "scalar" ? [] : declared) {
    if (input.endsWith("!") && !findEntry(given, input.slice(0, -1)))
      check.warn(uses, "invalid-call", `${name} requires the input "${input.slice(0, -1)}"`, "Add it to with.");
  }
  const inputs = declared.map((input) => input.replace("!", "").toLowerCase());
  for (const member of step.at("with")?.members ?? []) {
    const key = member.key.toLowerCase();
    const meant = inputs.includes(key) ? undefined : inputs.find((input) => isSlip(key, input));
    if (meant)
      check.warn(
        member,
        "invalid-call",
        `${name} has no input ${quote(member.key)}`,
        `Did you mean "${meant}"?`,
        member.head,
      );
  }
}

function isSlip(written: string, input: string): boolean {
  if (Math.abs(written.length - input.length) > 2) return false;
  return distance(written.replaceAll("_", "-"), input) <= (input.length > 8 ? 2 : 1);
}
