import { child, entriesOf, itemsOf, stringOf, type Document, type Entry, type Node } from "../document/tree.js";
import { rootShape, type Shape } from "../github/shape.js";
import { allComments } from "../text/comments.js";

/** These say when and under what name a step runs, not what it does, so each use may have its own. */
const OWN_KEYS = ["id", "if", "name"];
/** A shorter script is easier to read in place than behind a name. */
const SHORTEST_SHARED = 40;

/** Steps that do the same. */
export interface StepGroup {
  readonly steps: readonly [Node, ...Node[]];
  /** What they have in common. */
  readonly entries: readonly Entry[];
  readonly shape: Shape;
}

export function jobsOf({ kind, root }: Document): Node[] {
  const runs = child(root, "runs");
  return kind === "action" ? (runs ? [runs] : []) : entriesOf(child(root, "jobs")).map(({ value }) => value);
}

export function stepsOf(document: Document): Node[] {
  return jobsOf(document).flatMap((job) => itemsOf(child(job, "steps")));
}

/** The steps that are written more than once, the most used first. */
export function repeatedSteps(documents: readonly Document[]): StepGroup[] {
  const groups = new Map<string, { steps: [Node, ...Node[]]; shape: Shape }>();
  for (const document of documents) {
    const top = rootShape(document.kind);
    const shape = (top.at("jobs")?.loose ?? top.at("runs"))?.at("steps")?.item;
    for (const step of stepsOf(document)) {
      if (!shape || !isWorthSharing(step, shape)) continue;
      const key = entriesIdentity(coreOf(step).toSorted((a, b) => (a.key < b.key ? -1 : 1)));
      const group = groups.get(key);
      if (group) group.steps.push(step);
      else groups.set(key, { steps: [step], shape });
    }
  }
  return [...groups.values()]
    .filter(({ steps }) => steps.length > 1)
    .sort((a, b) => b.steps.length - a.steps.length)
    .map((group) => ({ ...group, entries: commonEntries(group.steps) }));
}

function coreOf(step: Node): Entry[] {
  return entriesOf(step).filter(({ key }) => !OWN_KEYS.includes(key));
}

function isWorthSharing(step: Node, shape: Shape): boolean {
  // To `from`, a null means that a key is removed.
  const hasNull = (node: Node): boolean =>
    entriesOf(node).some(({ value }) => (value.kind === "scalar" ? value.value === null : hasNull(value)));
  if (hasNull(step) || !entriesOf(step).every(({ key }) => shape.knows(key))) return false;
  const script = stringOf(child(step, "run"));
  return (
    child(step, "uses") !== undefined ||
    (script !== undefined && (script.length >= SHORTEST_SHARED || child(step, "env") !== undefined))
  );
}

function commonEntries([first, ...rest]: StepGroup["steps"]): Entry[] {
  const nameOf = (step: Node): string => entriesIdentity(entriesOf(step).filter(({ key }) => key === "name"));
  const sameName = rest.every((step) => nameOf(step) === nameOf(first));
  return entriesOf(first).filter(({ key }) => !OWN_KEYS.includes(key) || (key === "name" && sameName));
}

/** Equal for entries that are the same, comments included. */
function entriesIdentity(entries: readonly Entry[]): string {
  return JSON.stringify(entries.map(({ key, value }) => [key, dataOf(value)]));
}

function dataOf(node: Node): unknown {
  const comments = allComments(node.comments).map(({ text }) => text);
  if (node.kind === "scalar") return [comments, typeof node.value, node.digits ?? String(node.value)];
  return [
    comments,
    node.kind,
    node.kind === "list" ? node.items.map(dataOf) : node.entries.map(({ key, value }) => [key, dataOf(value)]),
  ];
}
