import type { Document, Entry, Node, Scalar } from "../document/tree.js";
import { OPEN } from "../github/embedded.js";
import { rootShape, type Shape } from "../github/shape.js";
import type { Span } from "../text/source.js";

const NONE: readonly Place[] = [];

/** A node at one position in one document. A shared node has many. Unchecked and unknown entries have none. */
export class Place {
  // Declared and not defined, so that the constructor sets each field once: there is a place for every value.
  declare readonly node: Node;
  /** Copied from the node. Nodes come in many layouts, which makes reading them slow. */
  declare readonly kind: Node["kind"];
  /** Undefined unless it is a scalar. */
  declare readonly value: Scalar["value"] | undefined;
  /** Whether this is a string with a `${{` in it. */
  declare readonly dynamic: boolean;
  declare readonly shape: Shape;
  declare readonly parent: Place | undefined;
  declare readonly entry: Entry | undefined;
  /** Its own key, or for an item that of its list. */
  declare readonly key: string;
  /** Its position among all places of the document, parents first. */
  declare readonly order: number;
  /** The enclosing job, or an action's `runs`. */
  declare readonly job: Place | undefined;
  declare readonly step: Place | undefined;
  declare children: readonly Place[];
  declare facts: unknown[] | undefined;

  constructor(node: Node, shape: Shape, parent: Place | undefined, entry: Entry | undefined, order: number) {
    const { kind } = node;
    const value = kind === "scalar" ? node.value : undefined;
    const { name } = shape;
    this.node = node;
    this.kind = kind;
    this.value = value;
    this.dynamic = typeof value === "string" && value.includes(OPEN);
    this.shape = shape;
    this.parent = parent;
    this.entry = entry;
    this.key = entry?.key ?? parent?.key ?? "";
    this.order = order;
    this.job = name === "job" || name === "runs-strict" ? this : parent?.job;
    this.step = name === "steps-item" || name === "composite-step" ? this : parent?.step;
    this.children = NONE;
    this.facts = undefined;
  }

  /** Where a problem with the value as a whole is shown. */
  get head(): Span {
    return this.entry?.keySpan ?? this.node.span;
  }

  /** The value as GitHub reads a string, unless it is only known at run time. */
  get text(): string | undefined {
    return this.value === undefined || this.value === null || this.dynamic ? undefined : String(this.value);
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
    for (let index = 0; index < children.length; index++) if (children[index]?.key === key) return children[index];
    return undefined;
  }
}

/** Every place of a document, parents first. */
export function placesOf({ kind, root }: Document): [Place, ...Place[]] {
  const top = new Place(root, rootShape(kind), undefined, undefined, 0);
  const all: [Place, ...Place[]] = [top];
  addChildren(top, all);
  return all;
}

function addChildren(parent: Place, all: Place[]): void {
  const { node, shape } = parent;
  if (node.kind === "scalar") return;
  const children: Place[] = [];
  if (node.kind === "list") {
    const { item } = shape;
    if (item)
      for (const value of node.items) children.push(add(new Place(value, item, parent, undefined, all.length), all));
  } else {
    for (let index = 0; index < node.entries.length; index++) {
      const entry = node.entries[index] as Entry;
      const inner = entry.unchecked ? undefined : shape.at(entry.key);
      if (inner) children.push(add(new Place(entry.value, inner, parent, entry, all.length), all));
    }
  }
  parent.children = children;
}

function add(place: Place, all: Place[]): Place {
  all.push(place);
  if (place.kind !== "scalar") addChildren(place, all);
  return place;
}
