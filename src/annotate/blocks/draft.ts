import { entriesOf, isNull, itemsOf, type Entry, type List, type Mapping, type Node } from "../../document/tree.js";
import { foldComments, type Comments } from "../../text/comments.js";
import { definedTwice } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import type { Session } from "../session.js";

/** Holds the place, among the parts of a key, of what its inner draft will give. */
const FROM_INNER: readonly Entry[] = [];

/** A mapping in the making. Several blocks can each add a part to one key, as `env { }` and `step { }` do. */
export class Draft {
  private readonly entries = new Map<string, Entry>();
  private parts: Map<string, (List | Mapping)[]> | undefined;
  private inners: Map<string, Draft> | undefined;
  private incomplete: Set<string> | undefined;
  private extra: Mapping | undefined;

  constructor(
    private readonly session: Session,
    /** In a block with `from`, a null stays, to remove what is inherited. */
    readonly keepsNulls: boolean,
  ) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  add(entry: Entry): void {
    const first = this.entries.get(entry.key);
    if (!first) this.entries.set(entry.key, entry);
    else if (this.parts?.has(entry.key) && entry.value.kind !== "scalar")
      this.addPart(entry.key, entry.keySpan, entry.value);
    else if (!first.unchecked && !entry.unchecked) this.reportTwice(entry.key, entry.keySpan, first);
  }

  /** An attribute that is null is left out. */
  addAttribute(key: string, keySpan: Span, value: Node): void {
    if (this.keepsNulls || !isNull(value)) this.add({ key, keySpan, value });
  }

  addPart(key: string, keySpan: Span, part: List | Mapping): void {
    const first = this.entries.get(key);
    if (first && first.value.kind !== part.kind)
      return first.unchecked ? undefined : this.reportTwice(key, keySpan, first);
    if (!first) this.entries.set(key, { key, keySpan, value: part });
    this.parts ??= new Map();
    const parts = this.parts.get(key) ?? (first && first.value.kind !== "scalar" ? [first.value] : []);
    parts.push(part);
    this.parts.set(key, parts);
  }

  /** The mapping at `key`, to add members to. */
  inner(key: string, keySpan: Span): Draft {
    let draft = (this.inners ??= new Map<string, Draft>()).get(key);
    if (!draft) {
      this.inners.set(key, (draft = new Draft(this.session, this.keepsNulls)));
      this.addPart(key, keySpan, { kind: "mapping", entries: FROM_INNER, span: keySpan, site: keySpan });
    }
    return draft;
  }

  addItems(key: string, keySpan: Span, items: readonly Node[], comments?: Comments): void {
    this.addPart(key, keySpan, { kind: "list", items, span: keySpan, site: keySpan, comments });
  }

  /** A part had an error. If no other is left, validation is not to call the key empty. */
  markIncomplete(key: string): void {
    (this.incomplete ??= new Set()).add(key);
  }

  addExtra(extra: Mapping): void {
    this.extra = extra;
  }

  finish(span: Span, comments: Comments | undefined, instance?: string): Mapping {
    for (const [key, parts] of this.parts ?? []) {
      const entry = this.entries.get(key);
      if (!entry) continue;
      const value = this.joined(parts, entry);
      const isEmpty = itemsOf(value).length + entriesOf(value).length === 0;
      this.entries.set(key, { key, keySpan: entry.keySpan, value, unchecked: isEmpty && this.incomplete?.has(key) });
    }
    const entries = this.extra ? this.withExtra(this.entries.values(), this.extra) : [...this.entries.values()];
    return { kind: "mapping", entries, span, site: span, comments, instance };
  }

  private joined(parts: readonly (List | Mapping)[], { key, value: first }: Entry): Node {
    const comments = parts.reduce<Comments | undefined>((all, part) => foldComments(all, part.comments), undefined);
    if (first.kind === "list")
      return { ...first, comments, items: parts.flatMap((part) => (part.kind === "list" ? part.items : [])) };
    const members = new Draft(this.session, true);
    const added = this.inners?.get(key)?.finish(first.span, comments);
    if (added && parts.length === 1) return added;
    for (const part of parts) {
      for (const entry of entriesOf(entriesOf(part) === FROM_INNER ? added : part)) members.add(entry);
    }
    return members.finish(first.span, comments);
  }

  /** Mappings are merged, so that `extra` can add an event or a permission beside the others. */
  private withExtra(own: Iterable<Entry>, extra: Mapping): Entry[] {
    const entries = new Map(Array.from(own, (entry) => [entry.key, entry]));
    extra.entries.forEach((added, index) => {
      const first = entries.get(added.key);
      const value =
        index === 0 && extra.comments
          ? { ...added.value, comments: foldComments(extra.comments, added.value.comments) }
          : added.value;
      if (!first) entries.set(added.key, { ...added, value, unchecked: true });
      else if (value.kind !== "mapping" || (first.value.kind !== "mapping" && !isNull(first.value)))
        this.reportTwice(added.key, added.keySpan, first);
      else {
        const merged = this.withExtra(first.value.kind === "mapping" ? first.value.entries : [], value);
        entries.set(first.key, { ...first, value: { ...first.value, kind: "mapping", entries: merged } });
      }
    });
    return [...entries.values()];
  }

  private reportTwice(key: string, again: Span, first: Entry): void {
    this.session.report(definedTwice(quote(key), again, first.keySpan));
  }
}
