import { LIMITS } from "../../limits.js";
import type { SourceFile } from "../../text/source.js";
import { identifierEnd, isDigit, trimSpace } from "./characters.js";
import { Tok, Tokens } from "./tokens.js";

const Char = {
  Tab: 0x09,
  LineFeed: 0x0a,
  Return: 0x0d,
  Space: 0x20,
  Quote: 0x22,
  Hash: 0x23,
  Dollar: 0x24,
  Percent: 0x25,
  Slash: 0x2f,
  Less: 0x3c,
  Equals: 0x3d,
  Backslash: 0x5c,
  OpenBrace: 0x7b,
  CloseBrace: 0x7d,
  Tilde: 0x7e,
} as const;

/** What the lexer is inside of. Code counts its open braces, to know which `}` ends a template sequence. */
type Mode =
  | { readonly kind: "code"; braces: number }
  | { readonly kind: "quoted" | "bare" }
  | { readonly kind: "heredoc"; readonly marker: string };

const QUOTED: Mode = { kind: "quoted" };
const NUMBER = /\d(?:[\d.]*\d)?(?:\.*[eE][+-]?\d(?:[\d.]*\d)?)*/y;

const PUNCTUATION = new Map<string, Tok>([
  ["[", Tok.OpenBracket],
  ["]", Tok.CloseBracket],
  ["(", Tok.OpenParen],
  [")", Tok.CloseParen],
  [",", Tok.Comma],
  [".", Tok.Dot],
  ["...", Tok.Ellipsis],
  ["=", Tok.Assign],
  ["=>", Tok.Arrow],
  [":", Tok.Colon],
  ["::", Tok.DoubleColon],
  ["?", Tok.Question],
  ["!", Tok.Bang],
  ["-", Tok.Minus],
  ["*", Tok.Star],
  ...["+", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||"].map((text) => [text, Tok.Operator] as const),
]);

/** Splits a file, an expression (`code`) or a template without quotes (`bare`) into tokens. It never fails. */
export function lex(file: SourceFile, start: "code" | "bare", mostTokens: number = LIMITS.tokens): Tokens {
  return new Lexer(file, start === "code" ? { kind: "code", braces: 0 } : { kind: "bare" }, mostTokens).run();
}

class Lexer {
  private readonly text: string;
  private readonly tokens: Tokens;
  private readonly outerModes: Mode[] = [];
  private at: number;
  private commentsCanClose = true;

  constructor(
    private readonly file: SourceFile,
    private mode: Mode,
    private readonly mostTokens: number,
  ) {
    this.text = file.text;
    this.tokens = new Tokens(file);
    this.at = file.text.startsWith("\ufeff") ? 1 : 0;
  }

  run(): Tokens {
    const { text, tokens } = this;
    while (this.at < text.length && tokens.length < this.mostTokens) {
      if (this.mode.kind === "code") this.code(this.mode);
      else if (this.mode.kind === "quoted") this.quoted();
      else this.templateLine(this.mode.kind === "heredoc" ? this.mode.marker : undefined);
    }
    tokens.truncated = this.at < text.length;
    tokens.add(Tok.End, this.at, this.at);
    return tokens;
  }

  private emit(type: Tok, end: number): void {
    this.tokens.add(type, this.at, end);
    this.at = end;
  }

  private enter(mode: Mode): void {
    this.outerModes.push(this.mode);
    this.mode = mode;
  }

  private leave(type: Tok, end: number): void {
    this.emit(type, end);
    this.mode = this.outerModes.pop() ?? this.mode;
  }

  private code(mode: { braces: number }): void {
    const { text } = this;
    let at = this.at;
    let code = text.charCodeAt(at);
    while (code === Char.Space || code === Char.Tab) code = text.charCodeAt(++at);
    this.at = at;
    if (at >= text.length) return;
    const endsSequence = mode.braces === 0 && this.outerModes.length > 0;
    switch (code) {
      case Char.LineFeed:
        return this.emit(Tok.Newline, at + 1);
      case Char.Return:
        return text[at + 1] === "\n" ? this.emit(Tok.Newline, at + 2) : this.emit(Tok.Invalid, at + 1);
      case Char.Quote:
        return this.openQuote();
      case Char.Equals:
        return text.charCodeAt(at + 1) === Char.Space ? this.emit(Tok.Assign, at + 1) : this.punctuation();
      case Char.Hash:
        return this.comment(this.lineEnd(at));
      case Char.Slash:
        return this.slash();
      case Char.Less:
        return this.heredocOrLess();
      case Char.OpenBrace:
        mode.braces++;
        return this.emit(Tok.OpenBrace, at + 1);
      case Char.CloseBrace:
        if (endsSequence) return this.leave(Tok.SequenceEnd, at + 1);
        mode.braces--;
        return this.emit(Tok.CloseBrace, at + 1);
      case Char.Tilde:
        return endsSequence && text[at + 1] === "}" ? this.leave(Tok.SequenceEnd, at + 2) : this.punctuation();
    }
    const end = identifierEnd(text, at);
    if (end > at) return this.emit(Tok.Identifier, end);
    if (!isDigit(code)) return this.punctuation();
    NUMBER.lastIndex = at;
    NUMBER.test(text);
    this.emit(Tok.Number, NUMBER.lastIndex);
  }

  private punctuation(): void {
    const { text, at } = this;
    for (let end = Math.min(at + (text[at] === "." ? 3 : 2), text.length); end > at; end--) {
      const type = PUNCTUATION.get(text.slice(at, end));
      if (type !== undefined) return this.emit(type, end);
    }
    this.emit(Tok.Invalid, at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1));
  }

  private lineEnd(from: number): number {
    const end = this.text.indexOf("\n", from);
    if (end < 0) return this.text.length;
    return end > from && this.text[end - 1] === "\r" ? end - 1 : end;
  }

  private slash(): void {
    const { text, at } = this;
    if (text[at + 1] === "/") return this.comment(this.lineEnd(at));
    if (text[at + 1] === "*" && this.commentsCanClose) {
      const close = text.indexOf("*/", at + 2);
      if (close >= 0) return this.comment(close + 2);
      this.commentsCanClose = false;
    }
    this.punctuation();
  }

  private comment(end: number): void {
    this.tokens.comments.push({ file: this.file, start: this.at, end, text: this.text.slice(this.at, end).trimEnd() });
    this.emit(Tok.Comment, end);
  }

  private heredocOrLess(): void {
    const { text, at } = this;
    const markerStart = at + (text[at + 2] === "-" ? 3 : 2);
    const markerEnd = text[at + 1] === "<" ? identifierEnd(text, markerStart) : markerStart;
    const lineFeed = text[markerEnd] === "\r" ? markerEnd + 1 : markerEnd;
    if (markerEnd === markerStart || text[lineFeed] !== "\n") return this.punctuation();
    this.emit(Tok.OpenHeredoc, lineFeed + 1);
    this.enter({ kind: "heredoc", marker: text.slice(markerStart, markerEnd) });
  }

  private openQuote(): void {
    const end = this.quotedTextEnd(this.at + 1);
    if (this.text.charCodeAt(end) === Char.Quote) return this.emit(Tok.String, end + 1);
    this.emit(Tok.OpenQuote, this.at + 1);
    this.enter(QUOTED);
  }

  private quoted(): void {
    const end = this.quotedTextEnd(this.at);
    if (end > this.at) this.emit(Tok.Text, end);
    const code = this.text.charCodeAt(end);
    if (code === Char.Quote) this.leave(Tok.CloseQuote, end + 1);
    else if (code === Char.Dollar || code === Char.Percent) this.openSequence();
    else if (end < this.text.length) this.leave(Tok.UnclosedQuote, end);
  }

  private quotedTextEnd(from: number): number {
    const { text } = this;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > Char.Percent && code !== Char.Backslash) continue;
      if (code === Char.Quote || code === Char.LineFeed || code === Char.Return || this.opensSequence(at)) return at;
      if (code === Char.Backslash && (text[at + 1] === '"' || text[at + 1] === "\\")) at++;
    }
    return text.length;
  }

  /** `${` and `%{` open a sequence unless their first character is doubled. */
  private opensSequence(at: number): boolean {
    const code = this.text.charCodeAt(at);
    if (code !== Char.Dollar && code !== Char.Percent) return false;
    return this.text.charCodeAt(at + 1) === Char.OpenBrace && this.text.charCodeAt(at - 1) !== code;
  }

  private openSequence(): void {
    const { text, at } = this;
    this.emit(text[at] === "$" ? Tok.Interpolation : Tok.Directive, at + (text[at + 2] === "~" ? 3 : 2));
    this.enter({ kind: "code", braces: 0 });
  }

  /** Strip markers and indentation work line by line, so each line is a token of its own. */
  private templateLine(marker: string | undefined): void {
    const { text, at } = this;
    let end = at;
    for (let code = text.charCodeAt(end); end < text.length && code !== Char.LineFeed; code = text.charCodeAt(++end)) {
      if (code <= Char.Percent && this.opensSequence(end)) {
        if (end > at) this.emit(Tok.Text, end);
        return this.openSequence();
      }
    }
    if (end === text.length) return this.emit(Tok.Text, end);
    if (text[at - 1] !== "\n" || trimSpace(text.slice(at, end)) !== marker) return this.emit(Tok.Text, end + 1);
    this.leave(Tok.CloseHeredoc, this.lineEnd(at));
  }
}
