import type { Span } from "../../text/source.js";
import { isKeyed, type Provenance, type Value } from "./value.js";

type ProvenanceFields = [
  span: Provenance["span"],
  site: Provenance["site"],
  keySpan: Provenance["keySpan"],
  comments: Provenance["comments"],
  marks: Provenance["marks"],
];

/**
 * The same value with another provenance. The fields are spelt out, because copying values of many layouts by spread
 * takes several times as long as evaluating them.
 */
export function withProvenance<T extends Value>(value: T, ...provenance: ProvenanceFields): T;
export function withProvenance(
  value: Value,
  span: Provenance["span"],
  site: Provenance["site"],
  keySpan: Provenance["keySpan"],
  comments: Provenance["comments"],
  marks: Provenance["marks"],
): Value {
  switch (value.kind) {
    case "string":
      return { kind: "string", value: value.value, span, site, keySpan, comments, marks, segments: value.segments };
    case "number":
      return { kind: "number", value: value.value, span, site, keySpan, comments, marks };
    case "bool":
      return { kind: "bool", value: value.value, span, site, keySpan, comments, marks };
    case "null":
      return { kind: "null", type: value.type, span, site, keySpan, comments, marks };
    case "opaque":
      return { kind: "opaque", name: value.name, payload: value.payload, span, site, keySpan, comments, marks };
  }
  const { size, depth, holdsUnknown, innerMarks } = value;
  if (value.kind === "unknown") {
    const { kind, type, notNull, notEmpty, term } = value;
    return {
      kind,
      type,
      notNull,
      notEmpty,
      term,
      size,
      depth,
      holdsUnknown,
      innerMarks,
      span,
      site,
      keySpan,
      comments,
      marks,
    };
  }
  const { element } = value;
  return isKeyed(value)
    ? {
        kind: value.kind,
        entries: value.entries,
        element,
        size,
        depth,
        holdsUnknown,
        innerMarks,
        span,
        site,
        keySpan,
        comments,
        marks,
      }
    : {
        kind: value.kind,
        items: value.items,
        element,
        size,
        depth,
        holdsUnknown,
        innerMarks,
        span,
        site,
        keySpan,
        comments,
        marks,
      };
}

export function withSpan<T extends Value>(value: T, span: Span): T {
  return withProvenance(value, span, value.site, value.keySpan, value.comments, value.marks);
}
