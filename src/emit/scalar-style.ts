/** What YAML cannot hold as it is, and what YAML 1.1 takes for a line break. */
// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE =
  /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/g;
const SURELY_PLAIN = /^[a-zA-Z][\w./@-]{5,}$/;
const SYNTAX = /^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?:\s|$)|^(?:---|\.\.\.)|:\s|\s#|[:\s]$|[\t\n]/;
const WORD = /^(?:|~|=|<<|null|y|n|yes|no|on|off|true|false)$/i;
/** Numbers in any base, with `_` or `:` in them, and dates, in YAML 1.1 or 1.2. */
const NUMBER_OR_DATE =
  /^[-+]?(?:0[xob][\da-f_]+|\.inf|\.nan|(?:\d[\d_]*)?(?:\.[\d_]*)?(?:e[-+]?\d+)?|\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?)$|^\d{4}-\d\d?-\d\d?(?:$|[t\s]+\d\d?:)/i;

export function isPlain(text: string): boolean {
  if (NUMBER_OR_DATE.test(text)) return false;
  return SURELY_PLAIN.test(text) || !(SYNTAX.test(text) || WORD.test(text) || text.search(NEEDS_ESCAPE) >= 0);
}

/** Some readers refuse a block whose first line starts with a tab, and none keeps white space that ends one. */
export function fitsLiteralBlock(text: string): boolean {
  if (!text.includes("\n") || text.search(NEEDS_ESCAPE) >= 0) return false;
  const lastText = text.trimEnd().length;
  const afterLastLine = text.indexOf("\n", lastText);
  const endsCleanly = afterLastLine < 0 || /^\n+$/.test(text.slice(afterLastLine));
  return lastText > 0 && endsCleanly && /^\n* *[^\t\n ]/.test(text);
}

export function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(
    NEEDS_ESCAPE,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A line break in a comment would make the rest of it YAML. */
export function commentLine(text: string): string {
  return text.replace(NEEDS_ESCAPE, " ").trimEnd();
}
