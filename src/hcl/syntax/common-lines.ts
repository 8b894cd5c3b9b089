// Most of a file is lines of a few forms. One match takes such a line, where the grammar needs dozens of calls, which
// are slow until the engine has compiled them. Whatever does not match is left to the grammar, which reads it the same.
import type { Span } from "../../text/source.js";
import type { Attribute, Literal } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { undouble } from "./string-escapes.js";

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

/** An attribute up to its value. */
export interface AttributeHead {
  readonly kind: "name";
  readonly start: number;
  readonly name: string;
  readonly end: number;
}

/** Printable ASCII that means nothing special in a string. */
const PLAIN = String.raw`[ !#&-[\]-~]*`;
const TEXT = String.raw`"(${PLAIN}(\$\$\{${PLAIN}){0,20})"( +#[ -~]*)?\n`;
const LINE = new RegExp(
  String.raw`([ \t\n]*)(?:([A-Za-z_][\w-]*)(?: *= *${TEXT}| (?:"(${PLAIN})" )?\{\n| *= )|\}\n)`,
  "y",
);
const NONE: readonly never[] = [];

/**
 * Takes `name = "plain text"`, `type {`, `type "label" {` or, in a block, `}`. The cursor is at a line break before and
 * after. Of another attribute it finds the head, and takes nothing.
 */
export function matchCommonLine(
  cursor: Cursor,
  inBlock: boolean,
): Attribute | AttributeHead | BlockHead | "}" | undefined {
  const { file, end: from } = cursor;
  LINE.lastIndex = from;
  const match = LINE.exec(cursor.source);
  if (!match) return undefined;
  const lineEnd = LINE.lastIndex - 1;
  const name = match[2];
  if (name === undefined) {
    if (!inBlock) return undefined;
    cursor.skipToLineBreak(lineEnd, 2);
    return "}";
  }
  const start = from + (match[1] as string).length;
  const text = match[3];
  if (text !== undefined) {
    const comment = match[5];
    const end = comment === undefined ? lineEnd : lineEnd - comment.length;
    if (comment !== undefined) cursor.keepComment(end + comment.indexOf("#"), lineEnd);
    cursor.skipToLineBreak(lineEnd, 4);
    const value = match[4] === undefined ? text : undouble(text, "$${");
    const expression: Literal = { kind: "literal", file, start: end - text.length - 2, end, value };
    return { kind: "attribute", file, start, end, name, expression, comments: undefined };
  }
  if (cursor.source[lineEnd] === " ") return { kind: "name", start, name, end: lineEnd };
  cursor.skipToLineBreak(lineEnd, 4);
  const label = match[6];
  const opened = lineEnd - 1;
  if (label === undefined) return { kind: "head", start, type: name, labels: NONE, labelSpans: NONE, opened };
  const span = { file, start: start + name.length + 1, end: opened - 1 };
  return { kind: "head", start, type: name, labels: [label], labelSpans: [span], opened };
}

/** A line of ASCII with some text in it, and no `${` or `%{` but those that are escaped. */
const SCRIPT_LINE = String.raw`(?=[!-~])[\t -#&-~]*(?:(?:\$\$\{|[$%](?!\{))[\t -#&-~]*){0,20}\n`;
const CLOSER = String.raw`[ \t]*\1[ \t]*\n`;
const SCRIPT = new RegExp(
  String.raw`<<-([A-Za-z_]\w*)\n(?!${CLOSER})( *)(${SCRIPT_LINE}(?:\2 *${SCRIPT_LINE}|\n){0,200}?)${CLOSER}`,
  "y",
);

/** Takes a `<<-` heredoc of plain text, in which no line is indented less than the first. It starts at `start`. */
export function matchScript(cursor: Cursor, start: number): Literal | undefined {
  SCRIPT.lastIndex = start;
  const match = SCRIPT.exec(cursor.source);
  if (!match) return undefined;
  const end = SCRIPT.lastIndex - 1;
  const value = undouble((match[3] as string).replaceAll(`\n${match[2]}`, "\n"), "$${");
  cursor.skipToLineBreak(end, 4);
  return { kind: "literal", file: cursor.file, start, end, value };
}
