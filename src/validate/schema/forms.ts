import type { Scalar } from "../../document/tree.js";
import { memoized } from "../memo.js";
import { stepsOf } from "../outline.js";
import type { Place } from "../places.js";
import type { Repository } from "../repository.js";
import { quotedText } from "./place-reader.js";

/** What a form records besides keys and fixed strings. */
const enum Mark {
  String,
  Expression,
  Number,
  Boolean,
  Null,
  List,
  Mapping,
  End,
  Constant,
}

/**
 * All of a workflow, job or step that GitHub's reader looks at: its keys, and the kind of each value. Most share a few
 * forms, so one whose form has been accepted need not be read again. Forms are the nodes of a trie, so no key is built.
 */
class Form {
  accepted = false;
  readonly afterMark: (Form | undefined)[] = [];
  private afterText: Map<string, Form> | undefined = undefined;

  after(text: string): Form {
    let form = (this.afterText ??= new Map<string, Form>()).get(text);
    if (!form) this.afterText.set(text, (form = new Form()));
    return form;
  }
}

const emptyForm = memoized<Repository, unknown, Form>(() => new Form());

/** Finds the parts of one document that the reader can do without. */
export class KnownForms {
  readonly #empty: Form;
  readonly #seen = new Set<Form>();

  constructor(
    repository: Repository,
    /** To learn only whether there is any fault, one part of each form is enough. */
    private readonly skipsRepeats: boolean,
  ) {
    this.#empty = emptyForm(repository);
  }

  covers(place: Place): boolean {
    if (place === place.step) return this.#isKnown(place) && !place.at("parallel");
    if (place.shape.name !== "job" || !place.parent || !hasPlainKeys(place.parent)) return false;
    return this.#isKnown(place) && stepsOf(place).every((step) => this.#isKnown(step, false));
  }

  /** For when the reader has found no fault with the document. */
  acceptAll(root: Place): void {
    for (const form of this.#seen) form.accepted = true;
    formOf(this.#empty, root).accepted = true;
  }

  #isKnown(place: Place, isReadOtherwise = true): boolean {
    const form = formOf(this.#empty, place);
    if (form.accepted || (this.skipsRepeats && this.#seen.has(form))) return true;
    if (isReadOtherwise) this.#seen.add(form);
    return false;
  }
}

/** Whether the reader has accepted the form of this workflow, and those of all its jobs and steps. */
export function isKnownWorkflow(root: Place, repository: Repository): boolean {
  const empty = emptyForm(repository);
  const isAccepted = (place: Place): boolean => formOf(empty, place).accepted;
  const isKnown = (job: Place): boolean => isAccepted(job) && stepsOf(job).every(isAccepted);
  return (
    root.shape.kind === "workflow" &&
    isAccepted(root) &&
    root.members.every((jobs) => jobs.key !== "jobs" || (hasPlainKeys(jobs) && jobs.members.every(isKnown)))
  );
}

function formOf(empty: Form, place: Place): Form {
  return extend(empty.after(place.shape.name), place);
}

/** Otherwise the reader has something to say about the ids, and must see them all. */
const hasPlainKeys = memoized(({ members }: Place): boolean => {
  const keys = new Set(members.map(({ key }) => key.toUpperCase()));
  return keys.size === members.length && !keys.has("");
});

function extend(start: Form, place: Place): Form {
  const { value, children } = place;
  if (value !== undefined) return extendByScalar(start, place, value);
  const isList = place.kind === "list";
  let form = (start.afterMark[isList ? Mark.List : Mark.Mapping] ??= new Form());
  for (let index = 0, { length } = children; index < length; index++) {
    const inner = children[index] as Place;
    // Each job and each step has a form of its own.
    if (inner.shape.role) continue;
    if (!isList) form = form.after(inner.key);
    form = inner.value === undefined ? extend(form, inner) : extendByScalar(form, inner, inner.value);
  }
  return (form.afterMark[Mark.End] ??= new Form());
}

function extendByScalar(form: Form, { dynamic, shape }: Place, value: Scalar["value"]): Form {
  let mark: Mark;
  if (typeof value === "string") {
    const text = dynamic ? quotedText(value) : value;
    if (text === "" || (text !== undefined && shape.constants.length > 0))
      return (form.afterMark[Mark.Constant] ??= new Form()).after(text);
    mark = text === undefined ? Mark.Expression : Mark.String;
  } else mark = value === null ? Mark.Null : typeof value === "number" ? Mark.Number : Mark.Boolean;
  return (form.afterMark[mark] ??= new Form());
}
