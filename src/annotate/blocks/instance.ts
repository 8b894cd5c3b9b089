import type { Mapping } from "../../document/tree.js";
import type { ScopedItem } from "../../hcl/analysis/dynamic.js";
import type { Scope } from "../../hcl/eval/context.js";
import { pairsOf } from "../../hcl/eval/iterate.js";
import { requireType } from "../../hcl/eval/require.js";
import { attributeOf, withCommentInside, type Attribute, type Block, type Item } from "../../hcl/syntax/ast.js";
import { identity } from "../../hcl/values/equality.js";
import { object, verbatim } from "../../hcl/values/make.js";
import { describe, isKeyed, type Value } from "../../hcl/values/value.js";
import { allComments, foldComments, type Comments } from "../../text/comments.js";
import { quote, shorten } from "../../text/wording.js";
import type { Session } from "../session.js";
import { blockComments } from "./cinzel-forms.js";
import { STEPS } from "../../hcl/eval/budget.js";

const STEERING = ["from", "enabled", "for_each", "id", "ignore_id", "filename", "path"] as const;
/** An attribute that tells the compiler what to do with a block. */
export type Steering = (typeof STEERING)[number];
const STEERING_NAMES: ReadonlySet<string> = new Set(STEERING);

function steers(item: Item): boolean {
  return item.kind === "attribute" && STEERING_NAMES.has(item.name);
}

/** One workflow, action, job or step: a block, or one of those that its `for_each` makes. */
export class Instance {
  /** Set by the first use, and kept for the others. */
  origin: { readonly base: Instance | Mapping | undefined; readonly enabled: boolean } | undefined;
  built: Mapping | undefined;
  /** Most steps have none of the attributes that are looked for again and again. */
  private readonly isSteered: boolean;

  constructor(
    readonly block: Block,
    readonly scope: Scope,
    /** The label, with `-<key>` under `for_each`. */
    readonly name: string | undefined,
    /** Names it in messages, if it is one of several or stands inside one. */
    readonly title: string | undefined,
    readonly key?: string,
  ) {
    this.isSteered = block.body.items.some(steers);
  }

  get reference(): string {
    return `${this.block.type}.${this.block.labels[0] ?? "(no label)"}${this.key === undefined ? "" : `[${JSON.stringify(this.key)}]`}`;
  }

  attribute(name: Steering): Attribute | undefined {
    return this.isSteered ? attributeOf(this.block, name) : undefined;
  }

  /** The block's comments. Those of attributes that are not emitted go above it. */
  comments(steering: readonly string[]): Comments | undefined {
    const own = blockComments(this.block);
    const moved = this.block.body.items.filter(
      (item) => item.comments && item.kind === "attribute" && steering.includes(item.name),
    );
    return moved.length > 0 ? foldComments(own, { before: moved.flatMap((item) => allComments(item.comments)) }) : own;
  }
}

/** Undefined if `for_each` has an error. */
export function instancesOf(session: Session, { item, scope, element }: ScopedItem<Block>): Instance[] | undefined {
  const block = item.type === "step" ? withCommentInside(item) : item;
  const label = block.labels[0];
  const forEach = attributeOf(block, "for_each");
  if (!forEach) {
    const title =
      element &&
      (label === undefined
        ? `the ${block.type} for ${shorten(identity(element.value))}`
        : `${block.type} ${quote(label)}`);
    return [new Instance(block, scope, label, title ?? session.currentInstance)];
  }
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

/** What `step.x` or `job.x` is: one opaque value, or under `for_each` an object of them. */
export function referenceTo(instances: readonly Instance[]): Value {
  const opaque = (instance: Instance): Value => ({ kind: "opaque", name: instance.reference, payload: instance });
  const only = instances[0];
  return only && only.key === undefined
    ? opaque(only)
    : object(new Map(instances.map((instance) => [instance.key ?? "", opaque(instance)])));
}
