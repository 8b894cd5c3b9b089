import { problemOf } from "../text/diagnostic.js";

/** For looking at files that are probably not ours: one that cannot be read is passed over. */
export function unlessRefused<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (thrown) {
    problemOf(thrown);
    return undefined;
  }
}
