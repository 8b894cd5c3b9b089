import { count } from "../text/wording.js";
import { drifted, type FileState } from "../workspace/file-state.js";
import { harmlessLine } from "./harmless.js";

const DONE = { changed: "updated", missing: "created", stale: "deleted", unchanged: "kept" } as const;

export function upToDate(files: readonly FileState[]): string {
  return `${count(files.length, "generated file")} ${files.length === 1 ? "is" : "are"} up to date.`;
}

export function outOfDate(files: readonly FileState[]): string {
  return `${count(files.length, "generated file")} ${files.length === 1 ? "is" : "are"} out of date`;
}

/** What writing these files did, a line for each. */
export function renderWritten(files: readonly FileState[]): string {
  const lines = drifted(files).map(({ path, status }) => `${DONE[status]} ${harmlessLine(path)}`);
  return [...lines, upToDate(files.filter(({ status }) => status !== "stale"))].join("\n");
}
