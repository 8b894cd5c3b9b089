import type { Document } from "../document/tree.js";
import type { Problem } from "../text/diagnostic.js";
import type { Files } from "../text/files.js";
import { Check, Findings, type Rule } from "./check.js";
import { isCondition } from "./expressions/template.js";
import { placesOf, type Place } from "./places.js";
import { Repository } from "./repository.js";
import { GENERAL_RULES, RULES } from "./rules.js";
import { readWithGitHub } from "./schema/read-with-github.js";
import { screen } from "./schema/screen.js";

/** Finds what GitHub would refuse (errors) and what is very likely a bug (warnings). `files` is the rest of the repository. */
export function validate(documents: readonly Document[], files: Files | undefined): Problem[] {
  const repository = new Repository(documents, files);
  const findings = new Findings();
  for (const document of documents) {
    const places = placesOf(document);
    const check = new Check(document, places[0], repository, findings);
    const doubts = screen(places);
    if (doubts) readWithGitHub(places, doubts, check);
    applyRules(places, check);
    if (findings.full) break;
  }
  return findings.problems;
}

interface ShapeRules {
  readonly all: readonly Rule[];
  /** Members of one mapping can share a shape, and some of them have more rules. */
  readonly byKey: ReadonlyMap<string, readonly Rule[]> | undefined;
  readonly isCondition: boolean;
}

const RULES_BY_NAME = new Map<string, readonly Rule[]>();
for (const [names, rules] of RULES)
  for (const name of names) RULES_BY_NAME.set(name, (RULES_BY_NAME.get(name) ?? []).concat(rules));
const MEMBER_NAMES = [...RULES_BY_NAME.keys()].filter((name) => name.includes("."));

const rulesByShape: (ShapeRules | undefined)[] = [];

function applyRules(places: readonly Place[], check: Check): void {
  const { findings } = check;
  for (let index = 0, { length } = places; index < length && !findings.full; index++) {
    const place = places[index] as Place;
    const { all, byKey, isCondition } = (rulesByShape[place.shape.number] ??= lookUp(place));
    if (typeof place.value === "number") apply(GENERAL_RULES.number, place, check);
    else if (place.dynamic || isCondition) apply(GENERAL_RULES.expression, place, check);
    if (place.hasOddKeys) apply(GENERAL_RULES.oddKeys, place, check);
    const own = byKey?.get(place.key) ?? all;
    if (own.length > 0) apply(own, place, check);
  }
}

function apply(rules: readonly Rule[], place: Place, check: Check): void {
  for (let index = 0, { length } = rules; index < length; index++) (rules[index] as Rule)(place, check);
}

function lookUp(place: Place): ShapeRules {
  const { shape, parent } = place;
  const all = RULES_BY_NAME.get(shape.name) ?? [];
  const byKey = new Map<string, readonly Rule[]>();
  const prefix = `${parent?.shape.name}.`;
  for (const name of MEMBER_NAMES) {
    const key = name.startsWith(prefix) ? name.slice(prefix.length) : undefined;
    if (key !== undefined && parent?.shape.at(key) === shape) byKey.set(key, all.concat(RULES_BY_NAME.get(name) ?? []));
  }
  return { all, byKey: byKey.size > 0 ? byKey : undefined, isCondition: isCondition(place) };
}
