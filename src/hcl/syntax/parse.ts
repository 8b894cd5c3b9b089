import { LIMITS } from "../../limits.js";
import type { Comment } from "../../text/comments.js";
import { error, problemOf, type Problem } from "../../text/diagnostic.js";
import type { SourceFile } from "../../text/source.js";
import { count } from "../../text/wording.js";
import type { Body, Expression } from "./ast.js";
import { Cursor, SyntaxFailure } from "./cursor.js";
import { lex } from "./lexer.js";
import { BodyParser } from "./parse-body.js";
import { expression, GRAMMAR } from "./parse-expression.js";
import { parseTemplate } from "./parse-template.js";
import { Tok, type Tokens } from "./tokens.js";

export interface ParsedFile {
  readonly body: Body;
  /** Every comment of the file, of all three kinds, in order. */
  readonly comments: readonly Comment[];
  readonly tokenCount: number;
  readonly problems: readonly Problem[];
}

export interface ParsedExpression {
  readonly expression: Expression;
  readonly problems: readonly Problem[];
}

export function parseFile(file: SourceFile, mostTokens?: number): ParsedFile {
  const tokens = lex(file, "code", mostTokens);
  const problems: Problem[] = [];
  const parser = new BodyParser(new Cursor(tokens, true), problems);
  let body: Body | undefined;
  try {
    if (tokens.truncated) problems.push(tooManyTokens(tokens));
    else body = parser.file();
  } catch (thrown) {
    problems.push(problemOf(thrown));
  }
  body ??= { kind: "body", file, start: 0, end: file.text.length, items: parser.topItems, endComments: undefined };
  problems.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  return { body, comments: tokens.comments, tokenCount: tokens.length, problems };
}

/** Line breaks mean nothing at the top level here, as inside parentheses. */
export function parseWholeExpression(file: SourceFile): ParsedExpression {
  return parseWhole(lex(file, "code"), expression);
}

export function parseWholeTemplate(file: SourceFile): ParsedExpression {
  return parseWhole(lex(file, "bare"), (cursor) => parseTemplate(cursor, GRAMMAR, true));
}

function parseWhole(tokens: Tokens, parse: (cursor: Cursor) => Expression): ParsedExpression {
  const { file } = tokens;
  const invalid: Expression = { kind: "invalid", file, start: 0, end: file.text.length };
  if (tokens.truncated) return { expression: invalid, problems: [tooManyTokens(tokens)] };
  try {
    const cursor = new Cursor(tokens, false);
    const parsed = parse(cursor);
    if (!cursor.at(Tok.End)) cursor.unexpected("the end of the expression", "Text belongs in double quotes.");
    return { expression: parsed, problems: [] };
  } catch (thrown) {
    return { expression: invalid, problems: [thrown instanceof SyntaxFailure ? thrown.problem : problemOf(thrown)] };
  }
}

function tooManyTokens(tokens: Tokens): Problem {
  const at = tokens.start(tokens.length - 1);
  const detail = `All sources together may hold ${count(LIMITS.tokens, "token")}. Build them in parts.`;
  return error("limit", "The sources are too long", detail, tokens.file.span(at, at));
}
