import type { SourceFile } from "../../text/source.js";
import { identifierEnd, isDigit, trimSpace } from "./characters.js";
import type { Lexeme, TokenType } from "./tokens.js";

const enum Char {
  Tab = 0x09,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  Percent = 0x25,
  Dot = 0x2e,
  Slash = 0x2f,
  Less = 0x3c,
  UpperA = 0x41,
  Backslash = 0x5c,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  Tilde = 0x7e,
}

/** What the lexer is inside of. Code counts its open braces, to know which `}` ends a template sequence. */
type Mode =
  | { readonly kind: "code"; braces: number }
  | { readonly kind: "quoted" | "bare" }
  | { readonly kind: "heredoc"; readonly marker: string };

const QUOTED: Mode = { kind: "quoted" };
// Runs of ordinary characters are skipped by patterns, which are native code long before our loops would be.
const QUOTED_RUN = /[^"\\$%\n\r]*/y;
const TEMPLATE_RUN = /[^$%\n]*/y;
const NUMBER = /\d(?:[\d.]*\d)?(?:\.*[eE][+-]?\d(?:[\d.]*\d)?)*/y;

/** The characters that are a token whatever follows, by their codes. */
const SINGLES = Array.from<TokenType | undefined>({ length: 0x80 });
for (const [character, type] of Object.entries<TokenType>({
  "\n": "Newline",
  "[": "OpenBracket",
  "]": "CloseBracket",
  "(": "OpenParen",
  ")": "CloseParen",
  ",": "Comma",
  "?": "Question",
  "*": "Star",
}))
  SINGLES[character.charCodeAt(0)] = type;

const PUNCTUATION = new Map<string, TokenType>([
  ["=", "Assign"],
  ["=>", "Arrow"],
  [":", "Colon"],
  ["::", "DoubleColon"],
  ["!", "Bang"],
  ["-", "Minus"],
  ...["+", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||"].map((text) => [text, "Operator"] as const),
]);

/** A file or an expression is `code`, and a template without quotes is `bare`. */
export type Start = "code" | "bare";

/** All the tokens of a text, up to and with `End`. */
export function lex(file: SourceFile, start: Start): Lexeme[] {
  const lexer = new Lexer(file, start);
  const lexemes: Lexeme[] = [];
  do {
    lexer.scan();
    lexemes.push({ type: lexer.type, start: lexer.start, end: lexer.end });
  } while (lexer.type !== "End");
  return lexemes;
}

/** Holds one token at a time: a list of them would cost more than the parsing itself. It never fails. */
export class Lexer {
  type: TokenType = "Newline";
  start = 0;
  end: number;
  readonly source: string;
  private mode: Mode;
  private outerModes: Mode[] = [];
  private commentsCanClose = true;

  constructor(
    readonly file: SourceFile,
    start: Start,
  ) {
    this.source = file.text;
    this.mode = start === "code" ? { kind: "code", braces: 0 } : { kind: "bare" };
    this.end = file.text.startsWith("\ufeff") ? 1 : 0;
  }

  /** Goes on from an offset outside any string or template. */
  restart(offset: number): void {
    this.mode = { kind: "code", braces: 0 };
    this.outerModes = [];
    this.end = offset;
  }

  scan(): void {
    const { mode, source: text } = this;
    if (mode.kind !== "code") return this.template(mode);
    const { length } = text;
    let at = this.end;
    while (at < length) {
      const code: Char = text.charCodeAt(at);
      if (code === Char.Space || code === Char.Tab) {
        at++;
        continue;
      }
      this.start = at;
      const single = code <= Char.Tilde ? SINGLES[code] : undefined;
      if (single) {
        this.type = single;
        this.end = at + 1;
      } else if (code < Char.UpperA || code === Char.OpenBrace || code === Char.CloseBrace) this.symbol(code, mode);
      else if ((this.end = identifierEnd(text, at)) > at) this.type = "Identifier";
      else this.symbol(code, mode);
      return;
    }
    this.start = at;
    this.emit("End", at);
  }

  private template(mode: Exclude<Mode, { kind: "code" }>): void {
    this.start = this.end;
    if (this.start >= this.source.length) this.type = "End";
    else if (mode.kind === "quoted") this.quoted();
    else this.templateLine(mode.kind === "heredoc" ? mode.marker : undefined);
  }

  private emit(type: TokenType, end: number): void {
    this.type = type;
    this.end = end;
  }

  private enter(mode: Mode): void {
    this.outerModes.push(this.mode);
    this.mode = mode;
  }

  private leave(type: TokenType, end: number): void {
    this.emit(type, end);
    this.mode = this.outerModes.pop() ?? this.mode;
  }

  private symbol(code: Char, mode: { braces: number }): void {
    const { source: text, start: at } = this;
    switch (code) {
      case Char.Dot:
        return text.startsWith("...", at) ? this.emit("Ellipsis", at + 3) : this.emit("Dot", at + 1);
      case Char.Quote:
        return this.openQuote();
      case Char.OpenBrace:
        mode.braces++;
        return this.emit("OpenBrace", at + 1);
      case Char.CloseBrace:
        if (this.isInSequence(mode)) return this.leave("SequenceEnd", at + 1);
        mode.braces--;
        return this.emit("CloseBrace", at + 1);
      case Char.Return:
        return text[at + 1] === "\n" ? this.emit("Newline", at + 2) : this.emit("Invalid", at + 1);
      case Char.Hash:
        return this.emit("Comment", this.lineEnd(at));
      case Char.Slash:
        return this.slash();
      case Char.Less:
        return this.heredocOrLess();
      case Char.Tilde:
        return this.isInSequence(mode) && text[at + 1] === "}" ? this.leave("SequenceEnd", at + 2) : this.punctuation();
    }
    if (!isDigit(code)) return this.punctuation();
    NUMBER.lastIndex = at;
    NUMBER.test(text);
    this.emit("Number", NUMBER.lastIndex);
  }

  /** Whether a `}` here would end a template sequence. */
  private isInSequence({ braces }: { braces: number }): boolean {
    return braces === 0 && this.outerModes.length > 0;
  }

  private punctuation(): void {
    const { source: text, start: at } = this;
    const longest = text[at + 1] === " " ? 1 : 2;
    for (let end = Math.min(at + longest, text.length); end > at; end--) {
      const type = PUNCTUATION.get(text.slice(at, end));
      if (type !== undefined) return this.emit(type, end);
    }
    this.emit("Invalid", at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1));
  }

  private lineEnd(from: number): number {
    const end = this.source.indexOf("\n", from);
    if (end < 0) return this.source.length;
    return end > from && this.source[end - 1] === "\r" ? end - 1 : end;
  }

  private slash(): void {
    const { source: text, start: at } = this;
    if (text[at + 1] === "/") return this.emit("Comment", this.lineEnd(at));
    if (text[at + 1] === "*" && this.commentsCanClose) {
      const close = text.indexOf("*/", at + 2);
      if (close >= 0) return this.emit("Comment", close + 2);
      this.commentsCanClose = false;
    }
    this.punctuation();
  }

  private heredocOrLess(): void {
    const { source: text, start: at } = this;
    const markerStart = at + (text[at + 2] === "-" ? 3 : 2);
    const markerEnd = text[at + 1] === "<" ? identifierEnd(text, markerStart) : markerStart;
    const lineFeed = text[markerEnd] === "\r" ? markerEnd + 1 : markerEnd;
    if (markerEnd === markerStart || text[lineFeed] !== "\n") return this.punctuation();
    this.emit("OpenHeredoc", lineFeed + 1);
    this.enter({ kind: "heredoc", marker: text.slice(markerStart, markerEnd) });
  }

  private openQuote(): void {
    const end = this.quotedTextEnd(this.start + 1);
    if (this.source[end] === '"') return this.emit("String", end + 1);
    this.emit("OpenQuote", this.start + 1);
    this.enter(QUOTED);
  }

  private quoted(): void {
    const { start } = this;
    const end = this.quotedTextEnd(start);
    const next = this.source[start];
    if (end > start) this.emit("Text", end);
    else if (next === '"') this.leave("CloseQuote", start + 1);
    else if (next === "$" || next === "%") this.openSequence();
    else this.leave("UnclosedQuote", start);
  }

  private quotedTextEnd(from: number): number {
    const text = this.source;
    for (let at = from; ; at++) {
      QUOTED_RUN.lastIndex = at;
      at = QUOTED_RUN.test(text) ? QUOTED_RUN.lastIndex : text.length;
      const code: Char = text.charCodeAt(at);
      if (code === Char.Backslash) at += text[at + 1] === '"' || text[at + 1] === "\\" ? 1 : 0;
      else if ((code !== Char.Dollar && code !== Char.Percent) || this.opensSequence(at)) return at;
    }
  }

  /** `${` and `%{` open a sequence unless their first character is doubled. */
  private opensSequence(at: number): boolean {
    const code: Char = this.source.charCodeAt(at);
    if (code !== Char.Dollar && code !== Char.Percent) return false;
    return this.source[at + 1] === "{" && this.source[at - 1] !== this.source[at];
  }

  private openSequence(): void {
    const { source: text, start: at } = this;
    this.emit(text[at] === "$" ? "Interpolation" : "Directive", at + (text[at + 2] === "~" ? 3 : 2));
    this.enter({ kind: "code", braces: 0 });
  }

  /** Strip markers and indentation work line by line, so each line is a token of its own. */
  private templateLine(marker: string | undefined): void {
    const { source: text, start: at } = this;
    let end = at - 1;
    do {
      TEMPLATE_RUN.lastIndex = end + 1;
      TEMPLATE_RUN.test(text);
      end = TEMPLATE_RUN.lastIndex;
      if (this.opensSequence(end)) return end > at ? this.emit("Text", end) : this.openSequence();
    } while (end < text.length && text[end] !== "\n");
    if (end === text.length) return this.emit("Text", end);
    const line = marker !== undefined && text[at - 1] === "\n" ? text.slice(at, end) : undefined;
    if (!line?.includes(marker ?? "") || trimSpace(line) !== marker) return this.emit("Text", end + 1);
    this.leave("CloseHeredoc", this.lineEnd(at));
  }
}
