import type { Node } from "../document/tree.js";
import type { Shape } from "../github/shape.js";
import type { Comments } from "../text/comments.js";
import type { Span } from "../text/source.js";

// The HCL that is to be written, before it is text.

export interface Layout {
  readonly comments?: Comments;
  /** Whether a blank line goes above it. */
  readonly spaced?: boolean;
}

export interface Attribute extends Layout {
  readonly kind: "attribute";
  readonly name: string;
  /** A YAML value, or HCL that is ready. */
  readonly value: Node | string;
  /** Absent for what GitHub's schema does not know. */
  readonly shape?: Shape;
}

export interface Block extends Layout {
  readonly kind: "block";
  readonly type: string;
  readonly label?: string;
  readonly items: readonly Item[];
}

export type Item = Attribute | Block;

/** The layout that the YAML's author gave a value, whose key or dash is at `head`. */
export function layoutOf({ comments }: Node, head: Span): Layout {
  return { comments, spaced: followsBlankLine(comments?.before?.[0] ?? head) };
}

export function followsBlankLine({ file, start }: Span): boolean {
  const line = file.lineOf(start);
  const lineStart = file.lineStart(line);
  const opensLine = start - lineStart < 200 && /^[\s-]*$/.test(file.text.slice(lineStart, start));
  return line > 1 && opensLine && file.lineText(line - 1).trim() === "";
}
