import type { Document } from "../document/tree.js";
import type { Shape } from "../github/shape.js";
import type { Problem } from "../text/diagnostic.js";
import type { Files } from "../text/files.js";
import { Check, Findings, type Rule } from "./check.js";
import { isCondition } from "./expressions/template.js";
import { placesOf, type Place } from "./places.js";
import { Repository } from "./repository.js";
import { GENERAL_RULES, RULES } from "./rules.js";
import { readWithGitHub } from "./schema/read-with-github.js";

/** Finds what GitHub would refuse (errors) and what is very likely a bug (warnings). `files` is the rest of the repository. */
export function validate(documents: readonly Document[], files: Files | undefined): Problem[] {
  const repository = new Repository(documents, files);
  const findings = new Findings();
  for (const document of documents) {
    const places = placesOf(document);
    const check = new Check(document, places[0], repository, findings);
    readWithGitHub(places, check);
    for (let index = 0; index < places.length && !findings.full; index++) {
      const place = places[index] as Place;
      const general = generalRulesAt(place);
      const own = rulesAt(place);
      if (general !== NO_RULES) apply(general, place, check);
      if (own.length > 0) apply(own, place, check);
    }
    if (findings.full) break;
  }
  return findings.problems;
}

function apply(rules: readonly Rule[], place: Place, check: Check): void {
  for (let index = 0; index < rules.length; index++) rules[index]?.(place, check);
}

const NO_RULES: readonly Rule[] = [];

function generalRulesAt(place: Place): readonly Rule[] {
  if (place.kind !== "scalar") return place.kind === "mapping" ? GENERAL_RULES.mapping : NO_RULES;
  if (typeof place.value === "number") return GENERAL_RULES.number;
  return place.dynamic || (place.key.endsWith("if") && isCondition(place)) ? GENERAL_RULES.expression : NO_RULES;
}

interface ShapeRules {
  readonly all: readonly Rule[];
  /** Members of one mapping can share a shape, and some of them have more rules. */
  readonly byKey: ReadonlyMap<string, readonly Rule[]> | undefined;
}

const rulesByShape = new Map<Shape, ShapeRules>();

function rulesAt({ shape, parent, key }: Place): readonly Rule[] {
  let rules = rulesByShape.get(shape);
  if (!rules) rulesByShape.set(shape, (rules = lookUp(shape, parent?.shape)));
  return rules.byKey?.get(key) ?? rules.all;
}

function lookUp(shape: Shape, parent: Shape | undefined): ShapeRules {
  const all: Rule[] = [];
  const byKey = new Map<string, Rule[]>();
  for (const [places, rules] of RULES) if (places.includes(shape.name)) all.push(...rules);
  const prefix = `${parent?.name}.`;
  for (const [places, rules] of RULES) {
    for (const key of places.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length)))
      byKey.set(key, [...(byKey.get(key) ?? all), ...rules]);
  }
  return { all, byKey: byKey.size > 0 ? byKey : undefined };
}
