import type { Scalar } from "../../document/tree.js";
import type { Shape } from "../../github/shape.js";
import { memoized } from "../memo.js";
import { stepsOf } from "../outline.js";
import type { Place } from "../places.js";
import type { Repository } from "../repository.js";
import { quotedText } from "./place-reader.js";

const END = Symbol("the end of a list or mapping");

/**
 * All of a job or step that GitHub's reader looks at: its keys, and the kind of each value. Most share a few forms, so
 * one whose form has been accepted need not be read again. Forms are the nodes of a trie, so no key is built.
 */
class Form {
  accepted = false;
  #next: Map<string | typeof END, Form> | undefined;

  after(part: string | typeof END): Form {
    let form = (this.#next ??= new Map<string | typeof END, Form>()).get(part);
    if (!form) this.#next.set(part, (form = new Form()));
    return form;
  }
}

const emptyForm = memoized<Repository, unknown, Form>(() => new Form());

/** Finds the jobs and steps of one document that the reader can do without. */
export class KnownForms {
  readonly #empty: Form;
  readonly #seen: Form[] = [];

  constructor(repository: Repository) {
    this.#empty = emptyForm(repository);
  }

  covers(place: Place): boolean {
    if (place === place.step) return !place.at("parallel") && this.#isAccepted(place);
    if (place.shape.name !== "job" || !place.parent || !hasPlainKeys(place.parent)) return false;
    return this.#isAccepted(place) && stepsOf(place).every((step) => this.#isAccepted(step));
  }

  /** For when the reader has found no fault with the document. */
  acceptAll(): void {
    for (const form of this.#seen) form.accepted = true;
  }

  #isAccepted(place: Place): boolean {
    const form = extend(this.#empty.after(place.shape.name), place);
    if (!form.accepted) this.#seen.push(form);
    return form.accepted;
  }
}

/** Otherwise the reader has something to say about the ids, and must see them all. */
const hasPlainKeys = memoized(({ members }: Place): boolean => {
  const keys = new Set(members.map(({ key }) => key.toUpperCase()));
  return keys.size === members.length && !keys.has("");
});

function extend(start: Form, place: Place): Form {
  if (place.value !== undefined) return start.after(kindOf(place, place.value));
  let form = start.after(place.kind);
  // Each step has a form of its own.
  for (let index = 0; index < place.children.length; index++) {
    const inner = place.children[index] as Place;
    if (inner !== inner.step) form = extend(form.after(inner.key), inner);
  }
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
