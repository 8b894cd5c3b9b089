import { TemplateContext, TemplateValidationErrors } from "@actions/workflow-parser/templates/template-context";
import { readTemplate } from "@actions/workflow-parser/templates/template-reader";
import type { TemplateToken } from "@actions/workflow-parser/templates/tokens/template-token";
import { NoOperationTraceWriter } from "@actions/workflow-parser/templates/trace-writer";
import type { DocumentKind } from "../../document/tree.js";
import { ROOT_DEFINITION } from "../../github/schema-data.js";
import type { Check } from "../check.js";
import type { Place } from "../places.js";
import { isKnownWorkflow, KnownForms } from "./forms.js";
import { LazySchema } from "./lazy-schema.js";
import { PlaceReader } from "./place-reader.js";
import { explainKey, explainValue } from "./verdicts.js";

const schemas: Partial<Record<DocumentKind, LazySchema>> = {};

class ReportingContext extends TemplateContext {
  refused = false;

  constructor(
    private readonly places: readonly Place[],
    private readonly check: Check,
    private readonly reports: boolean,
  ) {
    const { kind } = check.document;
    super(new TemplateValidationErrors(), (schemas[kind] ??= new LazySchema(kind)), new NoOperationTraceWriter());
    this.state.featureFlags = { isEnabled: () => true };
  }

  override error(token: TemplateToken | number | undefined, verdict: unknown): void {
    // The reader catches what is thrown below it and passes it here, with no token.
    if (typeof token !== "object" || token.file === undefined) throw verdict;
    this.refused = true;
    const isKey = token.file < 0;
    const place = this.places[isKey ? ~token.file : token.file];
    if (place && this.reports && !this.check.findings.full)
      (isKey ? explainKey : explainValue)(String(verdict), place, this.check);
  }
}

/** Has GitHub's own reader check the document against GitHub's schema. */
export function readWithGitHub(places: readonly Place[], check: Check): void {
  if (isKnownWorkflow(check.root, check.repository) || read(places, check, "to find a fault")) return;
  read(places, check, "to report");
}

/** True if there is no fault. */
function read(places: readonly Place[], check: Check, purpose: "to find a fault" | "to report"): boolean {
  const context = new ReportingContext(places, check, purpose === "to report");
  const known = new KnownForms(check.repository, purpose === "to find a fault");
  const reader = new PlaceReader(check.root, (place) => known.covers(place));
  readTemplate(context, ROOT_DEFINITION[check.document.kind], reader, undefined);
  if (!context.refused) known.acceptAll(check.root);
  return !context.refused;
}
