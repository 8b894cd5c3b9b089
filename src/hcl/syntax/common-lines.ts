// Most of a file is lines of a few forms. One match takes such a line, where the grammar needs dozens of calls, which
// are slow until the engine has compiled them. Whatever does not match is left to the grammar, which reads it the same.
import type { Span } from "../../text/source.js";
import type { Item, Literal, Member, Variable } from "./ast.js";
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

const NAME = String.raw`[A-Za-z_][\w-]*`;
/** Printable ASCII that means nothing special in a string. */
const PLAIN = String.raw`[ !#&-[\]-~]*`;
const TEXT = String.raw`"${PLAIN}(?:\$\$\{${PLAIN}){0,20}"(?: +#[ -~]*)?\n`;
/** It has no groups, because their copies would be most of what the parser allocates. */
const LINE = new RegExp(String.raw`[ \t\n]*(?:${NAME}(?: *= *${TEXT}| (?:"${PLAIN}" )?\{\n| *= )|\}\n)`, "y");
const NONE: readonly never[] = [];
const SPACE = 0x20;
const QUOTE = 0x22;
const EQUALS = 0x3d;
const CLOSE_BRACE = 0x7d;

/**
 * Takes lines of the form `name = "plain text"` into `items`. After them it takes `type {`, `type "label" {` or, in a
 * block, `}`, or else finds the head of another attribute. The cursor is at a line break before and after.
 */
export function takeCommonLines(
  cursor: Cursor,
  items: Item[],
  inBlock: boolean,
): AttributeHead | BlockHead | "}" | undefined {
  const { file, source } = cursor;
  // From one match to the next, the pattern keeps its place.
  for (let start = (LINE.lastIndex = cursor.end); LINE.test(source);) {
    const last = LINE.lastIndex - 1;
    let code = source.charCodeAt(start);
    while (code <= SPACE) code = source.charCodeAt(++start);
    if (code === CLOSE_BRACE) {
      if (!inBlock) break;
      cursor.skipToLineBreak(last, 2);
      return "}";
    }
    let at = start;
    while (code !== SPACE && code !== EQUALS) code = source.charCodeAt(++at);
    const name = intern(source.slice(start, at));
    if (source.charCodeAt(last) === SPACE) return { kind: "name", start, name, end: last };

    cursor.skipToLineBreak(last, 4);
    while (code === SPACE) code = source.charCodeAt(++at);
    if (code !== EQUALS) {
      const opened = last - 1;
      if (code !== QUOTE) return { kind: "head", start, type: name, labels: NONE, labelSpans: NONE, opened };
      const labelSpans = [{ file, start: at, end: opened - 1 }];
      return { kind: "head", start, type: name, labels: [source.slice(at + 1, opened - 2)], labelSpans, opened };
    }
    while (code !== QUOTE) code = source.charCodeAt(++at);
    const end = source.indexOf('"', at + 1) + 1;
    if (end < last) {
      cursor.keepComment(source.indexOf("#", end), last);
      cursor.tokensLeft--;
    }
    const value = undouble(source.slice(at + 1, end - 1), "$${");
    const expression: Literal = { kind: "literal", file, start: at, end, value };
    items.push({ kind: "attribute", file, start, end, name, expression, comments: undefined });
    start = last + 1;
  }
  return undefined;
}

const MOST_INTERNED = 1_000;
const LONGEST_INTERNED = 100;
const interned = new Map<string, string>();

/** The engine's own copy of a name. A few names make up most of a file, and such copies compare at a glance. */
function intern(name: string): string {
  let copy = interned.get(name);
  if (copy !== undefined) return copy;
  if (interned.size >= MOST_INTERNED || name.length > LONGEST_INTERNED) return name;
  copy = Object.keys({ [name]: true })[0] ?? name;
  interned.set(copy, copy);
  return copy;
}

const LAST_MEMBER = new RegExp(String.raw`\.${NAME}[,\]]`, "y");

/** Takes `name.name` where a comma or `]` follows, as in a list of references. The cursor is at the first name. */
export function matchReference(cursor: Cursor): Member | undefined {
  const { file, source, start, end: dot } = cursor;
  LAST_MEMBER.lastIndex = dot;
  if (!LAST_MEMBER.test(source)) return undefined;
  const end = LAST_MEMBER.lastIndex - 1;
  const name = source.slice(start, dot);
  if (name === "true" || name === "false" || name === "null") return undefined;
  cursor.skip(end, 2);
  const root: Variable = { kind: "variable", file, start, end: dot, name: intern(name) };
  return { kind: "member", file, start, end, source: root, name: source.slice(dot + 1, end) };
}

/** A line of ASCII with some text in it, and no `${` or `%{` but those that are escaped. */
const SCRIPT_LINE = String.raw`(?=[!-~])[\t -#&-~]*(?:(?:\$\$\{|[$%](?!\{))[\t -#&-~]*){0,20}\n`;
const CLOSER = String.raw`[ \t]*\1[ \t]*\n`;
const SCRIPT = new RegExp(
  String.raw`<<-(${NAME})\n(?!${CLOSER})( *)(${SCRIPT_LINE}(?:\2 *${SCRIPT_LINE}|\n){0,200}?)${CLOSER}`,
  "y",
);

/** Takes a `<<-` heredoc of plain text, in which no line is indented less than the first. It starts at `start`. */
export function matchScript(cursor: Cursor, start: number): Literal | undefined {
  SCRIPT.lastIndex = start;
  const match = SCRIPT.exec(cursor.source);
  if (!match) return undefined;
  const end = SCRIPT.lastIndex - 1;
  const value = undouble((match[3] as string).replaceAll(`\n${match[2]}`, "\n"), "$${");
  cursor.skipToLineBreak(end, 6);
  return { kind: "literal", file: cursor.file, start, end, value };
}
