/** Something that keeps the facts that were worked out about it, and takes them along when it goes. */
export interface Remembering {
  facts: unknown[] | undefined;
}

let slots = 0;

/** Works a fact out once, so that asking for it at every step stays linear. A `WeakMap` would slow the collector. */
export function memoized<Owner extends Remembering, Extra, Fact>(
  compute: (owner: Owner, extra: Extra) => Fact,
): (owner: Owner, ...extra: unknown extends Extra ? [] : [Extra]) => Fact {
  const slot = slots++;
  return (owner: Owner, extra?: Extra) => ((owner.facts ??= [])[slot] ??= compute(owner, extra as Extra)) as Fact;
}
