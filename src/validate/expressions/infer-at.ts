import type { Expression } from "../../github/expression.js";
import type { Check } from "../check.js";
import type { Place } from "../places.js";
import { contextType } from "./contexts.js";
import { infer, type Scope } from "./infer.js";
import type { Parsed, SoundUse } from "./template.js";
import type { Type } from "./types.js";

/** An expression's type at a place, if its last use shows that there is nothing to report. */
export function typeIfSound(parsed: Parsed, place: Place, check: Check): Type | undefined {
  const sound = parsed.sound.get(place.shape);
  if (!sound) return undefined;
  const { contexts } = sound;
  for (let index = 0; index < contexts.length; index++) {
    const { name, type } = contexts[index] as SoundUse["contexts"][number];
    if (contextType(name, place, check) !== type) return undefined;
  }
  return sound.type;
}

/** Infers the type at a place that offers all the expression uses, and remembers it for `typeIfSound`. */
export function inferAt(
  parsed: Parsed,
  expression: Expression,
  place: Place,
  check: Check,
  report: Scope["report"],
): Type {
  const contexts: SoundUse["contexts"][number][] = [];
  let isSound = true;
  const type = infer(expression, {
    context(name) {
      const found = contextType(name, place, check);
      contexts.push({ name, type: found });
      return found;
    },
    report(...finding) {
      isSound = false;
      report(...finding);
    },
  });
  if (isSound) parsed.sound.set(place.shape, { contexts, type });
  return type;
}
