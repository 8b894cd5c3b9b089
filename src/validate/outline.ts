import { child, entriesOf, itemsOf, stringOf, type Entry, type Mapping, type Node } from "../document/tree.js";
import { memoized, type Place } from "./places.js";

// What a document declares. These read nodes, not places, since an unchecked entry declares things too.

/** A mapping's entries by their key in lower case, as GitHub looks them up. */
export const indexOf = memoized((node: Node): ReadonlyMap<string, Entry> => {
  const index = new Map<string, Entry>();
  for (const entry of entriesOf(node))
    if (!index.has(entry.key.toLowerCase())) index.set(entry.key.toLowerCase(), entry);
  return index;
});

export function findEntry(node: Node | undefined, key: string): Entry | undefined {
  return node && indexOf(node).get(key.toLowerCase());
}

export function keysOf(node: Node | undefined): string[] {
  return entriesOf(node).map(({ key }) => key);
}

export function eventsOf(root: Mapping): string[] {
  const on = child(root, "on");
  return on?.kind === "mapping" ? keysOf(on) : itemsOf(on).flatMap((item) => stringOf(item) ?? []);
}

/** The `inputs`, `secrets` or `outputs` of an event. */
export function declaredBy(root: Mapping, event: string, section: string): Node | undefined {
  return child(child(child(root, "on"), event), section);
}

export function isTrue(node: Node | undefined): boolean {
  return node?.kind === "scalar" && (node.value === true || node.value === "true");
}

/** A job's steps in order, with those of parallel groups. */
export function stepsOf(job: Place): Place[] {
  const flatten = (steps: Place | undefined): Place[] =>
    (steps?.children ?? []).flatMap((step) => [step, ...flatten(step.at("parallel"))]);
  return flatten(job.at("steps"));
}

/** A job's steps by their id in lower case. Of two with one id, the first. */
export const stepsById = memoized((job: Place): ReadonlyMap<string, Place> => {
  const steps = new Map<string, Place>();
  for (const step of stepsOf(job)) {
    const id = stringOf(child(step.node, "id"))?.toLowerCase();
    if (id !== undefined && !steps.has(id)) steps.set(id, step);
  }
  return steps;
});

/** The `owner/repo/folder` that a step uses, in lower case. */
export function actionOf(step: Place): string | undefined {
  const uses = step.at("uses")?.text;
  const at = uses?.indexOf("@") ?? -1;
  return at < 0 ? undefined : uses?.slice(0, at).toLowerCase();
}
