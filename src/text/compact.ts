const NONE: readonly never[] = [];

/**
 * A copy for a tree that lives as long as the run. An array that grew by `push` has room for 17. And of literals, the
 * engine learns that they last, and stops moving them about.
 */
export function compact<T>(items: readonly T[]): readonly T[] {
  switch (items.length) {
    case 0:
      return NONE;
    case 1:
      return [items[0] as T];
    case 2:
      return [items[0] as T, items[1] as T];
    case 3:
      return [items[0] as T, items[1] as T, items[2] as T];
    case 4:
      return [items[0] as T, items[1] as T, items[2] as T, items[3] as T];
    default:
      return items.slice();
  }
}
