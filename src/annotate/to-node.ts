import type { Entry, Node, Scalar } from "../document/tree.js";
import { ensureSize, sizeOf } from "../hcl/values/make.js";
import { hasFailed } from "../hcl/values/marks.js";
import { formatNumber, isInfinite, toFloat } from "../hcl/values/number.js";
import { isKeyed, isSequence, type Value } from "../hcl/values/value.js";
import { embed } from "../runtime/embed.js";
import { commentsAt, type Comments } from "../text/comments.js";
import { problemOf, refuse, warning } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import type { Session } from "./session.js";

const CONDITION_KEYS = new Set(["if", "pre-if", "post-if"]);
/** Under these, a key named `if` is no condition. */
const USERS_KEYS = new Set(["with", "env", "outputs", "secrets", "matrix"]);

/** The node for a value that is used at `site`, under `key`. Undefined if the value has an error. */
export function toNode(
  session: Session,
  value: Value,
  site: Span,
  own: Comments | undefined,
  key?: string,
): Node | undefined {
  if (hasFailed(value)) return undefined;
  const size = sizeOf(value);
  ensureSize(size, site);
  // Lists, objects and expressions cost far more for their size than text does.
  session.evaluator.budget.spendOn(value.kind === "string" ? size : 4 * size, site);
  try {
    return convert(session, value, site, commentsAt(site, own, value.comments), key);
  } catch (thrown) {
    const problem = problemOf(thrown);
    if (problem.code === "limit") throw thrown;
    session.report(problem);
    return undefined;
  }
}

export function scalar(value: Scalar["value"], span: Span, comments?: Comments): Scalar {
  return { kind: "scalar", value, span, site: span, comments };
}

/** Stands for a value with an error, so that validation says no more about it. */
export function placeholder(key: string, keySpan: Span): Entry {
  return { key, keySpan, value: scalar(null, keySpan), unchecked: true };
}

function convert(session: Session, value: Value, site: Span, comments: Comments | undefined, key?: string): Node {
  const span = value.span ?? site;
  if (value.kind === "string" && !value.segments) return { kind: "scalar", value: value.value, span, site, comments };
  if (isSequence(value)) {
    const items = value.items.map((item) => convert(session, item, item.site ?? item.span ?? site, item.comments));
    return { kind: "list", items, span, site, comments };
  }
  if (isKeyed(value)) {
    const entries = Array.from(value.entries, ([name, member]): Entry => {
      const memberSite = member.site ?? member.span ?? site;
      return {
        key: name,
        keySpan: member.keySpan ?? memberSite,
        value: convert(session, member, memberSite, member.comments, USERS_KEYS.has(key ?? "") ? undefined : name),
      };
    });
    return { kind: "mapping", entries, span, site, comments };
  }
  switch (value.kind) {
    case "null":
    case "bool":
      return { kind: "scalar", value: value.kind === "null" ? null : value.value, span, site, comments };
    case "number":
      if (isInfinite(value.value))
        refuse("invalid-type", "This number is infinite", "Check for a division by zero.", span);
      return {
        kind: "scalar",
        value: toFloat(value.value),
        digits: formatNumber(value.value || 0),
        span,
        site,
        comments,
      };
    case "opaque":
      return refuse(
        "invalid-type",
        `${value.name} cannot be used here`,
        "Steps go in steps or from, and jobs in jobs, needs or from.",
        site,
      );
    default: {
      const embedded = embed(value, site, CONDITION_KEYS.has(key ?? ""));
      if (!("text" in embedded)) return convert(session, embedded, site, comments);
      embedded.pieces.forEach(({ site: interpolation }) => warnOfShellArgument(session, interpolation));
      return { kind: "scalar", value: embedded.text, pieces: embedded.pieces, span, site, comments };
    }
  }
}

/** `${1}` is valid HCL for the number 1, and so the one slip from a shell script that gives no error. */
function warnOfShellArgument(session: Session, interpolation: Span): void {
  if (interpolation.file.text[interpolation.start] !== "$") return;
  const written = textOf(interpolation);
  if (!/^\$\{\d+(-\d+)?\}$/.test(written)) return;
  const detail = `For a shell's argument, double the dollar sign: $${written}`;
  session.report(
    warning("interpolated-number", `${written} is computed here, as a plain number`, detail, interpolation),
  );
}
