import type { Scalar } from "yaml";
import { stringifyString, type StringifyContext } from "yaml/util";
import { unicodeEscape } from "../text/unicode-escape.js";

/** What YAML cannot hold as it is, and what YAML 1.1 takes for a line break. */
const UNPRINTABLE = /[^\t\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/gu;
const ALL_ASCII = /^[\t\n -~]*$/;
/** It starts with no sign of syntax or number, and is too long for a keyword. */
const SURELY_PLAIN = /^(?:[a-df-zA-DF-Z$]|[eE][a-z])[!"$-9;-~ ]{4,}[!"$-9;-~]$/;
const SHORT_WORD = /^[a-z]{1,5}$/;
/** ASCII that starts with no white space, has no empty line, and ends with just a line break. */
const TIDY_LINES = /^(?![^]*\n\n)[!-~][\t\n -~]*[!-~]\n$/;
const SYNTAX = /^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?:\s|$)|^(?:---|\.\.\.)|:\s|\s#|[:\s]$|[\t\n]/;
const WORD = /^(?:|~|=|<<|null|y|n|yes|no|on|off|true|false)$/i;
/** Numbers in any base, with `_` or `:` in them, and dates, in YAML 1.1 or 1.2. */
const NUMBER_OR_DATE =
  /^[-+]?(?:0[xob][\da-f_]+|\.inf|\.nan|(?:\d[\d_]*)?(?:\.[\d_]*)?(?:e[-+]?\d+)?|\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?)$|^\d{4}-\d\d?-\d\d?(?:$|[t\s]+\d\d?:)/i;

const OPTIONS = { blockQuote: "literal", doubleQuotedAsJSON: true, lineWidth: 0 };
const MOST_REMEMBERED = 5_000;
const LONGEST_REMEMBERED = 40;
const keyTexts = new Map<string, string>();

function isPrintable(text: string): boolean {
  return ALL_ASCII.test(text) || text.search(UNPRINTABLE) < 0;
}

function byYaml(value: string, type: Scalar.Type, indent: string): string {
  return stringifyString({ value, type }, { indent, options: OPTIONS } as StringifyContext);
}

/** A quick test that most text passes. */
export function isSurelyPlain(text: string): boolean {
  return SURELY_PLAIN.test(text);
}

/** Plain where that is safe, and else in double quotes. */
export function oneLine(text: string): string {
  if (isSurelyPlain(text) || (SHORT_WORD.test(text) && !WORD.test(text))) return text;
  const isPlain = !SYNTAX.test(text) && !WORD.test(text) && !NUMBER_OR_DATE.test(text) && isPrintable(text);
  return isPlain ? text : byYaml(text, "QUOTE_DOUBLE", "").replace(UNPRINTABLE, unicodeEscape);
}

/** `oneLine` for keys, which come again and again. */
export function keyText(key: string): string {
  let written = keyTexts.get(key);
  if (written !== undefined) return written;
  written = oneLine(key);
  if (key.length <= LONGEST_REMEMBERED && keyTexts.size < MOST_REMEMBERED) keyTexts.set(key, written);
  return written;
}

/** What `literalBlock` gives for tidy lines, at a fraction of its cost. Undefined for other text. */
export function tidyBlock(text: string, indent: string): string | undefined {
  return TIDY_LINES.test(text) ? `|\n${indent}${text.slice(0, -1).replaceAll("\n", `\n${indent}`)}` : undefined;
}

/** Some readers refuse a block whose first line starts with a tab, and none keeps white space that ends one. */
export function fitsLiteralBlock(text: string): boolean {
  if (!text.includes("\n") || !isPrintable(text)) return false;
  const lastText = text.trimEnd().length;
  const afterLastLine = text.indexOf("\n", lastText);
  const endsCleanly = afterLastLine < 0 || /^\n+$/.test(text.slice(afterLastLine));
  return lastText > 0 && endsCleanly && /^\n* *[^\t\n ]/.test(text);
}

/** From the `|` on, without the last line break. `comment` goes after the `|`. */
export function literalBlock(text: string, indent: string, comment: string): string {
  const block = byYaml(text, "BLOCK_LITERAL", indent);
  return comment === "" ? block : block.replace("\n", () => `${comment}\n`);
}

/** A line break in a comment would make the rest of it YAML. */
export function commentLine(text: string): string {
  return ALL_ASCII.test(text) ? text : text.replace(UNPRINTABLE, " ").trimEnd();
}
