import { findEmbedded, OPEN, type Embedded } from "../../github/embedded.js";
import { parseGitHubExpression, type Expression, type ExpressionFault } from "../../github/expression.js";
import type { Shape } from "../../github/shape.js";
import { GITHUB_LIMITS } from "../../limits.js";
import { memoized } from "../memo.js";
import type { Place } from "../places.js";
import type { Repository } from "../repository.js";
import type { Type } from "./types.js";

/** What there is to know of an expression wherever it stands. */
export interface Parsed {
  readonly expression: Expression | ExpressionFault;
  /** Its latest use without a fault at each shape. */
  readonly sound: Map<Shape, SoundUse>;
  facts: unknown[] | undefined;
}

/** It holds wherever the types of the contexts that the expression reads are the same. */
export interface SoundUse {
  readonly contexts: readonly { readonly name: string; readonly type: Type }[];
  readonly type: Type;
}

export interface Interpolation {
  /** Where its text starts in the string. */
  readonly offset: number;
  readonly text: string;
  readonly expression: Expression | ExpressionFault;
  readonly parsed: Parsed;
}

/** A string as GitHub reads it. */
export interface Template {
  /** Empty if the string is too long. */
  readonly parts: readonly Interpolation[];
  /** Whether it is one expression and nothing else, which then keeps its type. */
  readonly whole: boolean;
  /** Of the one expression that GitHub makes of the string. */
  readonly length: number;
  readonly unclosedAt?: number;
}

const CONDITIONS: ReadonlySet<string> = new Set(["job-if", "step-if", "snapshot-if", "runs-if"]);

/** A condition is an expression even without `${{ }}`. */
export function isCondition(place: Place): boolean {
  return CONDITIONS.has(place.shape.name);
}

/** Lives as long as one run, in which the same few expressions come up again and again. */
const parsedIn = memoized<Repository, unknown, Map<string, Parsed>>(() => new Map());

export function templateAt(place: Place, repository: Repository): Template | undefined {
  const { value } = place;
  if (typeof value !== "string") return undefined;
  if (place.dynamic) return templateOf(value, repository);
  if (!isCondition(place) || value.trim() === "") return undefined;
  const { length } = value.trim();
  const parts = length > GITHUB_LIMITS.expressionLength ? [] : [parse(0, value, parsedIn(repository))];
  return { parts, whole: true, length, unclosedAt: undefined };
}

/** Up to this length a string is likely to be one expression alone, and so to come up again. */
const SHORT = 48;
const shortTemplatesIn = memoized<Repository, unknown, Map<string, Template>>(() => new Map());

export function templateOf(value: string, repository: Repository): Template {
  if (value.length > SHORT) return split(value, repository);
  const known = shortTemplatesIn(repository);
  let template = known.get(value);
  if (!template) known.set(value, (template = split(value, repository)));
  return template;
}

function split(value: string, repository: Repository): Template {
  const { expressions, unclosedAt } = findEmbedded(value);
  const first = expressions[0];
  const whole = first?.start === 0 && first.end === value.length;
  const length = whole ? value.slice(OPEN.length, -2).trim().length : formatLength(value, expressions);
  if (length > GITHUB_LIMITS.expressionLength) return { parts: [], whole, length, unclosedAt };
  const known = parsedIn(repository);
  const parts = expressions.map(({ start, text }) => parse(start + OPEN.length, text, known));
  return { parts, whole, length, unclosedAt };
}

function parse(offset: number, text: string, known: Map<string, Parsed>): Interpolation {
  let parsed = known.get(text);
  if (!parsed)
    known.set(text, (parsed = { expression: parseGitHubExpression(text), sound: new Map(), facts: undefined }));
  return { offset, text, expression: parsed.expression, parsed };
}

/** The length of `format('text {0}', expression)`, in which the text's quotes and braces are doubled. */
function formatLength(value: string, expressions: readonly Embedded[]): number {
  // Nothing more than doubles, so a short string need not be measured.
  if (value.length * 3 < GITHUB_LIMITS.expressionLength) return value.length;
  const escaped = (text: string): number => text.length + (text.match(/['{}]/g)?.length ?? 0);
  let length = "format('')".length;
  let from = 0;
  for (const [index, { start, end, text }] of expressions.entries()) {
    length += escaped(value.slice(from, start)) + `{${index}}, `.length + text.trim().length;
    from = end;
  }
  return length + escaped(value.slice(from));
}
