import { LIMITS } from "../../limits.js";
import { foldComments, joinComments } from "../../text/comments.js";
import { compact } from "../../text/compact.js";
import { definedTwice, refuse, type Problem } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import {
  findAttribute,
  headOf,
  type Attribute,
  type Block,
  type Body,
  type Expression,
  type InnerComments,
  type Item,
} from "./ast.js";
import { attachComments } from "./attach-comments.js";
import { badToken } from "./bad-token.js";
import { matchScript, takeCommonLines, type AttributeHead, type BlockHead } from "./common-lines.js";
import { SyntaxFailure, type Cursor } from "./cursor.js";
import { expression } from "./parse-expression.js";
import { decodeQuoted } from "./string-escapes.js";
import { bracketChange, type TokenType } from "./tokens.js";

const ITEM_FORM =
  'An attribute is written name = value, and a block type "label" { … } with its brace on the same line.';
const ONE_LINE_BLOCK = "A block on one line holds at most one attribute. Give each item a line of its own.";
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
    annotate(this.topItems, attachComments(this.cursor.unclaimed, this.topItems, 0, file.text.length, "file"));
    return { kind: "body", file, start: 0, end: file.text.length, items: this.topItems, endComments: undefined };
  }

  /** Reads up to the closer. True if it has taken that too. */
  private items(items: Item[], closer: TokenType): boolean {
    const { cursor } = this;
    const { depth } = cursor;
    const inBlock = closer === "CloseBrace";
    for (let { type } = cursor; ; { type } = cursor) {
      const line = type === "Newline" ? takeCommonLines(cursor, items, inBlock) : undefined;
      if (line === "}" || (!line && (type === closer || type === "End"))) {
        if (items.length > 1) this.findDuplicates(items);
        return line === "}";
      }
      if (!line && type === "Newline") {
        cursor.skipBlanks();
        cursor.next();
        continue;
      }
      const first = line ? line.start : cursor.start;
      try {
        items.push(!line ? this.item(items) : line.kind === "head" ? this.blockFrom(line) : this.rest(line, items));
        if (cursor.type !== "Newline" && cursor.type !== "End") this.failAfterItem();
      } catch (thrown) {
        if (!(thrown instanceof SyntaxFailure)) throw thrown;
        cursor.depth = depth;
        this.recover(first, thrown, closer);
      }
    }
  }

  private failAfterItem(): never {
    const detail = this.cursor.at("Comma")
      ? "Attributes and blocks have no commas between them."
      : "Each attribute and block has a line of its own, and text belongs in double quotes.";
    return this.cursor.unexpected("the end of the line", detail);
  }

  private item(siblings: Item[]): Item {
    const { cursor } = this;
    const { start } = cursor;
    const name = cursor.identifier("an attribute or a block", ITEM_FORM);
    return cursor.accept("Assign") ? this.attributeAmong(siblings, name, start) : this.block(name, start);
  }

  /** Reads on from an attribute's head. */
  private rest({ name, start, end }: AttributeHead, siblings: Item[]): Attribute {
    const { cursor } = this;
    const script = cursor.source[end + 1] === "<" ? matchScript(cursor, end + 1) : undefined;
    if (script) return makeAttribute(name, start, script);
    cursor.skip(end, 2);
    return this.attributeAmong(siblings, name, start);
  }

  /** One whose value does not parse stays among its siblings. */
  private attributeAmong(siblings: Item[], name: string, start: number): Attribute {
    const { cursor } = this;
    const { file } = cursor;
    const valueStart = cursor.start;
    try {
      return makeAttribute(name, start, expression(cursor));
    } catch (thrown) {
      const end = Math.max(valueStart, cursor.taken);
      siblings.push(makeAttribute(name, start, { kind: "invalid", file, start: valueStart, end }));
      throw thrown;
    }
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
    const items: Item[] = [];
    cursor.deepen();
    let isClosed = false;
    if (cursor.type === "Newline") isClosed = this.items(items, "CloseBrace");
    else this.oneLine(items);
    cursor.depth--;
    if (!isClosed) cursor.close("CloseBrace", true, opened, '"}"');
    const end = cursor.taken;
    const comments = attachComments(cursor.unclaimed, items, opened, end, "brackets");
    if (comments) annotate(items, comments);
    const own = comments?.own;
    const body: Body = { kind: "body", file, start: opened, end, items: compact(items), endComments: own?.end };
    const after = own?.after;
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

  private oneLine(items: Item[]): void {
    const { cursor } = this;
    if (cursor.at("CloseBrace") || cursor.at("End")) return;
    const { start } = cursor;
    const name = cursor.identifier("an attribute", ONE_LINE_BLOCK);
    cursor.expect("Assign", '"="', ONE_LINE_BLOCK);
    items.push(makeAttribute(name, start, expression(cursor)));
    if (!cursor.at("CloseBrace") && !cursor.at("End")) cursor.unexpected('"}"', ONE_LINE_BLOCK);
  }

  private findDuplicates(items: readonly Item[]): void {
    const { length } = items;
    const seen = length > FEW_ITEMS ? new Map<string, Item>() : undefined;
    for (let index = seen ? 0 : 1; index < length; index++) {
      const item = items[index] as Item;
      if (item.kind !== "attribute") continue;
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

function makeAttribute(name: string, start: number, value: Expression): Attribute {
  return { kind: "attribute", file: value.file, start, end: value.end, name, expression: value, comments: undefined };
}

/** A block may have a comment after each of its braces. The second then joins those at the end of its body. */
function annotate(items: readonly Item[], attached: InnerComments | undefined): void {
  attached?.items.forEach((comments, index) => {
    const item = items[index];
    if (!item || !comments) return;
    item.comments =
      item.comments?.after && comments.after
        ? { before: comments.before, after: item.comments.after, end: joinComments(comments.after) }
        : foldComments(comments, item.comments);
  });
}
