import fc from "fast-check";
import { evaluate, fromJSON, parseExpression, standardFunctions, toJSON } from "../../src/hcl/index.js";

export const SEEDED = { seed: 20261221, numRuns: Number(process.env.HCLFLOW_RUNS ?? 300) };

const DATA = { name: "Ada", ports: { ssh: 22, http: 80 }, nums: [3, 1, 2], none: null, users: [{ id: 1 }, { id: 2 }] };
export const VARIABLES = new Map(Object.entries(DATA).map(([name, value]) => [name, fromJSON(value)]));

export function run(source: string, variables = VARIABLES) {
  const parsed = parseExpression(source, "test.hcl");
  if (parsed.diagnostics.length > 0) return { ...parsed, value: undefined };
  return evaluate(parsed.expression, { variables, functions: standardFunctions });
}

/** The value as JSON, or the code of the first error and the text that it underlines. */
export function outcome(source: string) {
  const { value, diagnostics } = run(source);
  const [first] = diagnostics;
  return first
    ? `${first.code}: ${source.slice(first.range.start.column - 1, first.range.end.column - 1)}`
    : toJSON(value);
}

const gap = fc.constantFrom("", " ", "  ", "\t", " /* c */ ");
const leaf = fc.constantFrom(
  ...'1 0 -2.5 1e3 true false null name ports nums none users "" "a" "é\\n" "$${x}" [] {}'.split(" "),
);

/** Expressions that parse, in odd layouts. Many have type errors. */
export const expressions = fc.letrec<{ any: string }>((tie) => {
  const inner = fc.tuple(gap, tie("any"), gap).map((parts) => parts.join(""));
  const made = (make: (...parts: string[]) => string) =>
    fc.array(inner, { minLength: 3, maxLength: 3 }).map((parts) => make(...parts));
  return {
    any: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      leaf,
      fc
        .tuple(inner, fc.constantFrom(..."+ - * / % == != < >= && ||".split(" ")), inner)
        .map(([a, operator, b]) => `(${a} ${operator} ${b})`),
      fc
        .tuple(fc.constantFrom(...standardFunctions.keys()), fc.array(inner, { maxLength: 3 }))
        .map(([name, args]) => `${name}(${args.join(",")})`),
      made((a, b, c) => `(${a} ? ${b} : ${c})`),
      made((a, b) => `[${a},\n${b}, # why\n]`),
      made((a, b, c) => `{\nk=${a}\n(${b})=${c}\n}`),
      made((a, b, c) => `[for k,v in ${a} : [v,${b}] if ${c}]`),
      made((a, b) => `"x\${${a}} %{~ if ${b}}y%{ else }z%{endif~} "`),
      made((a) => `(<<-E\n  a \${${a}}\n    b\n  E\n)`),
      made((a, b) => `(${a})[${b}]`),
      made((a) => `!(${a})[*].id`),
    ),
  };
}).any;

const fragments = [
  ..."{}[]()\"\n\r\\$%~#=,.*?:!<-/ a1é🚀'",
  "${",
  "%{",
  "~}",
  "<<E\n",
  "\nE\n",
  "/*",
  "*/",
  "for ",
  " in ",
  "if ",
  "endif",
  "a = ",
  "b {\n",
  "...",
  "::",
];

/** Text that is close enough to HCL to get far into the parser. */
export const nearHcl = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...fragments), weight: 6 }, { arbitrary: expressions, weight: 1 }), {
    maxLength: 30,
    size: "max",
  })
  .map((parts) => parts.join(""));
