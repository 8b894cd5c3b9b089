import type { Mark, Value } from "./value.js";
import { withProvenance } from "./provenance.js";

/** On an unknown value whose mere presence has an effect, so that it is never optimised away. */
export const PINNED = "pinned";
/** On all that is computed from an expression with an error, so that one mistake gets one message. */
export const FAILED = "failed";

type Marks = readonly Mark[] | undefined;
const NO_MARKS: readonly Mark[] = [];

/** Of two marks of one name, the first is kept. */
export function unite(a: Marks, b: Marks): Marks {
  return a && b ? uniteBoth(a, b) : (a ?? b);
}

function uniteBoth(a: readonly Mark[], b: readonly Mark[]): readonly Mark[] {
  const added = b.filter((mark) => !a.some(({ name }) => name === mark.name));
  return added.length > 0 ? [...a, ...added] : a;
}

/** The marks on a value and on all that lies within it. */
export function marksOf(value: Value): Marks {
  return "innerMarks" in value ? unite(value.marks, value.innerMarks) : value.marks;
}

export function marksOfAll(values: Iterable<Value>): Marks {
  let marks: Marks;
  for (const value of values) marks = unite(marks, marksOf(value));
  return marks;
}

export function withMarks<T extends Value>(value: T, marks: Marks): T {
  const all = unite(value.marks, marks);
  if (all === value.marks) return value;
  return withProvenance(value, value.span, value.site, value.keySpan, value.comments, all);
}

export function hasMark(value: Value, name: string): boolean {
  for (const mark of marksOf(value) ?? NO_MARKS) if (mark.name === name) return true;
  return false;
}

export function hasFailed(value: Value): boolean {
  return (value.marks !== undefined || "innerMarks" in value) && hasMark(value, FAILED);
}
