import { structuredPatch } from "diff";
import { unixLineEnds } from "../text/files.js";
import { shorten } from "../text/wording.js";
import type { FileState } from "../workspace/file-state.js";
import type { Colour, Paint } from "./colour.js";
import { harmlessLine } from "./harmless.js";

/** A diff takes time in the square of its size. Past this, the whole file is shown as replaced. */
const MOST_EDITS = 2_000;
const LONGEST_LINE = 1_000;
const COLOURS: Readonly<Record<string, Colour>> = { "+": "green", "-": "red", "@": "cyan" };

/** The lines of a unified diff from the file as it is to the file as it should be, safe to print. */
export function diffLines({ path, before, after }: FileState): string[] {
  return [
    `--- ${before === undefined ? "/dev/null" : `a/${path}`}`,
    `+++ ${after === undefined ? "/dev/null" : `b/${path}`}`,
    ...hunks(unixLineEnds(before ?? ""), unixLineEnds(after ?? "")),
  ].map((line) => harmlessLine(shorten(line, LONGEST_LINE)));
}

export function paintDiff(lines: readonly string[], paint: Paint): string[] {
  return lines.map((line, index) => {
    const colour = index < 2 ? "bold" : COLOURS[line.charAt(0)];
    return colour ? paint(colour, line) : line;
  });
}

export function firstChangedLine({ before = "", after = "" }: FileState): number {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const index = old.findIndex((line, at) => line !== fresh[at]);
  return Math.max(1, index < 0 ? old.length : index + 1);
}

function hunks(before: string, after: string): string[] {
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = before && after ? structuredPatch("", "", before, after, "", "", options) : undefined;
  if (patch) {
    return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ]);
  }
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const extent = ({ length }: string[]): string => `${Math.min(1, length)},${length}`;
  return [
    `@@ -${extent(old)} +${extent(fresh)} @@`,
    ...old.map((line) => `-${line}`),
    ...fresh.map((line) => `+${line}`),
  ];
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}
