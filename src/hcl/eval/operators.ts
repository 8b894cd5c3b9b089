import type { Binary, Expression, Unary } from "../syntax/ast.js";
import { calculate, compareNumbers, negate, type ArithmeticOperator } from "../values/arithmetic.js";
import { convert } from "../values/convert.js";
import { equals } from "../values/equality.js";
import { blocked, bool, failed, number, sizeOf, unknown } from "../values/make.js";
import { hasFailed, hasMark, marksOfAll, PINNED, withMarks } from "../values/marks.js";
import { Mismatch } from "../values/types.js";
import { isWhollyKnown, type Value } from "../values/value.js";
import { attempt, speculate, type Evaluation, type Scope } from "./context.js";
import { requireType } from "./require.js";

const BOOLEAN = { type: "bool", notNull: true } as const;
const ORDERINGS = {
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
};

function isDeferred(value: Value): boolean {
  return value.kind === "unknown" && !hasFailed(value);
}

export function evaluateUnary(evaluation: Evaluation, unary: Unary, scope: Scope): Value {
  const given = evaluation.evaluate(unary.operand, scope);
  const role = `operand of "${unary.operator}"`;
  if (unary.operator === "-") {
    const operand = requireType(evaluation, given, "number", role, unary.operand);
    if (operand.kind === "number") return withMarks(number(negate(operand.value)), operand.marks);
    return hasFailed(operand) ? failed("number") : blocked("arithmetic", [operand], unary);
  }
  const operand = requireType(evaluation, given, "bool", role, unary.operand);
  if (operand.kind === "bool") return withMarks(bool(!operand.value), operand.marks);
  return hasFailed(operand) ? failed("bool") : unknown({ op: "not", operand }, [operand], BOOLEAN);
}

export function evaluateBinary(evaluation: Evaluation, binary: Binary, scope: Scope): Value {
  const { operator } = binary;
  if (operator === "&&" || operator === "||") return logical(evaluation, binary, scope);
  const left = evaluation.evaluate(binary.left, scope);
  const right = evaluation.evaluate(binary.right, scope);
  const operands = [left, right];
  const compares = /[<>=]/.test(operator);
  if (operands.some(hasFailed)) return failed(compares ? "bool" : "number");
  evaluation.budget.spendOn(sizeOf(left) + sizeOf(right));
  if (operator === "==" || operator === "!=") {
    const equal = knownEquality(left, right) ?? knownEquality(right, left);
    if (equal !== undefined) return withMarks(bool(equal === (operator === "==")), marksOfAll(operands));
  }
  if (!operands.every(isWhollyKnown)) {
    return compares
      ? unknown({ op: "binary", operator, left, right }, operands, BOOLEAN)
      : blocked("arithmetic", operands, binary);
  }
  return withMarks(numeric(evaluation, binary, left, right), marksOfAll(operands));
}

/** What is known of an unknown value can be enough. */
function knownEquality(a: Value, b: Value): boolean | undefined {
  if (isWhollyKnown(a) && isWhollyKnown(b)) return equals(a, b);
  if (a.kind !== "unknown") return b.kind === "null" ? false : undefined;
  if (hasMark(a, PINNED)) return undefined;
  return (b.kind === "null" && a.notNull) || (b.kind === "string" && b.value === "" && a.notEmpty) ? false : undefined;
}

function numeric(evaluation: Evaluation, binary: Binary, left: Value, right: Value): Value {
  const { operator } = binary;
  if (
    operator === "+" &&
    [left, right].some((value) => value.kind === "string" && convert(value, "number") instanceof Mismatch)
  ) {
    return evaluation.fail(
      "invalid-type",
      '"+" adds numbers only',
      'To join text, use a template: "${a}${b}".',
      binary,
      "number",
    );
  }
  const a = requireType(evaluation, left, "number", `operand of "${operator}"`, binary.left);
  const b = requireType(evaluation, right, "number", `operand of "${operator}"`, binary.right);
  const ordering = (ORDERINGS as Partial<Record<string, (order: number) => boolean>>)[operator];
  if (a.kind === "unknown" || b.kind === "unknown") return failed(ordering ? "bool" : "number");
  if (ordering) return bool(ordering(compareNumbers(a.value, b.value)));
  const result = calculate(operator as ArithmeticOperator, a.value, b.value);
  if (result !== undefined) return number(result);
  return evaluation.fail(
    "invalid-operation",
    "This has no numeric result",
    "Check for a division of zero by zero.",
    binary,
    "number",
  );
}

/** Either operand can decide the result, and then the other's errors do not count. Its type still does. */
function logical(evaluation: Evaluation, binary: Binary, scope: Scope): Value {
  const deciding = binary.operator === "||";
  const [left, leftProblems] = attempt(evaluation, binary.left, scope);
  const isDecided = left.kind === "bool" && left.value === deciding;
  const [right, rightProblems] = isDecided
    ? [speculate(evaluation, binary.right, scope), []]
    : attempt(evaluation, binary.right, scope);
  const report = (): void =>
    [...leftProblems, ...rightProblems].forEach((problem) => evaluation.problems.push(problem));
  if (isDeferred(left) || isDeferred(right)) {
    report();
    return deferredLogical(binary, left, right);
  }

  const operand = (value: Value, expression: Expression): Value =>
    value.kind === "null"
      ? value
      : requireType(evaluation, value, "bool", `operand of "${binary.operator}"`, expression);
  const reported = evaluation.problems.length;
  const operands = [operand(left, binary.left), operand(right, binary.right)];
  if (evaluation.problems.length > reported) return failed("bool");
  const marks = marksOfAll(operands.filter((value) => !hasFailed(value)));
  const decides = (value: Value): boolean =>
    value.kind === "bool" ? value.value === deciding : value.kind === "null" && !deciding;
  if (operands.some(decides)) return withMarks(bool(deciding), marks);
  report();
  if (operands.some(hasFailed)) return failed("bool");
  if (operands.every((value) => value.kind === "bool")) return withMarks(bool(!deciding), marks);
  return evaluation.fail(
    "invalid-type",
    'Unsuitable operand of "||"',
    "A bool is needed, not null. For a default, use coalesce().",
    binary,
    "bool",
  );
}

/** The application decides what the operator means for other operands, so only what holds for booleans is folded. */
function deferredLogical({ operator }: Binary, left: Value, right: Value): Value {
  const deciding = operator === "||";
  const isBoolean = (value: Value): boolean =>
    value.kind === "bool" || (value.kind === "unknown" && value.type === "bool");
  const [known, other] = left.kind === "bool" ? [left, right] : [right, left];
  if (known.kind === "bool" && (known === left || isBoolean(left))) {
    if (known.value !== deciding) return withMarks(other, known.marks);
    if (!hasMark(other, PINNED)) return withMarks(bool(deciding), marksOfAll([known, other]));
  }
  return unknown(
    { op: "binary", operator, left, right },
    [left, right],
    isBoolean(left) && isBoolean(right) ? BOOLEAN : {},
  );
}
