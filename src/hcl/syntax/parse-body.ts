import { LIMITS } from "../../limits.js";
import { foldComments, joinComments, type Comment } from "../../text/comments.js";
import { definedTwice, refuse, type Problem } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import { findAttribute, headOf, type Attribute, type Block, type Body, type Item } from "./ast.js";
import { attachComments } from "./attach-comments.js";
import { badToken } from "./bad-token.js";
import { matchCommonLine, type BlockHead } from "./common-lines.js";
import { SyntaxFailure, type Cursor } from "./cursor.js";
import { expression } from "./parse-expression.js";
import { decodeQuoted } from "./string-escapes.js";
import { bracketChange, type TokenType } from "./tokens.js";

const ITEM_FORM =
  'An attribute is written name = value, and a block type "label" { … } with its brace on the same line.';
const ONE_LINE_BLOCK = "A block on one line holds at most one attribute. Give each item a line of its own.";
const NONE: readonly never[] = [];
/** Up to this many items, looking through them for a duplicate is quicker than keeping a map. */
const FEW_ITEMS = 12;

/** Parses a file's attributes and blocks. After a mistake it goes on with the next item. */
export class BodyParser {
  /** The file's items so far, for a caller that catches a refusal. */
  readonly topItems: Item[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly problems: Problem[],
  ) {}

  file(): Body {
    const { file } = this.cursor;
    this.cursor.next();
    this.items(this.topItems, "End");
    const comments = attachComments(this.cursor.comments, this.topItems, 0, file.text.length, "file");
    this.topItems.forEach((item, index) => annotate(item, comments?.items[index]));
    return { kind: "body", file, start: 0, end: file.text.length, items: this.topItems, endComments: undefined };
  }

  private items(items: Item[], closer: TokenType): void {
    const { cursor } = this;
    const { depth } = cursor;
    while (cursor.type !== closer && cursor.type !== "End") {
      const line = cursor.type === "Newline" ? matchCommonLine(cursor) : undefined;
      if (!line && cursor.type === "Newline") {
        cursor.next();
        continue;
      }
      const first = line ? line.start : cursor.start;
      try {
        items.push(!line ? this.item(items) : line.kind === "attribute" ? line : this.blockFrom(line));
        if (cursor.type !== "Newline" && !cursor.at("End")) this.failAfterItem();
      } catch (thrown) {
        if (!(thrown instanceof SyntaxFailure)) throw thrown;
        cursor.depth = depth;
        this.recover(first, thrown, closer);
      }
    }
    if (items.length > 1) this.findDuplicates(items);
  }

  private failAfterItem(): never {
    const detail = this.cursor.at("Comma")
      ? "Attributes and blocks have no commas between them."
      : "Each attribute and block has a line of its own, and text belongs in double quotes.";
    return this.cursor.unexpected("the end of the line", detail);
  }

  private item(siblings: Item[]): Item {
    const { cursor } = this;
    const { file, start } = cursor;
    const name = cursor.identifier("an attribute or a block", ITEM_FORM);
    if (!cursor.accept("Assign")) return this.block(name, start);
    const valueStart = cursor.start;
    try {
      return this.attribute(name, start);
    } catch (thrown) {
      const end = Math.max(valueStart, cursor.taken);
      const invalid = { kind: "invalid", file, start: valueStart, end } as const;
      siblings.push({ kind: "attribute", file, start, end, name, expression: invalid, comments: undefined });
      throw thrown;
    }
  }

  private attribute(name: string, start: number): Attribute {
    const value = expression(this.cursor);
    return { kind: "attribute", file: value.file, start, end: value.end, name, expression: value, comments: undefined };
  }

  private block(type: string, start: number): Block {
    const { cursor } = this;
    const labels: string[] = [];
    const labelSpans: Span[] = [];
    for (; cursor.type === "String" || cursor.type === "Identifier"; cursor.next()) {
      labels.push(cursor.at("String") ? decodeQuoted(cursor, cursor.start + 1, cursor.end - 1, true) : cursor.text());
      labelSpans.push(cursor.span());
    }
    if (cursor.at("OpenQuote"))
      cursor.fail("syntax", "A label is plain text in double quotes", "It cannot hold ${…} or %{…}.");
    const opened = cursor.start;
    cursor.expect("OpenBrace", labels.length > 0 ? '"{"' : '"=" or "{"', ITEM_FORM);
    return this.blockFrom({
      kind: "head",
      start,
      type,
      labels: compact(labels),
      labelSpans: compact(labelSpans),
      opened,
    });
  }

  /** Reads on from just after a block's opening brace. */
  private blockFrom({ start, type, labels, labelSpans, opened }: BlockHead): Block {
    const { cursor } = this;
    const { file } = cursor;
    const items = this.blockItems(opened);
    const end = cursor.taken;
    const comments = attachComments(cursor.comments, items, opened, end, "brackets");
    if (comments) items.forEach((item, index) => annotate(item, comments.items[index]));
    const endComments: readonly Comment[] | undefined = comments?.own?.end;
    const body: Body = { kind: "body", file, start: opened, end, items: compact(items), endComments };
    const after = comments?.own?.after;
    return {
      kind: "block",
      file,
      start,
      end,
      type,
      labels,
      labelSpans,
      body,
      comments: after && { after },
    };
  }

  private blockItems(opened: number): Item[] {
    const { cursor } = this;
    const items: Item[] = [];
    cursor.deepen();
    if (cursor.at("Newline")) this.items(items, "CloseBrace");
    else if (!cursor.at("CloseBrace") && !cursor.at("End")) {
      const { start } = cursor;
      const name = cursor.identifier("an attribute", ONE_LINE_BLOCK);
      cursor.expect("Assign", '"="', ONE_LINE_BLOCK);
      items.push(this.attribute(name, start));
      if (!cursor.at("CloseBrace") && !cursor.at("End")) cursor.unexpected('"}"', ONE_LINE_BLOCK);
    }
    cursor.depth--;
    cursor.close("CloseBrace", true, opened, '"}"');
    return items;
  }

  private findDuplicates(items: readonly Item[]): void {
    const seen = items.length > FEW_ITEMS ? new Map<string, Item>() : undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item?.kind !== "attribute") continue;
      const first = seen ? (seen.get(item.name) ?? item) : findAttribute(items, item.name);
      if (first === item) seen?.set(item.name, item);
      else if (first) this.report(definedTwice(`The attribute ${quote(item.name)}`, headOf(item), headOf(first)));
    }
  }

  private report(problem: Problem): void {
    if (this.problems.push(problem) < LIMITS.syntaxErrorsPerFile) return;
    refuse("limit", "Too many errors in this file", "The rest of it was not read.", problem.span);
  }

  /** Skips the item that starts at offset `first`: up to the first line break outside its brackets. */
  private recover(first: number, { problem }: SyntaxFailure, closer: TokenType): void {
    const { cursor } = this;
    const { file } = cursor;
    // Once a mistake has swallowed the rest of the file, every block around it is unclosed too.
    if (!(cursor.at("End") && this.problems.length > 0 && problem.code === "unclosed")) this.report(problem);
    let reportedLine = file.lineOf(problem.span.end);
    const failedAt = cursor.start;
    cursor.newlines = true;
    cursor.restart(first);
    cursor.next();
    for (let open = 0; !cursor.at("End"); cursor.next()) {
      const { type, start } = cursor;
      if ((type === "Newline" || (type === closer && start > first)) && open <= 0 && start >= failedAt) return;
      open += bracketChange(type);
      const bad = start > failedAt ? badToken(file, cursor) : undefined;
      if (bad && file.lineOf(start) > reportedLine) {
        reportedLine = file.lineOf(start);
        this.report(bad);
      }
    }
  }
}

/** An array that grew by `push` has room for 17, and the tree lives as long as the run. */
function compact<T>(items: readonly T[]): readonly T[] {
  return items.length === 0 ? NONE : items.slice();
}

/** A block may have a comment after each of its braces. The second then joins those at the end of its body. */
function annotate(item: Item, comments: Item["comments"]): void {
  if (!comments) return;
  item.comments =
    item.comments?.after && comments.after
      ? { before: comments.before, after: item.comments.after, end: joinComments(comments.after) }
      : foldComments(comments, item.comments);
}
