import { expandDynamic, type ScopedItem } from "../hcl/analysis/dynamic.js";
import type { FunctionTable, Scope } from "../hcl/eval/context.js";
import { Evaluator } from "../hcl/eval/evaluator.js";
import { requireType } from "../hcl/eval/require.js";
import type { Attribute, Body } from "../hcl/syntax/ast.js";
import { hasFailed } from "../hcl/values/marks.js";
import type { UnknownValue, Value } from "../hcl/values/value.js";
import { LIMITS } from "../limits.js";
import { markAccess } from "../runtime/names.js";
import { tooEarly } from "../runtime/too-early.js";
import { error, type Problem } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { STEPS } from "../hcl/eval/budget.js";

/** Many are repeats, which are dropped later, so more are kept here than are shown. */
export const MOST_PROBLEMS = 20 * LIMITS.diagnostics;

/** Something that others can refer to. */
export interface Subject {
  /** As they do it: `local.a`. */
  readonly reference: string;
}

/** What is being worked out, and what for. */
interface Chain {
  readonly subject: Subject;
  readonly outer: Chain | undefined;
}

/** One evaluation of a project: its evaluator, its problems, and what is being worked out at the moment. */
export class Session {
  readonly evaluator: Evaluator;
  private readonly settled: Problem[] = [];
  private inProgress: Chain | undefined = undefined;
  private instance: string | undefined = undefined;

  private readonly reportUnknown = (value: UnknownValue): void => this.needKnown(value, "dynamic", value.span);

  constructor(functions: FunctionTable) {
    this.evaluator = new Evaluator({ functions, uniqueKeys: true, markAccess });
  }

  get problems(): Problem[] {
    return [...this.settled, ...this.evaluator.problems];
  }

  /** After a refusal, the others may belong to a `try` that never got to drop them. */
  get settledProblems(): readonly Problem[] {
    return this.settled;
  }

  report(problem: Problem): void {
    this.evaluator.budget.spend(STEPS.error, problem.span);
    this.evaluator.problems.push(problem);
  }

  reportAll(problems: readonly Problem[]): void {
    for (const problem of problems) this.report(problem);
  }

  error(code: string, summary: string, detail: string, span: Span): void {
    this.report(error(code, summary, detail, span));
  }

  /** Its problems are kept even if it was asked for inside `try` or a branch not taken, and name `instance`. */
  within<T>(instance: string | undefined, work: () => T): T;
  within<T, Input>(instance: string | undefined, work: (input: Input) => T, input: Input): T;
  within<T, Input>(instance: string | undefined, work: (input?: Input) => T, input?: Input): T {
    const { evaluator, instance: outer } = this;
    const { problems, speculating } = evaluator;
    const reported = problems.length;
    evaluator.speculating = 0;
    this.instance = instance;
    const result = work(input);
    if (problems.length > reported) this.settle(problems.splice(reported));
    evaluator.speculating = speculating;
    this.instance = outer;
    return result;
  }

  private settle(problems: readonly Problem[]): void {
    for (const problem of problems) {
      if (problem.severity === "error" || this.settled.length < MOST_PROBLEMS)
        this.settled.push({ ...problem, instance: this.instance });
    }
  }

  get currentInstance(): string | undefined {
    return this.instance;
  }

  /** Works out something that others can refer to. Undefined, with an error that shows the cycle, if it needs itself. */
  guarded<T, S extends Subject>(
    subject: S,
    at: Span,
    instance: string | undefined,
    work: (subject: S) => T,
  ): T | undefined {
    const { inProgress: outer, evaluator } = this;
    for (let link = outer; link; link = link.outer)
      if (link.subject === subject) return void this.reportCycle(subject, at);
    this.inProgress = { subject, outer };
    evaluator.budget.enter(at);
    const result = this.within(instance, work, subject);
    evaluator.budget.leave();
    this.inProgress = outer;
    return result;
  }

  private reportCycle(subject: Subject, at: Span): void {
    const between: string[] = [];
    for (let link = this.inProgress; link && link.subject !== subject; link = link.outer)
      between.unshift(link.subject.reference);
    const detail = `${[subject.reference, ...between, subject.reference].join(" → ")}. Remove one of these references.`;
    this.settled.push(error("cycle", `${subject.reference} depends on itself`, detail, at));
  }

  items(body: Body, scope: Scope): ScopedItem[] {
    this.evaluator.budget.spend(STEPS.item * body.items.length, body);
    return expandDynamic(body, scope, this.evaluator, this.reportUnknown);
  }

  value({ expression }: Attribute, scope: Scope): Value {
    return this.evaluator.evaluate(expression, scope);
  }

  needKnown(value: UnknownValue, what: string, span: Span | undefined): void {
    if (hasFailed(value)) return;
    this.report(value.term.op === "blocked" ? tooEarly(value.term.what, value.span ?? span) : tooEarly(what, span));
  }

  /** An attribute that steers the compiler. Undefined if it is absent, null, or reported as wrong. */
  setting<T extends "string" | "bool">(
    attribute: Attribute | undefined,
    scope: Scope,
    type: T,
  ): Extract<Value, { kind: T }> | undefined {
    const given = attribute && this.value(attribute, scope);
    if (!attribute || !given || given.kind === "null") return undefined;
    const value: Value = requireType(this.evaluator, given, type, `value for ${attribute.name}`, attribute.expression);
    if (value.kind !== "unknown") return value as Extract<Value, { kind: T }>;
    this.needKnown(value, attribute.name, attribute.expression);
    return undefined;
  }
}
