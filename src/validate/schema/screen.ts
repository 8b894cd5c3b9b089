// GitHub's reader is slow to load and to run, and nearly always finds nothing. So it gets only what is in doubt here.
// A needless doubt costs time, but a missing one would lose an error: a test holds this to the reader at every place.
import type { Shape } from "../../github/shape.js";
import type { Place } from "../places.js";

/** Whether it is the place's own value that may not fit the schema, or only something below it. */
export type Doubts = ReadonlyMap<Place, "itself" | "below">;

/** What the schema asks of a value at one shape. */
interface Demands {
  /** Beside its constants. */
  readonly texts: "none" | "not empty" | "any";
  /** The required keys of each kind of mapping that may stand here. */
  readonly kinds: readonly (readonly string[])[];
  /** For each of GitHub's keys, a bit to tell it from the others, and a bit for each kind that has it. */
  readonly keys: ReadonlyMap<string, { readonly bit: number; readonly kinds: number }>;
}

const QUOTED_EXPRESSION = /^\$\{\{\s*'([^'$]*)'\s*\}\}$/;
const demandsByShape: (Demands | undefined)[] = [];

/** GitHub reads an expression that is only a quoted string as that string. */
export function quotedText(value: string): string | undefined {
  return QUOTED_EXPRESSION.exec(value)?.[1];
}

/** Undefined if all of the document surely fits the schema. */
export function screen(places: readonly Place[]): Doubts | undefined {
  let doubts: Map<Place, "itself" | "below"> | undefined;
  for (let index = 0; index < places.length; index++) {
    const place = places[index] as Place;
    const { shape, kind } = place;
    const demands = (demandsByShape[shape.number] ??= demandsOf(shape));
    if (kind === "list" ? shape.item : kind === "scalar" ? scalarFits(place, demands) : keysFit(place, demands))
      continue;
    (doubts ??= new Map()).set(place, "itself");
    for (let outer = place.parent; outer && !doubts.has(outer); outer = outer.parent) doubts.set(outer, "below");
  }
  return doubts;
}

function demandsOf({ alternatives }: Shape): Demands {
  const keys = new Map<string, { bit: number; kinds: number }>();
  const kinds: string[][] = [];
  let texts: Demands["texts"] = "none";
  for (const { string, mapping } of alternatives) {
    if (string && !string.constant && texts !== "any") texts = string["require-non-empty"] ? "not empty" : "any";
    if (!mapping) continue;
    const required: string[] = [];
    Object.entries(mapping.properties ?? {}).forEach(([key, property]) => {
      // Past 32 keys the bits repeat, which can only raise a doubt.
      const known = keys.get(key) ?? { bit: 1 << keys.size, kinds: 0 };
      known.kinds |= 1 << kinds.length;
      keys.set(key, known);
      if (typeof property !== "string" && property.required) required.push(key);
    });
    kinds.push(required);
  }
  return { texts, kinds, keys };
}

function scalarFits({ value, text: fixed, dynamic, shape }: Place, { texts }: Demands): boolean {
  if (texts === "any") return true;
  const text = dynamic ? quotedText(value as string) : (fixed ?? "");
  // An expression is checked apart from the reader, and any other scalar may stand for its text.
  if (text === undefined || (texts === "not empty" && text !== "") || shape.constants.includes(text)) return true;
  return typeof value !== "string" && shape.allows(value === null ? "null" : (typeof value as "number" | "boolean"));
}

/** They must differ, leave one kind of mapping to choose, and hold all that it requires. */
function keysFit(place: Place, { kinds, keys }: Demands): boolean {
  const { children, shape } = place;
  if (place.hasOddKeys && children.some(({ key }) => quotedText(key) !== undefined)) return false;
  let possible = (1 << kinds.length) - 1;
  if (shape.loose) {
    if (!areDistinctNames(children)) return false;
  } else {
    for (let index = 0, seen = 0; index < children.length; index++) {
      const known = keys.get((children[index] as Place).key);
      if (!known || seen & known.bit) return false;
      seen |= known.bit;
      possible &= known.kinds;
    }
  }
  if (possible === 0 || possible & (possible - 1)) return false;
  const required = kinds[31 - Math.clz32(possible)] as readonly string[];
  for (let index = 0; index < required.length; index++) if (!place.at(required[index] as string)) return false;
  return true;
}

function areDistinctNames(members: readonly Place[]): boolean {
  if (members.length === 1) return members[0]?.key !== "";
  const names = new Set([""]);
  for (let index = 0; index < members.length; index++) names.add((members[index] as Place).key.toUpperCase());
  return names.size > members.length;
}
