import type { Namespace, Scope } from "../../hcl/eval/context.js";
import type { Item } from "../../hcl/syntax/ast.js";
import { failed, object } from "../../hcl/values/make.js";
import type { Value } from "../../hcl/values/value.js";
import { commentsAt } from "../../text/comments.js";
import { compareText } from "../../text/order.js";
import type { Span } from "../../text/source.js";
import { quote, suggest } from "../../text/wording.js";
import type { Declared } from "../declared.js";
import type { Session, Subject } from "../session.js";
import { STEPS } from "../../hcl/eval/budget.js";

interface Options<T> {
  /** Names the repeated block in which the declarations stand, if there is one. */
  readonly instance?: string;
  /** The value of a declaration that refers to nothing, and so can be in no cycle. */
  readonly withoutEvaluating?: (declaration: T) => Value | undefined;
}

/** `local`, `var`, `step` or `job`: each member is worked out once, when it is first needed. */
export class NamedValues<T extends Item> implements Namespace {
  countsUses = true;
  /** Made only for those that are evaluated. */
  private readonly subjects = new Map<string, Subject>();
  private used = 0;

  constructor(
    private readonly session: Session,
    readonly root: string,
    readonly declared: Declared<T>,
    private readonly compute: (declaration: T, name: string) => Value,
    private readonly options: Options<T> = {},
  ) {}

  member(name: string, reference: Span): Value {
    return this.valueOf(name, reference) ?? this.undeclared(name, reference);
  }

  whole(reference: Span): Value {
    this.session.evaluator.budget.spend(STEPS.item * this.declared.byName.size, reference);
    return object(
      new Map(
        this.declared
          .names()
          .sort(compareText)
          .map((name) => [name, this.member(name, reference)]),
      ),
    );
  }

  /** The names that nothing has referred to. */
  unused(): string[] {
    const { byName } = this.declared;
    return this.used === byName.size ? [] : this.declared.names().filter((name) => !byName.get(name)?.isUsed);
  }

  /** Without a `reference` it does not count as a use. Undefined if there is no such member. */
  valueOf(name: string, reference?: Span): Value | undefined {
    const declaration = this.declared.byName.get(name);
    if (!declaration) return undefined;
    if (reference && this.countsUses && !declaration.isUsed) {
      declaration.isUsed = true;
      this.used++;
    }
    const { item } = declaration;
    return (
      (declaration.value ??= this.options.withoutEvaluating?.(item) ?? this.evaluate(name, item, reference)) ?? failed()
    );
  }

  private evaluate(name: string, item: T, reference: Span | undefined): Value | undefined {
    const subject = this.subjects.get(name) ?? { reference: `${this.root}.${name}` };
    this.subjects.set(name, subject);
    return this.session.guarded(subject, reference ?? item, this.options.instance, () => this.compute(item, name));
  }

  undeclared(name: string, reference: Span, others: Iterable<string> = []): Value {
    const noun = this.root === "var" ? "variable" : this.root;
    this.session.evaluator.budget.spend(Math.min(this.declared.byName.size, 2_000) * STEPS.item, reference);
    const detail = suggest(
      name,
      [...others, ...this.declared.names()],
      `No ${noun} is declared at the top level of any file.`,
    );
    return this.session.evaluator.fail(
      "unknown-reference",
      `There is no ${noun} named ${quote(name)}`,
      detail,
      reference,
    );
  }
}

/** Of a local's or a variable's comments, the one beside its value and those inside it go where it is used. */
export function declaredValue(session: Session, attribute: Extract<Item, { kind: "attribute" }>, scope: Scope): Value {
  const value = session.value(attribute, scope);
  const after = attribute.comments?.after;
  return after ? { ...value, comments: commentsAt(attribute, { after }, value.comments) } : value;
}
