/** A `${{ }}` inside a string. */
export interface Embedded {
  /** The offset of `${{`. */
  readonly start: number;
  /** The offset after `}}`. */
  readonly end: number;
  /** What stands between the braces, untrimmed. */
  readonly text: string;
}

export const OPEN = "${{";

/** Finds expressions as the runner does: every `${{` opens one, and `}}` inside quotes does not close it. */
export function findEmbedded(value: string): { expressions: Embedded[]; unclosedAt?: number } {
  const expressions: Embedded[] = [];
  for (let start = value.indexOf(OPEN); start >= 0;) {
    let at = start + OPEN.length;
    for (let quoted = false; at < value.length && (quoted || !value.startsWith("}}", at)); at++) {
      if (value[at] === "'") quoted = !quoted;
    }
    if (at >= value.length) return { expressions, unclosedAt: start };
    expressions.push({ start, end: at + 2, text: value.slice(start + OPEN.length, at) });
    start = value.indexOf(OPEN, at + 2);
  }
  return { expressions };
}

export function stringLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `text` as fixed text in the first argument of `format()`. */
export function escapeBraces(text: string): string {
  return text.replace(/[{}]/g, "$&$&");
}
