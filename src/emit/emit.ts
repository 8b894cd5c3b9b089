import { Document as YamlDocument, Pair, Scalar as YamlScalar, YAMLMap, YAMLSeq, type ScalarTag } from "yaml";
import { mapTag, seqTag, stringifyString } from "yaml/util";
import type { Document, List, Mapping, Node } from "../document/tree.js";
import { rootShape, type Shape } from "../github/shape.js";
import { joinComments, type Comment } from "../text/comments.js";
import { header } from "./header.js";
import { inOrder } from "./key-order.js";
import { commentLine, doubleQuoted, fitsLiteralBlock, isPlain } from "./scalar-style.js";

type YamlNode = YamlScalar<string> | YAMLMap | YAMLSeq;

/** We choose how each scalar is written, so `yaml` needs this one tag, and not its slow search through a schema. */
const SCALAR: ScalarTag = {
  tag: "tag:yaml.org,2002:str",
  default: true,
  identify: (value) => typeof value === "string",
  resolve: (text) => text,
  stringify(node, context, onComment, onChompKeep) {
    const text = node.value as string;
    if (node.type === YamlScalar.BLOCK_LITERAL) return stringifyString(node, context, onComment, onChompKeep);
    return node.type === YamlScalar.PLAIN ? text.replaceAll("\n", `\n${context.indent}`) : text;
  },
};

const printer = new YamlDocument(null, { schema: "failsafe", customTags: () => [mapTag, seqTag, SCALAR] });

/** The text of a document's file, with its header. */
export function emit(document: Document): string {
  const { root, kind } = document;
  const top = mapping(root, rootShape(kind), true);
  printer.contents = top as never;
  const body = printer.toString({ lineWidth: 0, commentString: (text) => text });
  const heading = lines(joinComments(root.comments?.before, root.comments?.after));
  return `${header(root.span.file.name)}\n${heading ? `${heading}\n\n` : ""}${body}`;
}

function lines(comments: readonly Comment[] | undefined): string | undefined {
  return comments?.map(({ text }) => commentLine(text)).join("\n");
}

function written(text: string): YamlScalar<string> {
  return new YamlScalar(isPlain(text) ? text : doubleQuoted(text));
}

function isBlockCollection(node: Node): node is List | Mapping {
  return node.kind === "list" ? node.items.length > 0 : node.kind === "mapping" && node.entries.length > 0;
}

function isLiteralBlock(node: Node): boolean {
  return node.kind === "scalar" && typeof node.value === "string" && fitsLiteralBlock(node.value);
}

/** Comments below a literal block could be read as part of it, so they go above. */
function commentsAbove(node: Node): readonly Comment[] | undefined {
  const { comments } = node;
  return comments?.end && isLiteralBlock(node) ? joinComments(comments.before, comments.end) : comments?.before;
}

function value(node: Node, shape: Shape | undefined): YamlNode {
  if (isBlockCollection(node)) return node.kind === "list" ? list(node, shape?.item) : mapping(node, shape, false);
  if (node.kind === "scalar" && typeof node.value === "string" && isLiteralBlock(node)) {
    const block = new YamlScalar(node.value);
    block.type = YamlScalar.BLOCK_LITERAL;
    block.comment = lines(joinComments(node.comments?.after));
    return block;
  }
  const leaf = leafOf(node, shape);
  if (node.comments) {
    const beside = [leaf.value, lines(joinComments(node.comments.after))].filter(Boolean).join(" ");
    leaf.value = node.comments.end ? `${beside}\n${lines(node.comments.end)}` : beside;
    leaf.type = YamlScalar.PLAIN;
  }
  return leaf;
}

function leafOf(node: Node, shape: Shape | undefined): YamlScalar<string> {
  if (node.kind !== "scalar") return new YamlScalar(node.kind === "list" ? "[]" : "{}");
  if (typeof node.value === "string") return written(node.value);
  // People write `push:`, but spell out a null that is data.
  const isBare = node.value === null && shape !== undefined && shape.name !== "any" && shape.allows("null");
  return new YamlScalar(isBare ? "" : (node.digits ?? String(node.value)));
}

function mapping(node: Mapping, shape: Shape | undefined, isRoot: boolean): YAMLMap {
  const map = new YAMLMap();
  const isSpaced = isRoot || shape?.name === "jobs";
  for (const entry of inOrder(node.entries, shape)) {
    const key = isRoot && entry.key === "on" ? new YamlScalar("on") : written(entry.key);
    if (isSpaced) key.spaceBefore = map.items.length > 0;
    if (entry.value.comments) {
      key.commentBefore = lines(commentsAbove(entry.value));
      if (isBlockCollection(entry.value)) key.comment = lines(joinComments(entry.value.comments.after));
    }
    map.items.push(new Pair(key, value(entry.value, entry.unchecked ? undefined : shape?.at(entry.key))));
  }
  if (node.comments?.end) map.comment = `${isRoot ? "\n" : ""}${lines(node.comments.end)}`;
  return map;
}

function list(node: List, itemShape: Shape | undefined): YAMLSeq {
  const sequence = new YAMLSeq();
  for (const item of node.items) {
    const made = value(withCommentInside(item), itemShape);
    const beside = isBlockCollection(item) && !takesCommentInside(item) ? item.comments?.after : undefined;
    const own = item.comments && lines(joinComments(commentsAbove(item), beside));
    // A comment above an item's first line goes above its dash.
    const first = made instanceof YAMLMap ? made.items[0]?.key : made instanceof YAMLSeq ? made.items[0] : undefined;
    const hoisted = (first as YamlNode | undefined)?.commentBefore;
    if (hoisted) (first as YamlNode).commentBefore = undefined;
    if (own || hoisted) made.commentBefore = [own, hoisted].filter(Boolean).join("\n");
    sequence.items.push(made);
  }
  if (node.comments?.end) sequence.comment = lines(node.comments.end);
  return sequence;
}

/** An item of one line keeps its comment beside it. A longer one has no line of its own, and gets it above. */
function takesCommentInside(item: Node): item is Mapping {
  return (
    item.kind === "mapping" &&
    item.entries.length === 1 &&
    !!item.comments?.after &&
    !item.entries[0]?.value.comments?.after
  );
}

function withCommentInside(item: Node): Node {
  if (!takesCommentInside(item)) return item;
  const after = item.comments?.after;
  return {
    ...item,
    entries: item.entries.map((entry) => ({
      ...entry,
      value: { ...entry.value, comments: { ...entry.value.comments, after } },
    })),
  };
}
