import { headOf, type Item } from "../hcl/syntax/ast.js";
import type { Value } from "../hcl/values/value.js";
import { definedTwice, type Problem } from "../text/diagnostic.js";
import { quote } from "../text/wording.js";

/** A declaration, and what its evaluation has learnt. One table holds both, as looking into a large one is slow. */
export interface Declaration<T> {
  readonly item: T;
  value: Value | undefined;
  isUsed: boolean;
}

/** The blocks of one type by their labels, or the locals by their names. */
export class Declared<T extends Item> {
  readonly byName = new Map<string, Declaration<T>>();

  constructor(private readonly type: string) {}

  /** False, with a problem, if the name is taken. */
  add(name: string, item: T, problems: Problem[]): boolean {
    const first = this.byName.get(name);
    if (first) problems.push(definedTwice(`The ${this.type} ${quote(name)}`, headOf(item), headOf(first.item)));
    else this.byName.set(name, { item, value: undefined, isUsed: false });
    return !first;
  }

  get(name: string): T | undefined {
    return this.byName.get(name)?.item;
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  items(): T[] {
    return Array.from(this.byName.values(), ({ item }) => item);
  }
}
