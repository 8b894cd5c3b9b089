import type { Document, Entry, Node } from "../document/tree.js";
import { LIMITS } from "../limits.js";
import type { Comment } from "../text/comments.js";
import { refuse } from "../text/diagnostic.js";
import { count } from "../text/wording.js";

/** Shared steps let small sources stand for huge output, so it is measured before anything goes through it. */
export class OutputSize {
  private files = 0;
  private values = 0;
  private characters = 0;

  add({ root }: Document): void {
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
    visit(root);
  }
}

function lengthOf(comments: readonly Comment[] | undefined): number {
  return comments?.reduce((length, { text }) => length + text.length, 0) ?? 0;
}
