import { entriesOf, isNull, list, mapping, scalar, type Entry, type Mapping, type Node } from "../../document/tree.js";
import { foldComments, type Comments } from "../../text/comments.js";
import { compact } from "../../text/compact.js";
import { definedTwice } from "../../text/diagnostic.js";
import { SourceFile, type Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import type { Session } from "../session.js";

/** Up to this many entries, looking through them is quicker than keeping a map. */
const FEW_ENTRIES = 16;
const NOWHERE = new SourceFile("", "").span(0, 0);
/** Holds the place of a collected value until `finish`. */
const UNSETTLED = scalar(null, NOWHERE, NOWHERE);

/** A key whose value is collected from several places: the members of a mapping, or the items of a list. */
interface Collected {
  readonly position: number;
  readonly members: Draft | undefined;
  readonly items: Node[] | undefined;
  comments: Comments | undefined;
  isIncomplete: boolean;
  readonly previous: Collected | undefined;
}

/** A mapping in the making. Several blocks can each add a part to one key, as `env { }` and `step { }` do. */
export class Draft {
  private entries: Entry[] = [];
  private positions: Map<string, number> | undefined = undefined;
  /** The last of a chain. */
  private collected: Collected | undefined = undefined;
  private extra: Mapping | undefined = undefined;

  constructor(
    private readonly session: Session,
    /** In a block with `from`, a null stays, to remove what is inherited. */
    readonly keepsNulls: boolean,
  ) {}

  has(key: string): boolean {
    return this.positionOf(key) >= 0;
  }

  add(entry: Entry): void {
    // A list that starts empty takes room for 17 with its first item.
    if (this.entries.length === 0) return void (this.entries = [entry]);
    const position = this.positionOf(entry.key);
    if (position < 0) return this.append(entry);
    const collected = this.collectedAt(position);
    if (!collected || !absorb(collected, entry.value)) this.reportTwice(entry, position);
  }

  /** An attribute that is null is left out. */
  addAttribute(key: string, keySpan: Span, value: Node): void {
    if (this.keepsNulls || !isNull(value)) this.add({ key, keySpan, value });
  }

  /** The mapping at `key`, to add members to. */
  inner(key: string, keySpan: Span, comments?: Comments): Draft {
    return this.collect(key, keySpan, "mapping", comments)?.members ?? new Draft(this.session, false);
  }

  addItems(key: string, keySpan: Span, items: readonly Node[], comments?: Comments): void {
    const all = this.collect(key, keySpan, "list", comments)?.items;
    for (let index = 0; index < items.length; index++) all?.push(items[index] as Node);
  }

  /** A part had an error. If no other is left, validation is not to call the key empty. */
  markIncomplete(key: string): void {
    const collected = this.collectedAt(this.positionOf(key));
    if (collected) collected.isIncomplete = true;
  }

  addExtra(extra: Mapping): void {
    this.extra = extra;
  }

  finish(span: Span, comments: Comments | undefined, instance?: string): Mapping {
    for (let collected = this.collected; collected; collected = collected.previous) this.settle(collected);
    const own = this.entries.length > 1 ? compact(this.entries) : this.entries;
    const entries = this.extra ? this.withExtra(own, this.extra) : own;
    return mapping(entries, span, span, comments, instance);
  }

  private settle({ position, members, items, comments, isIncomplete }: Collected): void {
    const { key, keySpan } = this.entries[position] as Entry;
    const value = members?.finish(keySpan, comments) ?? list(items ?? [], keySpan, keySpan, comments);
    const unchecked = isIncomplete && (items?.length ?? 0) + entriesOf(value).length === 0;
    this.entries[position] = unchecked ? { key, keySpan, value, unchecked } : { key, keySpan, value };
  }

  private positionOf(key: string): number {
    const { entries, positions } = this;
    if (positions) return positions.get(key) ?? -1;
    let position = entries.length - 1;
    while (position >= 0 && (entries[position] as Entry).key !== key) position--;
    return position;
  }

  private append(entry: Entry): void {
    const count = this.entries.push(entry);
    if (this.positions) this.positions.set(entry.key, count - 1);
    else if (count > FEW_ENTRIES) this.positions = new Map(this.entries.map(({ key }, position) => [key, position]));
  }

  private collectedAt(position: number): Collected | undefined {
    let { collected } = this;
    while (collected && collected.position !== position) collected = collected.previous;
    return collected;
  }

  /** Undefined if the key holds something of another kind. */
  private collect(
    key: string,
    keySpan: Span,
    kind: "mapping" | "list",
    comments: Comments | undefined,
  ): Collected | undefined {
    const found = this.positionOf(key);
    let collected = found < 0 ? undefined : this.collectedAt(found);
    if (!collected) {
      const members = kind === "mapping" ? new Draft(this.session, this.keepsNulls) : undefined;
      const position = found < 0 ? this.entries.length : found;
      const items = members ? undefined : [];
      collected = { position, members, items, comments: undefined, isIncomplete: false, previous: this.collected };
      if (found < 0) this.append({ key, keySpan, value: UNSETTLED });
      else if (!absorb(collected, (this.entries[found] as Entry).value))
        return void this.reportTwice({ key, keySpan }, found);
      this.collected = collected;
    }
    if ((kind === "list") !== !collected.members) return void this.reportTwice({ key, keySpan }, found);
    if (comments) collected.comments = foldComments(collected.comments, comments);
    return collected;
  }

  /** Mappings are merged, so that `extra` can add an event or a permission beside the others. */
  private withExtra(own: readonly Entry[], extra: Mapping): Entry[] {
    const entries = new Map(own.map((entry) => [entry.key, entry]));
    extra.entries.forEach((added, index) => {
      const first = entries.get(added.key);
      const value =
        index === 0 && extra.comments
          ? { ...added.value, comments: foldComments(extra.comments, added.value.comments) }
          : added.value;
      if (!first) entries.set(added.key, { ...added, value, unchecked: true });
      else if (value.kind !== "mapping" || (first.value.kind !== "mapping" && !isNull(first.value))) {
        this.session.report(definedTwice(quote(added.key), added.keySpan, first.keySpan));
      } else {
        const merged = this.withExtra(entriesOf(first.value), value);
        entries.set(first.key, { ...first, value: { ...first.value, kind: "mapping", entries: merged } });
      }
    });
    return [...entries.values()];
  }

  private reportTwice(again: Omit<Entry, "value">, position: number): void {
    const first = this.entries[position] as Entry;
    if (!first.unchecked && !again.unchecked)
      this.session.report(definedTwice(quote(again.key), again.keySpan, first.keySpan));
  }
}

/** Adds an attribute's value to what the blocks of its name give. False if it is of another kind. */
function absorb(collected: Collected, value: Node): boolean {
  const { members, items } = collected;
  if (members && value.kind === "mapping") value.entries.forEach((entry) => members.add(entry));
  else if (items && value.kind === "list") value.items.forEach((item) => items.push(item));
  else return false;
  collected.comments = foldComments(collected.comments, value.comments);
  return true;
}
