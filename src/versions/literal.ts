import { escapeQuoted } from "../hcl/syntax/string-escapes.js";
import { warning, type Problem } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import type { Use } from "./uses.js";

/** Where a ref is written in the HCL. */
export interface VersionLiteral {
  /** The characters of the ref. */
  readonly span: Span;
  /** It is a number, as in `version = 4`, so any other ref needs quotes. */
  readonly isBare: boolean;
}

/** The place that makes the end of a `uses`: its literal if it has one, else the expression that computes it. */
export function placeOfRef({ node }: Use): Span {
  return node.pieces?.findLast(({ start, end }) => end > start)?.span ?? node.span;
}

/** Undefined if the ref is computed, is put together from several literals, or comes from outside the sources. */
export function literalOf(use: Use): VersionLiteral | undefined {
  const { node, ref } = use;
  const span = placeOfRef(use);
  const piece = node.pieces?.findLast(({ start, end }) => end > start);
  const value = String(node.value).slice(piece?.start, piece?.end);
  if (!value.endsWith(ref) || !/\.hcl$/i.test(span.file.name)) return undefined;
  const [written, escaped] = [textOf(span), escapeQuoted(value)];
  const isQuoted = written === `"${escaped}"`;
  const isTemplateText = written === escaped && span.file.text[span.end] === '"';
  const isBare = written === ref && /^\d/.test(ref) && !isTemplateText;
  const end = span.end - Number(isQuoted);
  return isQuoted || isTemplateText || isBare
    ? { span: span.file.span(end - escapeQuoted(ref).length, end), isBare }
    : undefined;
}

export function keyOf({ file, start }: Span): string {
  return `${start} ${file.name}`;
}

export function computedVersion(use: Use): Problem {
  const detail = "There is no one literal to edit. Change it by hand, or write the whole version as one string.";
  return warning("computed-version", `The version of ${use.action} (${use.ref}) is computed`, detail, placeOfRef(use));
}
