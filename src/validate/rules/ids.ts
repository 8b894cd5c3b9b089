import { definedTwice } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { quote } from "../../text/wording.js";
import type { Check } from "../check.js";
import { stepsById } from "../outline.js";
import type { Place } from "../places.js";

const FORM =
  'An id starts with a letter or one "_", goes on with letters, digits, "_" and "-", and is under 100 characters.';

function checkForm(id: string, span: Span, place: Place, check: Check): void {
  if (!/^(?!__)[A-Za-z_][\w-]{0,98}$/.test(id))
    check.error(place, "invalid-id", `${quote(id)} is not a valid id`, FORM, span);
}

export function checkJobId(job: Place, check: Check): void {
  if (job.key !== "") checkForm(job.key, job.head, job, check);
}

export function checkStepId(step: Place, check: Check): void {
  const id = step.at("id");
  if (!id?.text || !step.job) return;
  checkForm(id.text, id.node.span, id, check);
  const first = stepsById(step.job).get(id.text.toLowerCase());
  if (!first || first === step) return;
  const firstId = first.at("id")?.node.span ?? first.node.span;
  const what = `The step id ${quote(id.text)}`;
  // One step that a job uses twice has one id, so the two uses are what there is to show.
  if (firstId.file === id.node.span.file && firstId.start === id.node.span.start)
    check.add(
      step,
      definedTwice(what, step.node.site, first.node.site, "To run a step twice, use from, which leaves the id out."),
    );
  else check.add(id, definedTwice(what, id.node.span, firstId, "Ids differ by more than letter case within a job."));
}
