import type { Comment } from "../../text/comments.js";
import { problemOf, type Problem } from "../../text/diagnostic.js";
import type { SourceFile } from "../../text/source.js";
import type { Body, Expression } from "./ast.js";
import { Cursor, SyntaxFailure } from "./cursor.js";
import type { Start } from "./lexer.js";
import { BodyParser } from "./parse-body.js";
import { expression, GRAMMAR } from "./parse-expression.js";
import { parseTemplate } from "./parse-template.js";

export interface ParsedFile {
  readonly body: Body;
  /** Every comment of the file, of all three kinds, in order. */
  readonly comments: readonly Comment[];
  /** Of the limit that it was given. */
  readonly tokensLeft: number;
  readonly problems: readonly Problem[];
}

export interface ParsedExpression {
  readonly expression: Expression;
  readonly problems: readonly Problem[];
}

export function parseFile(file: SourceFile, mostTokens?: number): ParsedFile {
  const cursor = new Cursor(file, "code", true, mostTokens);
  const problems: Problem[] = [];
  const parser = new BodyParser(cursor, problems);
  let body: Body;
  try {
    body = parser.file();
  } catch (thrown) {
    problems.push(problemOf(thrown));
    body = { kind: "body", file, start: 0, end: file.text.length, items: parser.topItems, endComments: undefined };
  }
  problems.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  return { body, comments: cursor.comments, tokensLeft: cursor.tokensLeft, problems };
}

/** Line breaks mean nothing at the top level here, as inside parentheses. */
export function parseWholeExpression(file: SourceFile): ParsedExpression {
  return parseWhole(file, "code", expression);
}

export function parseWholeTemplate(file: SourceFile): ParsedExpression {
  return parseWhole(file, "bare", (cursor) => parseTemplate(cursor, GRAMMAR, true));
}

function parseWhole(file: SourceFile, start: Start, parse: (cursor: Cursor) => Expression): ParsedExpression {
  try {
    const cursor = new Cursor(file, start, false);
    cursor.next();
    const parsed = parse(cursor);
    if (!cursor.at("End")) cursor.unexpected("the end of the expression", "Text belongs in double quotes.");
    return { expression: parsed, problems: [] };
  } catch (thrown) {
    const problem = thrown instanceof SyntaxFailure ? thrown.problem : problemOf(thrown);
    return { expression: { kind: "invalid", file, start: 0, end: file.text.length }, problems: [problem] };
  }
}
