import { child, entriesOf, stringOf, type Entry, type Node } from "../document/tree.js";
import { slug } from "./names.js";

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

/** Words for what sets a step apart from another of the same name, best first. */
export function distinctions(step: Node, other: Node | undefined): string[] {
  const others = new Map(settingsOf(other).map(({ key, value }) => [key, textOfValue(value)]));
  const differing = settingsOf(step)
    .filter(({ key, value }) => others.get(key) !== textOfValue(value))
    .slice(0, 5);
  const withValue = ({ key, value }: Entry): string => slug(`${key} ${textOfValue(value)}`);
  const words = differing.map((entry) => (others.has(entry.key) ? withValue(entry) : slug(entry.key)));
  const [first, second] = words;
  return [...words, ...differing.map(withValue), ...(second ? [`${first}_${second}`] : [])].filter(
    (word) => word !== "",
  );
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
