import type { Mapping } from "../../document/tree.js";
import type { ScopedItem } from "../../hcl/analysis/dynamic.js";
import type { Scope } from "../../hcl/eval/context.js";
import { pairsOf } from "../../hcl/eval/iterate.js";
import { requireType } from "../../hcl/eval/require.js";
import { attributeOf, withCommentInside, type Attribute, type Block, type Item } from "../../hcl/syntax/ast.js";
import { identity } from "../../hcl/values/equality.js";
import { object, verbatim } from "../../hcl/values/make.js";
import { describe, isKeyed, type Value } from "../../hcl/values/value.js";
import { allComments, foldComments, type Comment, type Comments } from "../../text/comments.js";
import { quote, shorten } from "../../text/wording.js";
import type { Session } from "../session.js";
import { blockComments } from "./cinzel-forms.js";
import { STEPS } from "../../hcl/eval/budget.js";

const STEERING = ["from", "enabled", "for_each", "id", "ignore_id", "filename", "path"] as const;
/** An attribute that tells the compiler what to do with a block. */
export type Steering = (typeof STEERING)[number];
const STEERING_NAMES: ReadonlySet<string> = new Set(STEERING);

/** One workflow, action, job or step: a block, or one of those that its `for_each` makes. */
export class Instance {
  /** Set by the first use, and kept for the others. */
  origin: { readonly base: Instance | Mapping | undefined; readonly enabled: boolean } | undefined = undefined;
  built: Mapping | undefined = undefined;
  /** Most steps have none of the attributes that are looked for again and again. */
  readonly isSteered: boolean = false;

  constructor(
    readonly block: Block,
    readonly scope: Scope,
    /** The label, with `-<key>` under `for_each`. */
    readonly name: string | undefined,
    /** Names it in messages, if it is one of several or stands inside one. */
    readonly title: string | undefined,
    readonly key?: string,
  ) {
    const { items } = block.body;
    for (let index = 0; index < items.length; index++) {
      const item = items[index] as Item;
      if (item.kind === "attribute" && STEERING_NAMES.has(item.name)) this.isSteered = true;
    }
  }

  get reference(): string {
    const { block, key } = this;
    const whole = `${block.type}.${block.labels[0] ?? "(no label)"}`;
    return key === undefined ? whole : `${whole}[${JSON.stringify(key)}]`;
  }

  attribute(name: Steering): Attribute | undefined {
    return this.isSteered ? attributeOf(this.block, name) : undefined;
  }

  /** The block's comments. Those of attributes that are not emitted go above it. */
  comments(steering: readonly string[]): Comments | undefined {
    const own = blockComments(this.block);
    const { items } = this.block.body;
    let before: Comment[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index] as Item;
      if (item.comments && item.kind === "attribute" && steering.includes(item.name))
        before = [...(before ?? []), ...allComments(item.comments)];
    }
    return before ? foldComments(own, { before }) : own;
  }
}

/** The one instance of a block without `for_each`. `outer` names the instance in which it stands. */
export function soleInstance(
  { item, scope, element }: ScopedItem<Block>,
  outer: string | undefined,
): Instance | undefined {
  const block = item.type === "step" ? withCommentInside(item) : item;
  const label = block.labels.length > 0 ? block.labels[0] : undefined;
  const title = !element
    ? outer
    : label === undefined
      ? `the ${block.type} for ${shorten(identity(element.value))}`
      : `${block.type} ${quote(label)}`;
  const instance = new Instance(block, scope, label, title);
  return instance.isSteered && instance.attribute("for_each") ? undefined : instance;
}

/** Undefined if `for_each` has an error. */
export function instancesOf(session: Session, scoped: ScopedItem<Block>): Instance[] | undefined {
  const sole = soleInstance(scoped, session.currentInstance);
  return sole ? [sole] : repeat(session, scoped);
}

function repeat(session: Session, { item, scope }: ScopedItem<Block>): Instance[] | undefined {
  const block = item.type === "step" ? withCommentInside(item) : item;
  const label = block.labels[0];
  const forEach = attributeOf(block, "for_each") as Attribute;
  const elements = elementsOf(session, forEach, scope);
  session.evaluator.budget.spend(STEPS.generatedBlock * (elements?.size ?? 0), forEach);
  return (
    elements &&
    Array.from(elements, ([key, each]) => {
      const name = label === undefined ? undefined : `${label}-${key}`;
      const title = name === undefined ? `the ${block.type} for ${quote(key)}` : `${block.type} ${quote(name)}`;
      return new Instance(block, { variables: new Map([["each", each]]), parent: scope }, name, title, key);
    })
  );
}

/** The value of `each` for every key. */
function elementsOf(session: Session, { expression }: Attribute, scope: Scope): Map<string, Value> | undefined {
  const collection = session.evaluator.evaluate(expression, scope);
  if (collection.kind === "unknown") return void session.needKnown(collection, "for_each", expression);
  const pairs = pairsOf(collection);
  if (!pairs) {
    return void session.error(
      "invalid-type",
      `for_each is ${describe(collection)}`,
      "It needs a map, a set or a list of strings.",
      expression,
    );
  }
  const elements = new Map<string, Value>();
  for (const [mapKey, value] of pairs) {
    const given = isKeyed(collection) ? mapKey : value;
    if (isKeyed(given)) {
      const detail = "Each instance needs a name. Make it a map: { for item in list : item.name => item }.";
      return void session.error("invalid-type", "for_each cannot take a list of objects", detail, expression);
    }
    const key = requireType(session.evaluator, given, "string", "element of for_each", expression);
    if (key.kind === "unknown") return void session.needKnown(key, "for_each", expression);
    if (elements.has(key.value)) {
      return void session.error(
        "duplicate",
        `for_each holds ${quote(key.value)} twice`,
        "Remove one, or use distinct().",
        expression,
      );
    }
    // An element's comments and place belong with its value, and not with every use of its name.
    elements.set(key.value, object(new Map<string, Value>().set("key", verbatim(key.value)).set("value", value)));
  }
  return elements;
}

/** What `step.x` or `job.x` is. */
export function referenceTo(instance: Instance): Value {
  return { kind: "opaque", name: instance.reference, payload: instance };
}

/** What it is under `for_each`. */
export function referenceToAll(instances: readonly Instance[]): Value {
  return object(new Map(instances.map((instance) => [instance.key ?? "", referenceTo(instance)])));
}
