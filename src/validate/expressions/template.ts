import { findEmbedded, OPEN } from "../../github/embedded.js";
import { parseGitHubExpression, type Expression, type ExpressionFault } from "../../github/expression.js";
import { GITHUB_LIMITS } from "../../limits.js";
import { memoized } from "../memo.js";
import type { Place } from "../places.js";
import type { Repository } from "../repository.js";

/** What there is to know of an expression wherever it stands. */
export interface Parsed {
  readonly expression: Expression | ExpressionFault;
  facts: unknown[] | undefined;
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
  return parse([{ offset: 0, text: value }], true, value.trim().length, repository);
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
  const texts = expressions.map(({ start, text }) => ({ offset: start + OPEN.length, text }));
  const whole = expressions[0]?.start === 0 && expressions[0].end === value.length;
  const length = whole ? value.slice(OPEN.length, -2).trim().length : formatLength(value, texts);
  const template = parse(texts, whole, length, repository);
  return unclosedAt === undefined ? template : { ...template, unclosedAt };
}

type Unparsed = Pick<Interpolation, "offset" | "text">;

function parse(texts: readonly Unparsed[], whole: boolean, length: number, repository: Repository): Template {
  if (length > GITHUB_LIMITS.expressionLength) return { parts: [], whole, length };
  const known = parsedIn(repository);
  const parts = texts.map(({ offset, text }) => {
    let parsed = known.get(text);
    if (!parsed) known.set(text, (parsed = { expression: parseGitHubExpression(text), facts: undefined }));
    return { offset, text, expression: parsed.expression, parsed };
  });
  return { parts, whole, length };
}

/** The length of `format('text {0}', expression)`, in which the text's quotes and braces are doubled. */
function formatLength(value: string, texts: readonly Unparsed[]): number {
  // Nothing more than doubles, so a short string need not be measured.
  if (value.length * 3 < GITHUB_LIMITS.expressionLength) return value.length;
  const escaped = (text: string): number => text.length + (text.match(/['{}]/g)?.length ?? 0);
  let length = "format('')".length;
  let from = 0;
  for (const [index, { offset, text }] of texts.entries()) {
    length += escaped(value.slice(from, offset - OPEN.length)) + `{${index}}, `.length + text.trim().length;
    from = offset + text.length + 2;
  }
  return length + escaped(value.slice(from));
}
