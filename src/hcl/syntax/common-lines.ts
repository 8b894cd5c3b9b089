// Most of a file is lines of a few forms. One match takes a run of them, where the grammar needs dozens of calls, which
// are slow until the engine has compiled them. Whatever does not match is left to the grammar, which reads it the same.
import type { Span } from "../../text/source.js";
import type { Expression, Item, Literal, Variable } from "./ast.js";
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
const LINE = String.raw`[ \t\n]*(?:${NAME}(?: *= *${TEXT}| (?:"${PLAIN}" )?\{\n)|\}\n)`;
/** It has no groups, because their copies would be most of what the parser allocates. It may end in an attribute's head. */
const LINES = new RegExp(String.raw`(?:${LINE}){0,100}(?:[ \t\n]*${NAME} *= )?`, "y");
const NONE: readonly never[] = [];
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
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
  for (let start = cursor.end; start < cursor.commonUntil || findCommonLines(cursor, start); start = cursor.end) {
    let code = source.charCodeAt(start);
    while (code <= SPACE) code = source.charCodeAt(++start);
    if (code === CLOSE_BRACE) {
      if (!inBlock) break;
      cursor.skipToLineBreak(start + 1, 2);
      return "}";
    }
    let at = start;
    let hash = 0;
    for (; code !== SPACE && code !== EQUALS; code = source.charCodeAt(++at)) hash = (hash * 31 + code) & LAST_SLOT;
    const name = intern(source.slice(start, at), hash);
    while (code === SPACE) code = source.charCodeAt(++at);
    if (code !== EQUALS) return blockHead(cursor, name, start, at);
    if (at + 2 === cursor.commonUntil) return { kind: "name", start, name, end: at + 1 };

    while (code !== QUOTE) code = source.charCodeAt(++at);
    const end = source.indexOf('"', at + 1) + 1;
    if (source.charCodeAt(end) === LINE_FEED) cursor.skipToLineBreak(end, 4);
    else takeComment(cursor, end);
    const value = undouble(source.slice(at + 1, end - 1), "$${");
    const expression: Literal = { kind: "literal", file, start: at, end, value };
    items.push({ kind: "attribute", file, start, end, name, expression, comments: undefined });
  }
  return undefined;
}

function findCommonLines(cursor: Cursor, start: number): boolean {
  LINES.lastIndex = start;
  LINES.test(cursor.source);
  return (cursor.commonUntil = LINES.lastIndex) > start;
}

/** `at` is the offset of the label, or else of the brace. */
function blockHead(cursor: Cursor, type: string, start: number, at: number): BlockHead {
  const { file, source } = cursor;
  const opened = source.charCodeAt(at) === QUOTE ? source.indexOf('"', at + 1) + 2 : at;
  cursor.skipToLineBreak(opened + 1, 4);
  if (opened === at) return { kind: "head", start, type, labels: NONE, labelSpans: NONE, opened };
  // A literal within a literal is made by a slow call into the engine.
  const labels = [source.slice(at + 1, opened - 2)];
  const labelSpans = [file.span(at, opened - 1)];
  return { kind: "head", start, type, labels, labelSpans, opened };
}

/** Ends an attribute's line that has a comment after `from`. */
function takeComment(cursor: Cursor, from: number): void {
  const end = cursor.source.indexOf("\n", from);
  cursor.skipToLineBreak(end, 5);
  cursor.keepComment(cursor.source.indexOf("#", from), end);
}

const LAST_SLOT = 0xfff;
const LONGEST_INTERNED = 100;
const interned = new Array<string>(LAST_SLOT + 1).fill("");

/** The engine's own copy of a name. A few names make up most of a file, and such copies compare at a glance. */
function intern(name: string, slot: number): string {
  const copy = interned[slot];
  if (copy === name) return copy;
  if (copy !== "" || name.length > LONGEST_INTERNED) return name;
  return (interned[slot] = Object.keys({ [name]: true })[0] ?? name);
}

const REFERENCE = new RegExp(String.raw`(?!(?:true|false|null)\.)${NAME}\.${NAME}(?=[,\]])`, "y");

/**
 * Takes `name.name` into `items` for as long as a comma or `]` follows each, and `, ` stands between them. The cursor is
 * at the first name. False if there is none.
 */
export function takeReferences(cursor: Cursor, items: Expression[]): boolean {
  const { file, source } = cursor;
  const before = items.length;
  let name = "";
  let end = 0;
  for (let { start } = cursor; (REFERENCE.lastIndex = start), REFERENCE.test(source); start = end + 2) {
    end = REFERENCE.lastIndex;
    const dot = source.indexOf(".", start);
    const written = source.slice(start, dot);
    // One copy of it will do.
    if (written !== name) name = written;
    const root: Variable = { kind: "variable", file, start, end: dot, name };
    items.push({ kind: "member", file, start, end, source: root, name: source.slice(dot + 1, end) });
    if (source.charCodeAt(end) !== COMMA || source.charCodeAt(end + 1) !== SPACE) break;
  }
  if (items.length === before) return false;
  cursor.skip(end, 4 * (items.length - before) - 2);
  return true;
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
