import type { Comment } from "../../text/comments.js";
import type { SourceFile } from "../../text/source.js";

export enum Tok {
  End,
  Newline,
  Comment,
  Identifier,
  Number,
  /** A whole quoted string with no `${` or `%{` in it. */
  String,
  OpenQuote,
  CloseQuote,
  OpenHeredoc,
  CloseHeredoc,
  Text,
  Interpolation,
  Directive,
  SequenceEnd,
  OpenBrace,
  CloseBrace,
  OpenBracket,
  CloseBracket,
  OpenParen,
  CloseParen,
  Comma,
  Dot,
  Ellipsis,
  Assign,
  Arrow,
  Colon,
  DoubleColon,
  Question,
  Bang,
  Minus,
  Star,
  /** A binary operator other than `-` and `*`. */
  Operator,
  Invalid,
  /** An empty token, where a quoted string meets the end of its line. */
  UnclosedQuote,
}

/** A file's tokens in parallel arrays: an object for each would cost more than the parsing itself. */
export class Tokens {
  length = 0;
  /** Set when the token limit stopped the lexer. */
  truncated = false;
  readonly comments: Comment[] = [];
  #data: Int32Array;

  constructor(readonly file: SourceFile) {
    this.#data = new Int32Array(3 * (Math.min(file.text.length >> 2, 1 << 20) + 4));
  }

  add(type: Tok, start: number, end: number): void {
    const at = this.length++ * 3;
    if (at === this.#data.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.#data);
      this.#data = grown;
    }
    this.#data[at] = type;
    this.#data[at + 1] = start;
    this.#data[at + 2] = end;
  }

  type(index: number): Tok {
    return this.#data[index * 3] ?? Tok.End;
  }

  start(index: number): number {
    return this.#data[index * 3 + 1] ?? 0;
  }

  end(index: number): number {
    return this.#data[index * 3 + 2] ?? 0;
  }

  text(index: number): string {
    return this.file.text.slice(this.start(index), this.end(index));
  }
}

/** 1 for a token that opens a bracket or a template sequence, -1 for one that closes it, else 0. */
export function bracketChange(type: Tok): number {
  switch (type) {
    case Tok.OpenBrace:
    case Tok.OpenBracket:
    case Tok.OpenParen:
    case Tok.Interpolation:
    case Tok.Directive:
      return 1;
    case Tok.CloseBrace:
    case Tok.CloseBracket:
    case Tok.CloseParen:
    case Tok.SequenceEnd:
      return -1;
    default:
      return 0;
  }
}
