const MOST_WORDS = 5;
const FILLERS: ReadonlySet<string> = new Set(["a", "an", "the", "sudo"]);

/** An identifier made of the first words of a text. Empty if it has none. */
export function slug(text: string): string {
  const plain = text.slice(0, 200).replace(/\$\{\{.*?\}\}/g, " ");
  const words = (plain.toLowerCase().match(/[a-z0-9]+/g) ?? []).filter((word) => !FILLERS.has(word));
  return words
    .slice(0, MOST_WORDS)
    .join("_")
    .replace(/^[\d_]+/, "")
    .replace(/_(and|for|to|with|from|in|on|of|if)$/, "");
}

/** Hands out names that differ from each other, and from those in use, by more than letter case. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counters = new Map<string, number>();

  constructor(inUse: Iterable<string>) {
    this.#taken = new Set(Array.from(inUse, (name) => name.toLowerCase()));
  }

  /** The first of these that is free, or else the very first with a number. */
  take(wanted: string, alternatives: readonly string[] = [], separator = "_"): string {
    let name = [wanted, ...alternatives].find((candidate) => !this.#taken.has(candidate.toLowerCase()));
    while (name === undefined || this.#taken.has(name.toLowerCase())) {
      const number = (this.#counters.get(wanted) ?? 1) + 1;
      this.#counters.set(wanted, number);
      name = `${wanted}${separator}${number}`;
    }
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
