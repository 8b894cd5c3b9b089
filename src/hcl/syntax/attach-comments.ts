import { joinComments, type Comment, type Comments } from "../../text/comments.js";
import { countWhile, type Span } from "../../text/source.js";
import type { InnerComments } from "./ast.js";

/**
 * Shares out the `#` comments that lie between `start` and `end` and outside `items`. One on the line where an item
 * ends is that item's, and one on the line of the opening bracket is the whole's. The rest go to the next item.
 * At the top of a file, only the lines directly above an item do.
 */
export function attachComments(
  all: readonly Comment[],
  items: readonly Span[],
  start: number,
  end: number,
  place: "file" | "brackets",
): InnerComments | undefined {
  if ((all[all.length - 1]?.start ?? -1) < start) return undefined;
  let next = countWhile(all, (comment) => comment.start < start);
  if ((all[next]?.start ?? end) >= end) return undefined;

  const attached: (Comments | undefined)[] = [];
  let own: Comments | undefined;
  let previousEnd = start;
  for (let index = 0; index <= items.length; index++) {
    const item = items[index];
    const gap: Comment[] = [];
    while ((all[next]?.start ?? end) < previousEnd) next++;
    for (let comment = all[next]; comment && comment.start < (item?.start ?? end); comment = all[++next])
      gap.push(comment);
    if (gap.length > 0) {
      const lines = gap.filter(isHash);
      const opensFile = place === "file" && index === 0;
      const after =
        !opensFile && lines[0] && lineBreaks(lines[0], previousEnd, lines[0].start) === 0 ? lines.shift() : undefined;
      if (after && index === 0) own = { after };
      else if (after) attached[index - 1] = { before: attached[index - 1]?.before, after };
      const before = joinComments(place === "file" && item ? directlyAbove(item, gap, lines) : lines);
      if (before && item) attached[index] = { before };
      else if (before) own = { ...own, end: before };
    }
    previousEnd = item?.end ?? end;
  }
  return own || attached.length > 0 ? { items: attached, own } : undefined;
}

function isHash(comment: Comment): boolean {
  return comment.text.startsWith("#");
}

function lineBreaks({ file }: Span, start: number, end: number): number {
  return file.text.slice(start, end).split("\n", 3).length - 1;
}

function directlyAbove(item: Span, gap: readonly Comment[], wanted: readonly Comment[]): Comment[] {
  let top = item.start;
  for (const comment of gap.toReversed()) {
    if (lineBreaks(item, comment.end, top) > 1) break;
    top = comment.start;
  }
  return wanted.filter((comment) => comment.start >= top);
}
