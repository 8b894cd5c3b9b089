import type { Scalar } from "../../document/tree.js";
import type { Shape } from "../../github/shape.js";
import { memoized } from "../memo.js";
import type { Place } from "../places.js";
import type { Repository } from "../repository.js";
import { quotedText } from "./place-reader.js";

const END = Symbol("the end of a list or mapping");

/**
 * All of a step that GitHub's reader looks at: its keys, and the kind of each value. Most steps share a few forms, so
 * one whose form has been accepted need not be read again. Forms are the nodes of a trie, so no key is built.
 */
export class Form {
  accepted = false;
  #next: Map<string | typeof END, Form> | undefined;

  after(part: string | typeof END): Form {
    let form = (this.#next ??= new Map<string | typeof END, Form>()).get(part);
    if (!form) this.#next.set(part, (form = new Form()));
    return form;
  }
}

const emptyForm = memoized<Repository, unknown, Form>(() => new Form());

export function formOf(step: Place, repository: Repository): Form {
  return extend(emptyForm(repository).after(step.shape.name), step);
}

function extend(start: Form, place: Place): Form {
  const { node } = place;
  if (node.kind === "scalar") return start.after(kindOf(place, node.value));
  let form = start.after(node.kind);
  for (const inner of place.children) form = extend(form.after(inner.entry?.key ?? ""), inner);
  return form.after(END);
}

function kindOf(place: Place, value: Scalar["value"]): string {
  if (typeof value !== "string") return typeof value;
  const text = place.dynamic ? quotedText(value) : value;
  if (text === undefined) return "expression";
  return text === "" || hasConstants(place.shape) ? `=${text}` : "string";
}

const constantShapes = new Map<Shape, boolean>();

function hasConstants(shape: Shape): boolean {
  let found = constantShapes.get(shape);
  if (found === undefined) constantShapes.set(shape, (found = shape.constants.length > 0));
  return found;
}
