import { countGraphemes } from "../../text/graphemes.js";
import { SourceFile } from "../../text/source.js";
import { lex } from "./lexer.js";
import { bracketChange, Tok, type Tokens } from "./tokens.js";

/** Token indexes. The cells that start at `assign` and at `comment` are aligned with those of neighbouring lines. */
interface Line {
  readonly start: number;
  readonly assign: number | undefined;
  readonly comment: number | undefined;
  /** The index of its line break. */
  readonly end: number;
}

/** Changes only the spaces between tokens, and gives the bytes of HashiCorp's `hclwrite.Format`. */
export function format(source: string): string {
  const tokens = lex(new SourceFile("", source), "code", Infinity);
  const spaces = new Int32Array(tokens.length);
  const lines = splitLines(tokens);
  const openBrackets: number[] = [];
  for (const line of lines) {
    if (line.start === line.end) continue;
    spaces[line.start] = 2 * indent(tokens, line, openBrackets);
    for (let index = line.start + 1; index < line.end; index++) {
      spaces[index] = spaceBetween(tokens, index - 1, line.start) ? 1 : 0;
    }
  }
  align(tokens, lines, spaces, (line) => line.assign);
  align(tokens, lines, spaces, (line) => line.comment);
  const last = tokens.length - 1;
  if (last > 0) spaces[last] = tokens.start(last) - tokens.end(last - 1);
  let text = "";
  spaces.forEach((width, index) => (text += " ".repeat(width) + tokens.text(index)));
  return text;
}

function splitLines(tokens: Tokens): Line[] {
  const lines: Line[] = [];
  for (let start = 0, end = 0; end < tokens.length; end++) {
    if (tokens.type(end) !== Tok.Newline && tokens.type(end) !== Tok.End) continue;
    const endsInComment = end - start > 1 && tokens.type(end - 1) === Tok.Comment;
    const aligned = endsInComment && (tokens.type(end) === Tok.End || !tokens.text(end - 1).startsWith("/*"));
    let assign = start + 1;
    while (assign < end && tokens.type(assign) !== Tok.Assign) assign++;
    const staysOnLine = assign < end && netBrackets(tokens, assign, end) === 0;
    lines.push({ start, assign: staysOnLine ? assign : undefined, comment: aligned ? end - 1 : undefined, end });
    start = end + 1;
  }
  return lines;
}

function netBrackets(tokens: Tokens, start: number, end: number, stop?: Tok): number {
  let net = 0;
  for (let index = start; index < end && tokens.type(index) !== stop; index++) net += bracketChange(tokens.type(index));
  return net;
}

/** One level for each line that left brackets open, however many it opened. */
function indent(tokens: Tokens, line: Line, openBrackets: number[]): number {
  const net = netBrackets(tokens, line.start, line.assign ?? line.end, Tok.OpenHeredoc);
  if (net > 0) return openBrackets.push(net) - 1;
  for (let closing = -net; closing > 0 && openBrackets.length > 0;) {
    const open = openBrackets.pop() ?? 0;
    if (open > closing) openBrackets.push(open - closing);
    closing -= open;
  }
  return openBrackets.length;
}

const BEFORE_NEGATION = new Set([
  Tok.OpenParen,
  Tok.OpenBrace,
  Tok.OpenBracket,
  Tok.Assign,
  Tok.Colon,
  Tok.Comma,
  Tok.Question,
  Tok.Operator,
  Tok.Minus,
  Tok.Star,
  Tok.Bang,
]);
const TIGHT_AFTER = new Set([Tok.Text, Tok.OpenQuote, Tok.OpenHeredoc]);
const TIGHT_BEFORE = new Set([Tok.Text, Tok.CloseQuote, Tok.CloseHeredoc]);

/** Whether a space follows the token at `index`. The order of the rules matters. */
function spaceBetween(tokens: Tokens, index: number, lineStart: number): boolean {
  const [left, right] = [tokens.type(index), tokens.type(index + 1)];
  const before = index > lineStart ? tokens.type(index - 1) : undefined;
  if (left === Tok.Identifier && (right === Tok.OpenParen || right === Tok.DoubleColon)) return false;
  if (left === Tok.DoubleColon && right === Tok.Identifier) return false;
  if (left === Tok.Dot || right === Tok.Dot || right === Tok.Comma || right === Tok.Ellipsis) return false;
  if (left === Tok.Comma) return true;
  if (TIGHT_AFTER.has(left) || TIGHT_BEFORE.has(right)) return false;
  if (left === Tok.Identifier && before === Tok.Identifier && tokens.text(index) === "in") return true;
  if (right === Tok.OpenBracket && (left === Tok.Identifier || left === Tok.Number || bracketChange(left) < 0))
    return false;
  if (left === Tok.Bang) return false;
  if (left === Tok.Minus) return before !== undefined && !BEFORE_NEGATION.has(before);
  if (left === Tok.OpenBrace || right === Tok.CloseBrace) return !(left === Tok.OpenBrace && right === Tok.CloseBrace);
  if (opensSequence(left) && right === Tok.OpenBrace) return true;
  if (left === Tok.CloseBrace && right === Tok.SequenceEnd) return true;
  if (left === Tok.SequenceEnd && opensSequence(right)) return false;
  return bracketChange(left) <= 0 && bracketChange(right) >= 0;
}

function opensSequence(type: Tok): boolean {
  return type === Tok.Interpolation || type === Tok.Directive;
}

function align(
  tokens: Tokens,
  lines: readonly Line[],
  spaces: Int32Array,
  cellOf: (line: Line) => number | undefined,
): void {
  let run: (readonly [cell: number, column: number])[] = [];
  const closeRun = (): void => {
    const widest = run.reduce((most, [, column]) => Math.max(most, column), 0);
    for (const [cell, column] of run) spaces[cell] = widest - column + 1;
    run = [];
  };
  for (const line of lines) {
    const cell = cellOf(line);
    if (cell === undefined) {
      closeRun();
      continue;
    }
    let column = 0;
    for (let index = line.start; index < cell; index++)
      column += (spaces[index] ?? 0) + countGraphemes(tokens.text(index));
    run.push([cell, column]);
  }
  closeRun();
}
