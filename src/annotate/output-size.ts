import type { Document, Entry, Node } from "../document/tree.js";
import { GITHUB_LIMITS, LIMITS } from "../limits.js";
import type { Comment } from "../text/comments.js";
import { error, Refusal, refuse, type Problem } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { count } from "../text/wording.js";

/** Shared steps let small sources stand for huge output, so it is measured before anything goes through it. */
export class OutputSize {
  private files = 0;
  private values = 0;
  private characters = 0;

  add({ kind, path, root }: Document): void {
    const tooMuch = (limit: string): never =>
      refuse(
        "limit",
        "The sources generate too much",
        `One run may generate ${limit}. Check for_each and dynamic, or build in parts.`,
        root.span,
      );
    const visit = (node: Node): void => {
      if (++this.values > LIMITS.generatedValues) tooMuch(count(LIMITS.generatedValues, "value"));
      if (node.comments)
        this.characters +=
          lengthOf(node.comments.before) + (node.comments.after?.text.length ?? 0) + lengthOf(node.comments.end);
      if (node.kind === "list") node.items.forEach(visit);
      else if (node.kind === "scalar") this.characters += (node.digits ?? String(node.value)).length;
      else node.entries.forEach(visitEntry);
      if (this.characters > LIMITS.generatedCharacters) tooMuch(count(LIMITS.generatedCharacters, "character"));
    };
    const visitEntry = ({ key, value }: Entry): void => {
      this.characters += key.length;
      visit(value);
    };
    if (++this.files > LIMITS.generatedFiles) tooMuch(count(LIMITS.generatedFiles, "file"));
    const before = this.characters + this.values;
    visit(root);
    // The exact size is known only after emitting, which is not worth doing for what is too large by any count.
    if (kind === "workflow" && this.characters + this.values - before > GITHUB_LIMITS.workflowBytes)
      throw new Refusal(workflowTooLarge(path, root.span));
  }
}

function lengthOf(comments: readonly Comment[] | undefined): number {
  return comments?.reduce((length, { text }) => length + text.length, 0) ?? 0;
}

export function workflowTooLarge(path: string, span: Span): Problem {
  const summary = `${path} would have more than ${count(GITHUB_LIMITS.workflowBytes, "byte")}`;
  const detail = "GitHub does not run so large a workflow. Move scripts to files, or jobs to reusable workflows.";
  return error("workflow-too-large", summary, detail, span);
}
