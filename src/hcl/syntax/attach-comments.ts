import type { Comment, Comments } from "../../text/comments.js";
import type { Span } from "../../text/source.js";
import type { InnerComments } from "./ast.js";

/**
 * Takes the comments between `start` and `end` out of `unclaimed`, and shares out the `#` ones that are outside `items`.
 * One on the line where an item ends is that item's, and one on the line of the opening bracket is the whole's. The
 * rest go to the next item. At the top of a file, only the lines directly above an item do.
 */
export function attachComments(
  unclaimed: Comment[],
  items: readonly Span[],
  start: number,
  end: number,
  place: "file" | "brackets",
): InnerComments | undefined {
  let first = unclaimed.length;
  while (first > 0 && (unclaimed[first - 1] as Comment).start >= start) first--;
  if (first === unclaimed.length) return undefined;
  // The cursor looks ahead, and may have passed some that follow the closing bracket.
  const inside = unclaimed.splice(first, firstFrom(unclaimed, end, first) - first);
  return shareOut(inside, items, start, place);
}

function shareOut(
  all: readonly Comment[],
  items: readonly Span[],
  start: number,
  place: "file" | "brackets",
): InnerComments | undefined {
  const ofItems: (Comments | undefined)[] = [];
  let own: Comments | undefined;
  for (let index = 0, next = 0; next < all.length; next++) {
    while (index < items.length && (items[index] as Span).end <= (all[next] as Comment).start) index++;
    const item = index < items.length ? items[index] : undefined;
    const gap = all.slice(next, item && firstFrom(all, item.start, next));
    if (gap.length === 0) continue;
    next += gap.length - 1;

    const gapStart = index === 0 ? start : (items[index - 1] as Span).end;
    const lines = gap.filter(isHash);
    const mayBeBeside = lines.length > 0 && (place !== "file" || index > 0);
    const after =
      mayBeBeside && !lineBreaks(lines[0] as Comment, gapStart, (lines[0] as Comment).start)
        ? lines.shift()
        : undefined;
    const above = place === "file" && item ? directlyAbove(item, gap, lines) : lines;
    const before = above.length > 0 ? above : undefined;
    if (after && index === 0) own = { after };
    else if (after) ofItems[index - 1] = { before: ofItems[index - 1]?.before, after };
    if (before && item) ofItems[index] = { before };
    else if (before) own = { ...own, end: before };
  }
  return own || ofItems.length > 0 ? { items: ofItems, own } : undefined;
}

/** The index of the first comment from `least` on that starts at or after `offset`. */
function firstFrom(all: readonly Comment[], offset: number, least: number): number {
  let index = least;
  while (index < all.length && (all[index] as Comment).start < offset) index++;
  return index;
}

function isHash(comment: Comment): boolean {
  return comment.text.startsWith("#");
}

/** How many there are from `start` to `end`, up to two. */
function lineBreaks({ file }: Span, start: number, end: number): number {
  const between = file.text.slice(start, end);
  const first = between.indexOf("\n");
  return first < 0 ? 0 : between.includes("\n", first + 1) ? 2 : 1;
}

function directlyAbove(item: Span, gap: readonly Comment[], wanted: readonly Comment[]): Comment[] {
  let top = item.start;
  for (const comment of gap.toReversed()) {
    if (lineBreaks(item, comment.end, top) > 1) break;
    top = comment.start;
  }
  return wanted.filter((comment) => comment.start >= top);
}
