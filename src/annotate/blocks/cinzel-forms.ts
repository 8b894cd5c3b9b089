import { scalar, type Entry, type Node, type Piece } from "../../document/tree.js";
import { readWholeBody } from "../../hcl/analysis/read-body.js";
import type { Scope } from "../../hcl/eval/context.js";
import { concatenate } from "../../hcl/eval/template.js";
import { requireType } from "../../hcl/eval/require.js";
import { attributeOf, headOf, type Attribute, type Block } from "../../hcl/syntax/ast.js";
import type { Segment, StringValue, Value } from "../../hcl/values/value.js";
import { LIMITS } from "../../limits.js";
import { commentsAt, foldComments, joinComments, type Comments } from "../../text/comments.js";
import type { Span } from "../../text/source.js";
import type { Session } from "../session.js";
import { attributeNode, plainText, toNode } from "../to-node.js";

const AT: StringValue = { kind: "string", value: "@" };

/** A block's own comments, with those at the end of its body. */
export function blockComments({ comments, body }: Block): Comments | undefined {
  return body.endComments ? { ...comments, end: joinComments(body.endComments, comments?.end) } : comments;
}

/** The two attributes of a block that holds `name` and `value` and nothing else. */
export function asPair({ body: { items }, labels }: Block): { name: Attribute; value: Attribute } | undefined {
  if (items.length !== 2 || labels.length > 0) return undefined;
  const first = items[0];
  const second = items[1];
  if (first?.kind !== "attribute" || second?.kind !== "attribute") return undefined;
  const name = first.name === "name" ? first : second;
  const value = name === first ? second : first;
  return name.name === "name" && value.name === "value" ? { name, value } : undefined;
}

/** `with { name = "a", value = 1 }` and its like. Undefined after an error. */
export function readPair(session: Session, block: Block, scope: Scope, key: string): Entry | undefined {
  const pair = asPair(block);
  if (!pair) {
    const detail = `Write ${key} = { a = 1, b = 2 }, or give each entry a ${block.type} block with a name and a value.`;
    session.error("invalid-block", `A ${block.type} block holds just a name and a value`, detail, headOf(block));
    return undefined;
  }
  const { name, value } = pair;
  const text = plainText(name) ?? computedName(session, name, scope);
  const comments = foldComments(foldComments(blockComments(block), name.comments), value.comments);
  const node = attributeNode(session, value, scope, comments);
  return node && text !== undefined ? { key: text, keySpan: name.expression, value: node } : undefined;
}

function computedName(session: Session, attribute: Attribute, scope: Scope): string | undefined {
  const name = requireType(session.evaluator, session.value(attribute, scope), "string", "name", attribute.expression);
  return name.kind === "string" ? name.value : void session.needKnown(name, "a name", attribute.expression);
}

/** `uses { action = "a/b", version = "v1" }`. Undefined after an error. */
export function readUses(session: Session, block: Block, scope: Scope): Node | undefined {
  const action = attributeOf(block, "action");
  const version = attributeOf(block, "version");
  if (!action || block.body.items.length > (version ? 2 : 1)) {
    return void session.reportAll(
      readWholeBody(block.body, { required: ["action"], optional: ["version"] }, headOf(block)).problems,
    );
  }
  return (
    (version && plainUses(session, block, action, version)) ?? computedUses(session, block, action, version, scope)
  );
}

/** What `computedUses` gives for two plain texts, which is what nearly all are. */
function plainUses(session: Session, block: Block, action: Attribute, version: Attribute): Node | undefined {
  const name = plainText(action);
  const ref = plainText(version);
  if (!name || !ref) return undefined;
  const length = name.length + 1 + ref.length;
  if (length > LIMITS.valueSize) return undefined;
  session.evaluator.budget.spendOn(length, block);
  const pieces = [
    textPiece(0, name.length, action.expression),
    textPiece(name.length, name.length + 1, version.expression),
    textPiece(name.length + 1, length, version.expression),
  ];
  const comments = foldComments(foldComments(blockComments(block), action.comments), version.comments);
  return scalar(`${name}@${ref}`, block, block, comments, pieces);
}

function textPiece(start: number, end: number, span: Span): Piece {
  return { start, end, kind: "text", span, site: span, marks: undefined };
}

function computedUses(
  session: Session,
  block: Block,
  action: Attribute,
  version: Attribute | undefined,
  scope: Scope,
): Node | undefined {
  const name = session.value(action, scope);
  const segments = [segmentOf(session, action, name)];
  let comments = foldComments(blockComments(block), commentsAt(action.expression, action.comments, name.comments));
  const ref = version && session.value(version, scope);
  if (version && ref && ref.kind !== "null") {
    const segment = segmentOf(session, version, ref);
    if (segment.value.kind !== "string" || segment.value.value !== "") segments.push({ value: AT, site: segment.site });
    segments.push(segment);
    comments = foldComments(comments, commentsAt(segment.site, version.comments, ref.comments));
  }
  return toNode(session, concatenate(segments), block, comments);
}

function segmentOf({ evaluator }: Session, { name, expression: site }: Attribute, given: Value): Segment {
  return { value: requireType(evaluator, given, "string", name, site), site };
}
