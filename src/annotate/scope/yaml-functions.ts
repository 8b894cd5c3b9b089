import { stringify, type ScalarTag } from "yaml";
import { readYamlValue } from "../../document/read-yaml.js";
import type { Node } from "../../document/tree.js";
import { ANY_OR_NULL, define, reject, TEXT } from "../../hcl/functions/define.js";
import { bool, NULL, number, object, sortedEntries, string, tuple, verbatim } from "../../hcl/values/make.js";
import { formatNumber, fromFloat, isInfinite, parseNumber } from "../../hcl/values/number.js";
import { describe, isKeyed, isSequence, type Value } from "../../hcl/values/value.js";
import { isError, problemOf, type Problem } from "../../text/diagnostic.js";
import { SourceFile } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import { STEPS } from "../../hcl/eval/budget.js";

class Digits {
  constructor(readonly text: string) {}
}

/** Writes a number with all its digits, which a double would round. */
const EXACT_NUMBER: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: (value) => value instanceof Digits,
  resolve: (text) => text,
  stringify: ({ value }) => (value as Digits).text,
};

function decode(text: string): Value {
  let problem: Problem | undefined;
  try {
    const { root, problems } = readYamlValue(new SourceFile("", text));
    problem = problems.find(isError);
    if (!problem) return root ? valueOf(root) : NULL;
  } catch (thrown) {
    problem = problemOf(thrown);
  }
  const line = problem.span ? ` (line ${problem.span.file.lineOf(problem.span.start)})` : "";
  return reject(0, `${problem.summary}${line}. ${problem.detail}`);
}

function valueOf(node: Node): Value {
  if (node.kind === "list") return tuple(node.items.map(valueOf));
  if (node.kind === "mapping") {
    const entries = new Map<string, Value>();
    for (const { key, value } of node.entries) {
      if (entries.has(key)) reject(0, `it has the key ${quote(key)} twice`);
      entries.set(key, valueOf(value));
    }
    return object(entries);
  }
  const { value, digits } = node;
  if (typeof value === "string") return verbatim(value);
  if (typeof value !== "number") return value === null ? NULL : bool(value);
  return number((digits === undefined ? fromFloat(value) : parseNumber(digits)) ?? reject(0, "it holds .nan"));
}

function dataOf(value: Value): unknown {
  if (isSequence(value)) return value.items.map(dataOf);
  if (isKeyed(value)) return new Map(sortedEntries(value).map(([key, member]) => [key, dataOf(member)]));
  if (value.kind === "number") return isInfinite(value.value) ? value.value : new Digits(formatNumber(value.value));
  if (value.kind === "string" || value.kind === "bool") return value.value;
  return value.kind === "null" ? null : reject(0, `YAML cannot hold ${describe(value)}`);
}

export const YAML_FUNCTIONS = {
  yamldecode: define([TEXT], function (text) {
    this.evaluation.budget.spend(STEPS.lookUp + STEPS.character * text.length);
    return decode(text);
  }),
  /** In Terraform's style: keys sorted, and every string quoted. */
  yamlencode: define([ANY_OR_NULL], function (value) {
    this.evaluation.budget.spend(STEPS.lookUp + STEPS.character * ("size" in value ? value.size : 0));
    const style = {
      defaultStringType: "QUOTE_DOUBLE",
      doubleQuotedAsJSON: true,
      indentSeq: false,
      lineWidth: 0,
    } as const;
    return string(stringify(dataOf(value), { ...style, customTags: [EXACT_NUMBER], aliasDuplicateObjects: false }));
  }),
};
