import { isNull, type Mapping, type Node } from "../../document/tree.js";
import { hclName, type Shape } from "../../github/shape.js";
import type { ScopedItem } from "../../hcl/analysis/dynamic.js";
import { unknownItem, wrongLabels } from "../../hcl/analysis/read-body.js";
import type { Scope } from "../../hcl/eval/context.js";
import { headOf, nameOf, type Attribute, type Block, type Item } from "../../hcl/syntax/ast.js";
import { describe } from "../../hcl/values/value.js";
import { foldComments } from "../../text/comments.js";
import { nearest, quote, suggest } from "../../text/wording.js";
import type { Session } from "../session.js";
import { placeholder, scalar, toNode } from "../to-node.js";
import { blockComments, readPair, readUses } from "./cinzel-forms.js";
import { Draft } from "./draft.js";
import { readMatrix } from "./matrix.js";
import { splitSchedule } from "./schedule.js";

/** Takes the items that are not simply keys of GitHub's: `step`, `needs`, `from`. */
export interface Specials {
  /** The names it may take, for suggestions. */
  readonly names: readonly string[];
  take(scoped: ScopedItem, draft: Draft, shape: Shape): boolean;
}

/** Turns bodies into mappings. GitHub's schema says which names there are, and what a block of each name means. */
export class BlockReader {
  constructor(
    private readonly session: Session,
    /** For the steps in an action's `runs`, which is itself an ordinary block. */
    private readonly nested: Specials,
  ) {}

  fill(draft: Draft, items: readonly ScopedItem[], shape: Shape, specials: Specials): void {
    for (let index = 0; index < items.length; index++) {
      const scoped = items[index] as ScopedItem;
      if (specials.take(scoped, draft, shape)) continue;
      const { item, scope } = scoped;
      if (item.kind === "attribute") this.attribute(draft, item, scope, shape, specials);
      else this.block(draft, item, scope, shape, specials);
    }
  }

  private attribute(draft: Draft, attribute: Attribute, scope: Scope, shape: Shape, specials: Specials): void {
    const { session } = this;
    const key = attribute.name === "extra" ? attribute.name : shape.keyFor(attribute.name);
    if (key === undefined) return this.unknown(draft, attribute, shape, specials);
    const value = session.value(attribute, scope);
    const node = toNode(session, value, attribute.expression, attribute.comments, key);
    if (!node) draft.add(placeholder(key, headOf(attribute)));
    else if (key !== "extra") draft.addAttribute(key, headOf(attribute), node);
    else if (node.kind === "mapping") draft.addExtra(node);
    else if (value.kind !== "null") {
      session.error(
        "invalid-type",
        `extra is ${describe(value)}`,
        "It needs an object: extra = { new-key = 1 }.",
        attribute.expression,
      );
    }
  }

  private block(draft: Draft, block: Block, scope: Scope, shape: Shape, specials: Specials): void {
    const { session } = this;
    const head = headOf(block);
    const key = shape.keyFor(block.type) ?? pluralKey(shape, block.type);
    const target = key === undefined ? undefined : shape.at(key);
    if (key === undefined || !target) return this.unknown(draft, block, shape, specials);
    const member = key === "matrix" ? undefined : target.loose;
    const labels = (key === "on" && block.labels.length > 0) || member?.allows("mapping") ? ["name"] : [];
    const add = (value: Node | undefined): void =>
      draft.add(value ? { key, keySpan: head, value } : placeholder(key, head));

    if (member && labels.length === 0) {
      const pair = readPair(session, block, scope, key);
      if (pair && (draft.keepsNulls || !isNull(pair.value))) draft.inner(key, head).add(pair);
    } else if (block.labels.length !== labels.length) add(void session.report(wrongLabels(block, labels)));
    else if (labels.length > 0) this.labelled(draft, key, block, scope, target);
    else if (key === "uses") add(readUses(session, block, scope));
    else if (key === "matrix") add(readMatrix(session, block, scope, draft.keepsNulls));
    else if (key === "schedule" && target.item)
      draft.addItems(key, head, splitSchedule(this.mapping(block, scope, target.item, false)));
    else if (key === "runs-on" && block.body.items.some((item) => nameOf(item) === "runners"))
      add(this.runners(block, scope));
    else if (target.allows("mapping") || target.allows("null")) add(this.value(block, scope, target, draft.keepsNulls));
    else add(void session.report(unknownItem(block, [block.type])));
  }

  /** `on "push" { }`, `input "name" { }`, `service "db" { }`. */
  private labelled(draft: Draft, key: string, block: Block, scope: Scope, target: Shape): void {
    const [label = "", head] = [block.labels[0], headOf(block)];
    const keySpan = block.labelSpans[0] ?? head;
    const shape = target.at(label);
    if (!shape) {
      this.session.error(
        "unknown-event",
        `There is no event named ${quote(label)}`,
        suggest(label, target.keys),
        keySpan,
      );
      draft.inner(key, head).add(placeholder(label, keySpan));
    } else if (key === "on" && shape.item) {
      draft.inner(key, head).addItems(label, keySpan, splitSchedule(this.mapping(block, scope, shape.item, false)));
    } else
      draft.inner(key, head).add({ key: label, keySpan, value: this.value(block, scope, shape, draft.keepsNulls) });
  }

  /** An empty block is null where GitHub's files have that, as in `push:`. */
  private value(block: Block, scope: Scope, shape: Shape, keepsNulls: boolean): Node {
    const mapping = this.mapping(block, scope, shape, keepsNulls);
    return mapping.entries.length === 0 && shape.allows("null")
      ? scalar(null, mapping.span, mapping.comments)
      : mapping;
  }

  private mapping(block: Block, scope: Scope, shape: Shape, keepsNulls: boolean): Mapping {
    const draft = new Draft(this.session, keepsNulls);
    this.fill(draft, this.session.items(block.body, scope), shape, this.nested);
    return draft.finish(headOf(block), blockComments(block));
  }

  /** cinzel's `runs_on { runners = … }`. */
  private runners(block: Block, scope: Scope): Node | undefined {
    const [only, another] = block.body.items;
    if (only?.kind === "attribute" && !another) {
      return toNode(
        this.session,
        this.session.value(only, scope),
        only.expression,
        foldComments(blockComments(block), only.comments),
      );
    }
    this.session.error(
      "invalid-block",
      "runners stands alone in its block",
      "Write runs_on = …, or use group and labels.",
      headOf(block),
    );
    return undefined;
  }

  private unknown(draft: Draft, item: Item, shape: Shape, specials: Specials): void {
    const known = [
      ...new Set([
        ...shape.keys.map(hclName),
        ...(specials === this.nested && !shape.knows("steps") ? [] : specials.names),
      ]),
    ];
    const problem = unknownItem(item, known);
    const near = nearest(nameOf(item), known);
    const newer = near === undefined ? " For a key that is newer than this release, use extra = { … }." : "";
    this.session.report({ ...problem, detail: problem.detail + newer });
    // Whatever was meant is not also reported as missing.
    const meant = near && (shape.keyFor(near) ?? shape.keyFor(`${near}s`));
    if (meant && !draft.has(meant)) draft.add(placeholder(meant, headOf(item)));
  }
}

/** `input`, `output`, `secret` and `service` each add one member to the key of their plural. */
function pluralKey(shape: Shape, singular: string): string | undefined {
  const key = shape.keyFor(`${singular}s`);
  return key !== undefined && shape.at(key)?.loose ? key : undefined;
}
