import { stringOf, type Document, type Entry, type Node } from "../document/tree.js";
import { OPEN } from "../github/embedded.js";
import { rootShape, type Shape } from "../github/shape.js";
import type { Span } from "../text/source.js";

const NONE: readonly Place[] = [];

/** A node at one position in one document. A shared node has many. Unchecked and unknown entries have none. */
export class Place {
  children = NONE;
  facts: unknown[] | undefined;
  /** The enclosing job, or an action's `runs`. */
  readonly job: Place | undefined;
  readonly step: Place | undefined;
  /** Whether this is a string with a `${{` in it. */
  readonly dynamic: boolean;

  constructor(
    readonly node: Node,
    readonly shape: Shape,
    readonly parent: Place | undefined,
    readonly entry: Entry | undefined,
    /** Its position among all places of the document, parents first. */
    readonly order: number,
  ) {
    const { name } = shape;
    this.job = name === "job" || name === "runs-strict" ? this : parent?.job;
    this.step = name === "steps-item" || name === "composite-step" ? this : parent?.step;
    this.dynamic = stringOf(node)?.includes(OPEN) ?? false;
  }

  /** Its own key, or for an item that of its list. */
  get key(): string {
    return this.entry?.key ?? this.parent?.key ?? "";
  }

  /** Where a problem with the value as a whole is shown. */
  get head(): Span {
    return this.entry?.keySpan ?? this.node.span;
  }

  /** The value as GitHub reads a string, unless it is only known at run time. */
  get text(): string | undefined {
    const { node } = this;
    return node.kind === "scalar" && node.value !== null && !this.dynamic ? String(node.value) : undefined;
  }

  /** A list's items. A lone scalar counts as a list of one. */
  get items(): readonly Place[] {
    if (this.node.kind === "scalar") return this.node.value === null ? NONE : [this];
    return this.node.kind === "list" ? this.children : NONE;
  }

  get members(): readonly Place[] {
    return this.node.kind === "mapping" ? this.children : NONE;
  }

  get instance(): string | undefined {
    return (this.node.kind === "mapping" ? this.node.instance : undefined) ?? this.parent?.instance;
  }

  at(key: string): Place | undefined {
    for (const member of this.children) if (member.entry?.key === key) return member;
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
    for (const entry of node.entries) {
      const inner = entry.unchecked ? undefined : shape.at(entry.key);
      if (inner) children.push(add(new Place(entry.value, inner, parent, entry, all.length), all));
    }
  }
  parent.children = children;
}

function add(place: Place, all: Place[]): Place {
  all.push(place);
  addChildren(place, all);
  return place;
}
