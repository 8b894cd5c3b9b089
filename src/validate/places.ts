import type { Document, Entry, Node, Scalar } from "../document/tree.js";
import { OPEN } from "../github/embedded.js";
import { rootShape, type Shape } from "../github/shape.js";
import type { Span } from "../text/source.js";

const NONE: readonly Place[] = [];

/** A node at one position in one document. A shared node has many. Unchecked and unknown entries have none. */
export class Place {
  /** Copied from the node. Nodes come in many layouts, which makes reading them slow. */
  readonly kind: Node["kind"];
  /** Undefined unless it is a scalar. */
  readonly value: Scalar["value"] | undefined;
  /** Whether this is a string with a `${{` in it. */
  readonly dynamic: boolean;
  /** The value as GitHub reads a string, unless it is only known at run time. */
  readonly text: string | undefined;
  /** Its own key, or for an item that of its list. */
  readonly key: string;
  /** Its position among all places of the document, parents first. */
  readonly order: number;
  /** The enclosing job, or an action's `runs`. */
  readonly job: Place | undefined;
  readonly step: Place | undefined;
  readonly children: readonly Place[] = NONE;
  /** Whether an entry has no place, or an expression in its key. */
  hasOddKeys = false;
  facts: unknown[] | undefined = undefined;

  /** Makes the places below it too, and adds them all to `all`. */
  constructor(
    readonly node: Node,
    readonly shape: Shape,
    readonly parent: Place | undefined,
    readonly entry: Entry | undefined,
    all: Place[],
  ) {
    const { kind } = node;
    const value = kind === "scalar" ? node.value : undefined;
    const isString = typeof value === "string";
    const dynamic = isString && value.includes(OPEN);
    const { role } = shape;
    this.kind = kind;
    this.value = value;
    this.dynamic = dynamic;
    this.text = isString ? (dynamic ? undefined : value) : (value ?? undefined)?.toString();
    this.key = entry ? entry.key : (parent?.key ?? "");
    this.order = all.push(this) - 1;
    this.job = role === "job" ? this : parent?.job;
    this.step = role === "step" ? this : parent?.step;
    if (kind === "mapping") this.children = membersOf(this, node.entries, all);
    else if (kind === "list") this.children = itemsOf(this, node.items, all);
  }

  /** Where a problem with the value as a whole is shown. */
  get head(): Span {
    return this.entry?.keySpan ?? this.node.span;
  }

  /** A list's items. A lone scalar counts as a list of one. */
  get items(): readonly Place[] {
    if (this.kind === "scalar") return this.value === null ? NONE : [this];
    return this.kind === "list" ? this.children : NONE;
  }

  get members(): readonly Place[] {
    return this.kind === "mapping" ? this.children : NONE;
  }

  get instance(): string | undefined {
    return (this.node.kind === "mapping" ? this.node.instance : undefined) ?? this.parent?.instance;
  }

  at(key: string): Place | undefined {
    if (this.kind !== "mapping") return undefined;
    const { children } = this;
    for (let index = 0, { length } = children; index < length; index++) {
      const member = children[index] as Place;
      if (member.key === key) return member;
    }
    return undefined;
  }
}

/** Every place of a document, parents first. */
export function placesOf({ kind, root }: Document): [Place, ...Place[]] {
  const all: Place[] = [];
  new Place(root, rootShape(kind), undefined, undefined, all);
  return all as [Place, ...Place[]];
}

function itemsOf(list: Place, items: readonly Node[], all: Place[]): readonly Place[] {
  const { item: shape } = list.shape;
  return shape ? items.map((item) => new Place(item, shape, list, undefined, all)) : NONE;
}

function membersOf(mapping: Place, entries: readonly Entry[], all: Place[]): readonly Place[] {
  const { shape } = mapping;
  const { loose } = shape;
  const { length } = entries;
  const members = new Array<Place>(length);
  let count = 0;
  for (let index = 0; index < length; index++) {
    const entry = entries[index] as Entry;
    const inner = entry.unchecked ? undefined : shape.at(entry.key);
    if (inner) members[count++] = new Place(entry.value, inner, mapping, entry, all);
    if (!inner || (inner === loose && entry.key.includes(OPEN))) mapping.hasOddKeys = true;
  }
  if (count < length) members.length = count;
  return members;
}
