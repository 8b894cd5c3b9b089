import type { Span } from "../../text/source.js";
import type { Attribute, Literal } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { decodeUnquoted } from "./string-escapes.js";

/** A block up to its opening brace. */
export interface BlockHead {
  readonly kind: "head";
  readonly start: number;
  readonly type: string;
  readonly labels: readonly string[];
  readonly labelSpans: readonly Span[];
  /** The offset of the brace. */
  readonly opened: number;
}

/** Printable ASCII that means nothing special in a string. */
const PLAIN = "[ !#&-[\\]-~]*";
const LINE = new RegExp(
  `([ \\t\\n]*)([A-Za-z_][\\w-]*)(?: *= *"(${PLAIN}(?:\\$\\$\\{${PLAIN}){0,20})"| (?:"(${PLAIN})" )?\\{)\\n`,
  "y",
);
const NONE: readonly never[] = [];

/**
 * Most lines are `name = "plain text"`, `type {` or `type "label" {`. One match takes such a line, where the grammar
 * needs dozens of calls, which are slow until the engine has compiled them. The cursor is at a line break before and after.
 */
export function matchCommonLine(cursor: Cursor): Attribute | BlockHead | undefined {
  const { file, end: from } = cursor;
  LINE.lastIndex = from;
  const match = LINE.exec(cursor.source);
  if (!match) return void cursor.skipBlanks();
  const start = from + (match[1] as string).length;
  const name = match[2] as string;
  const end = LINE.lastIndex - 1;
  const text = match[3];
  cursor.jumpToLineBreak(end, 4);
  if (text !== undefined) {
    const value = decodeUnquoted(text);
    const expression: Literal = { kind: "literal", file, start: end - text.length - 2, end, value };
    return { kind: "attribute", file, start, end, name, expression, comments: undefined };
  }
  const label = match[4];
  const opened = end - 1;
  if (label === undefined) return { kind: "head", start, type: name, labels: NONE, labelSpans: NONE, opened };
  return {
    kind: "head",
    start,
    type: name,
    labels: [label],
    labelSpans: [file.span(start + name.length + 1, opened - 1)],
    opened,
  };
}
