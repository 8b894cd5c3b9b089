import { LIMITS } from "../../limits.js";
import { error, refuse, type Problem } from "../../text/diagnostic.js";
import type { SourceFile, Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import { Tok, type Tokens } from "./tokens.js";

/** Unwinds the parser to the enclosing attribute or block, where it recovers. */
export class SyntaxFailure extends Error {
  constructor(readonly problem: Problem & { readonly span: Span }) {
    super(problem.summary);
  }
}

/** The parser's place among the tokens. It steps over comments, and over newlines where they mean nothing. */
export class Cursor {
  readonly file: SourceFile;
  index = -1;
  type: Tok = Tok.End;
  start = 0;
  end = 0;
  /** The end of the last token taken. */
  taken = 0;
  depth = 0;
  /** Whether a newline ends an item here, as in a body or an object. */
  newlines: boolean;

  constructor(
    readonly tokens: Tokens,
    newlines: boolean,
  ) {
    this.file = tokens.file;
    this.newlines = newlines;
    this.next();
  }

  next(): void {
    this.taken = this.end;
    if (this.type !== Tok.End || this.index < 0) this.moveTo(this.index + 1);
  }

  moveTo(from: number): void {
    const { tokens } = this;
    let index = from;
    let type = tokens.type(index);
    while (type === Tok.Comment || (type === Tok.Newline && !this.newlines)) type = tokens.type(++index);
    this.index = index;
    this.type = type;
    this.start = tokens.start(index);
    this.end = tokens.end(index);
  }

  text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  span(): Span {
    return this.file.span(this.start, this.end);
  }

  at(type: Tok): boolean {
    return this.type === type;
  }

  atKeyword(word: string): boolean {
    return this.type === Tok.Identifier && this.text() === word;
  }

  accept(type: Tok): boolean {
    if (this.type !== type) return false;
    this.next();
    return true;
  }

  expect(type: Tok, wanted: string, detail: string): void {
    if (!this.accept(type)) this.unexpected(wanted, detail);
  }

  identifier(wanted: string, detail: string): string {
    const name = this.text();
    this.expect(Tok.Identifier, wanted, detail);
    return name;
  }

  /** Takes an opening bracket. The result goes to `close`. */
  open(newlines: boolean): boolean {
    const outer = this.newlines;
    this.newlines = newlines;
    this.next();
    return outer;
  }

  close(type: Tok, outerNewlines: boolean, opened: number, wanted: string): void {
    if (this.type !== type) {
      const opener = `the ${quote(this.file.text.charAt(opened))} on line ${this.file.lineOf(opened)}`;
      if (this.type === Tok.End) this.fail("unclosed", `Nothing closes ${opener}`, `Add ${wanted}.`, opened);
      this.unexpected(wanted, `This is inside ${opener}.`);
    }
    this.newlines = outerNewlines;
    this.next();
  }

  deepen(): void {
    if (++this.depth <= LIMITS.syntaxDepth) return;
    const detail = `Brackets, blocks and chains of operators may go ${LIMITS.syntaxDepth} deep. Name some of the parts.`;
    refuse("limit", "This is nested too deeply", detail, this.span());
  }

  /** Fails with a range from `start` to the end of the token in hand. */
  fail(code: string, summary: string, detail: string, start = this.start, end = this.end): never {
    const last = end === this.end && this.type === Tok.Newline ? this.start : end;
    throw new SyntaxFailure({ ...error(code, summary, detail), span: this.file.span(start, last) });
  }

  unexpected(wanted: string, detail: string): never {
    const bad = badToken(this.tokens, this.index);
    if (bad) throw new SyntaxFailure(bad);
    const found =
      this.type === Tok.End ? "the end of the file" : this.type === Tok.Newline ? "the end of the line" : undefined;
    return this.fail("syntax", `Expected ${wanted}, found ${found ?? quote(this.text())}`, detail);
  }
}

const ADVICE: readonly (readonly [characters: string, summary: string, detail: string])[] = [
  ["“”„‘’«»", "Curly quotes are not valid", 'Replace them with straight double quotes: "like this".'],
  ["'", "Single quotes are not valid", 'Strings take double quotes: "like this".'],
  ["`", "Backticks are not valid", "Use double quotes, or a heredoc (<<-EOT) for several lines."],
  [";", "Semicolons are not valid", "Put each attribute on a line of its own, and commas between the items of a list."],
  ["&|", "Unsupported operator", 'The logical operators are "&&" and "||". Text belongs in double quotes.'],
  ["^~", "Unsupported operator", 'HCL has no bitwise operators. A strip marker touches its brace: "${~" and "~}".'],
  [
    "$",
    '"$" is not valid outside a string',
    'Write the expression without "${" and "}", or keep it as text: "$${{ … }}".',
  ],
  [
    "\\",
    "A backslash is not valid outside a string",
    "To continue an expression on the next line, put it in parentheses.",
  ],
  ["\r", "A carriage return is not a line end", "Save the file with LF or CRLF line ends."],
];

/** What is wrong with a token that is wrong wherever it stands. */
export function badToken(tokens: Tokens, index: number): SyntaxFailure["problem"] | undefined {
  const type = tokens.type(index);
  if (type !== Tok.Invalid && type !== Tok.UnclosedQuote) return undefined;
  const span = tokens.file.span(tokens.start(index), tokens.end(index));
  if (type === Tok.UnclosedQuote) {
    const detail = 'End it with a straight double quote ("). For text of several lines, use a heredoc (<<-EOT).';
    return { ...error("unclosed", "This string is not closed on its line", detail), span };
  }
  const character = tokens.text(index);
  const codePoint = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const [, summary, detail] = ADVICE.find(([characters]) => characters.includes(character)) ?? [
    character,
    `The character ${quote(character)} (U+${codePoint}) is not valid here`,
    "Remove it, or put the text in double quotes.",
  ];
  return { ...error("invalid-character", summary, detail), span };
}
