import type { Expression } from "../../github/expression.js";
import type { Check } from "../check.js";
import { memoized } from "../memo.js";
import type { Place } from "../places.js";
import { contextType } from "./contexts.js";
import { infer, type Scope } from "./infer.js";
import type { Parsed } from "./template.js";
import type { Type } from "./types.js";

/** An inference that reported nothing. It holds wherever the contexts that it read are of the same types. */
interface Sound {
  readonly type: Type;
  readonly contexts: readonly { readonly name: string; readonly type: Type }[];
}

const latestOf = memoized<Parsed, unknown, { sound: Sound | undefined }>(() => ({ sound: undefined }));

/** An expression's type at a place, if its last use shows that there is nothing to report. */
export function typeIfSound(parsed: Parsed, place: Place, check: Check): Type | undefined {
  const { sound } = latestOf(parsed);
  if (!sound) return undefined;
  const { contexts } = sound;
  for (let index = 0; index < contexts.length; index++) {
    const { name, type } = contexts[index] as Sound["contexts"][number];
    if (contextType(name, place, check) !== type) return undefined;
  }
  return sound.type;
}

/** Infers the type at a place, and remembers it for `typeIfSound`. */
export function inferAt(
  parsed: Parsed,
  expression: Expression,
  place: Place,
  check: Check,
  report: Scope["report"],
): Type {
  const contexts: Sound["contexts"][number][] = [];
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
  if (isSound) latestOf(parsed).sound = { type, contexts };
  return type;
}
