import { child, entriesOf, stringOf, type Entry, type Node } from "../document/tree.js";
import { slug } from "./names.js";

const LONGEST_NAME = 48;
const MOST_SETTINGS = 5;

/** `actions/setup-node@v6` is `setup_node`. */
export function actionName(uses: string): string {
  const path = uses.replace(/@.*/s, "").replace(/^docker:\/\/|\.github\/(actions|workflows)\/|\.ya?ml$/g, "");
  const [owner = "", ...rest] = path.split("/");
  const words = slug(rest.join(" ").replace(/\b(gh-|github-)?actions?\b/g, " "));
  // Under a name like `pnpm/action-setup`, it is the owner that says what is set up.
  return (/^(setup|login|install|)$/.test(words) ? slug(`${owner} ${words}`) : words) || "action";
}

/** What a step does, in a few words. */
export function stepName(step: Node, named: boolean): string {
  const uses = stringOf(child(step, "uses"));
  const command = stringOf(child(step, "run"))
    ?.split("\n")
    .find((line) => /^\s*(?!set |#)\w/.test(line));
  const title = slug(stringOf(child(step, "name")) ?? "");
  return (
    (named && title) ||
    (uses === undefined ? title || slug(command?.split(/ -|[|&;>]/)[0] ?? "") : actionName(uses)) ||
    "script"
  );
}

/** Longer names for a step, which say what sets it apart from another that does much the same. Best first. */
export function distinctNames(name: string, step: Node, other: Node | undefined): string[] {
  const suffixes = [
    versionOf(step, other),
    ...ownSettings(step, other),
    ownWords(step, other),
    lackedSetting(step, other),
  ];
  const said = new Set(name.split("_"));
  return suffixes
    .map((suffix) => suffix.split("_").filter((word) => word !== "" && (!said.has(word) || /^\d/.test(word))))
    .flatMap((words) => (words.length > 0 ? [[name, ...words].join("_")] : []))
    .filter((longer) => longer.length <= LONGEST_NAME);
}

/** `v6_0_2`, from a pin's comment or from the ref. Empty if there is none. */
export function versionName(uses: Node | undefined): string {
  const text = `${uses?.comments?.after?.text ?? ""} ${stringOf(uses)?.replace(/^[^@]*@([0-9a-f]{40})?/, "") ?? ""}`;
  const version = /\d+(\.\d+)*/.exec(text)?.[0];
  return version === undefined ? "" : slug(`v${version}`);
}

function versionOf(step: Node, other: Node | undefined): string {
  const [own, others] = [step, other].map((node) => versionName(child(node, "uses")));
  return own === others ? "" : (own ?? "");
}

function ownSettings(step: Node, other: Node | undefined): string[] {
  const others = new Map(settingsOf(other).map(({ key, value }) => [key, textOfValue(value)]));
  const differing = settingsOf(step).filter(({ key, value }) => others.get(key) !== textOfValue(value));
  return differing.slice(0, MOST_SETTINGS).flatMap(({ key, value }) => {
    const text = textOfValue(value);
    const both = slug(`${key} ${text}`);
    if (!others.has(key)) return [slug(key), both];
    return stringOf(value) !== undefined ? [newWords(text, others.get(key) ?? ""), both] : [both];
  });
}

function ownWords(step: Node, other: Node | undefined): string {
  return newWords(stringOf(child(step, "run")) ?? "", stringOf(child(other, "run")) ?? "");
}

/** The first few words of a text that another lacks. */
function newWords(text: string, other: string): string {
  const wordsOf = (of: string): string[] =>
    of
      .slice(0, 2_000)
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const known = new Set(wordsOf(other));
  return [...new Set(wordsOf(text))]
    .filter((word) => !known.has(word))
    .slice(0, 3)
    .join("_");
}

function lackedSetting(step: Node, other: Node | undefined): string {
  const own = new Set(settingsOf(step).map(({ key }) => key));
  const lacked = settingsOf(other).find(({ key }) => !own.has(key));
  return lacked ? slug(`without ${lacked.key}`) : "";
}

function settingsOf(step: Node | undefined): Entry[] {
  const own = entriesOf(step).filter(
    ({ key, value }) => value.kind === "scalar" && !["name", "id", "if", "run", "uses"].includes(key),
  );
  return [...entriesOf(child(step, "with")), ...entriesOf(child(step, "env")), ...own];
}

function textOfValue(node: Node): string {
  return node.kind === "scalar" ? String(node.value) : "";
}
