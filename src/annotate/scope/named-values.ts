import type { Namespace, Scope } from "../../hcl/eval/context.js";
import type { Item } from "../../hcl/syntax/ast.js";
import { failed, object } from "../../hcl/values/make.js";
import type { Value } from "../../hcl/values/value.js";
import { commentsAt } from "../../text/comments.js";
import { compareText } from "../../text/order.js";
import type { Span } from "../../text/source.js";
import { quote, suggest } from "../../text/wording.js";
import type { Session, Subject } from "../session.js";
import { STEPS } from "../../hcl/eval/budget.js";

interface Member {
  /** Made only for those that are evaluated. */
  subject: Subject | undefined;
  value: Value | undefined;
  isUsed: boolean;
}

interface Options<T> {
  /** Names the repeated block in which the declarations stand, if there is one. */
  readonly instance?: string;
  /** The value of a declaration that refers to nothing, and so can be in no cycle. */
  readonly withoutEvaluating?: (declaration: T) => Value | undefined;
}

/** `local`, `var`, `step` or `job`: each member is worked out once, when it is first needed. */
export class NamedValues<T extends Item> implements Namespace {
  countsUses = true;
  private readonly members = new Map<T, Member>();
  private used = 0;

  constructor(
    private readonly session: Session,
    readonly root: string,
    readonly declared: ReadonlyMap<string, T>,
    private readonly compute: (declaration: T, name: string) => Value,
    private readonly options: Options<T> = {},
  ) {}

  member(name: string, reference: Span): Value {
    return this.valueOf(name, reference) ?? this.undeclared(name, reference);
  }

  whole(reference: Span): Value {
    this.session.evaluator.budget.spend(STEPS.item * this.declared.size, reference);
    return object(
      new Map([...this.declared.keys()].sort(compareText).map((name) => [name, this.member(name, reference)])),
    );
  }

  /** The names that nothing has referred to. */
  unused(): string[] {
    if (this.used === this.declared.size) return [];
    return [...this.declared].flatMap(([name, declaration]) => (this.members.get(declaration)?.isUsed ? [] : name));
  }

  /** Without a `reference` it does not count as a use. Undefined if there is no such member. */
  valueOf(name: string, reference?: Span): Value | undefined {
    const declaration = this.declared.get(name);
    if (!declaration) return undefined;
    let member = this.members.get(declaration);
    if (!member) {
      member = { subject: undefined, value: this.options.withoutEvaluating?.(declaration), isUsed: false };
      this.members.set(declaration, member);
    }
    if (reference && this.countsUses && !member.isUsed) {
      member.isUsed = true;
      this.used++;
    }
    return member.value ?? (member.value = this.evaluate(name, member, reference)) ?? failed();
  }

  private evaluate(name: string, member: Member, reference: Span | undefined): Value | undefined {
    const declaration = this.declared.get(name) as T;
    member.subject ??= { reference: `${this.root}.${name}` };
    return this.session.guarded(member.subject, reference ?? declaration, this.options.instance, () =>
      this.compute(declaration, name),
    );
  }

  undeclared(name: string, reference: Span, others: Iterable<string> = []): Value {
    const noun = this.root === "var" ? "variable" : this.root;
    this.session.evaluator.budget.spend(Math.min(this.declared.size, 2_000) * STEPS.item, reference);
    const detail = suggest(
      name,
      [...others, ...this.declared.keys()],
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
