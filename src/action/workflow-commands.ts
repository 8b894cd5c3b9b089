// Workflow commands, through the Actions toolkit. It is loaded only when one is to be sent; see runner.ts.
import { randomUUID } from "node:crypto";
import { GITHUB_LIMITS } from "../limits.js";
import { harmless, harmlessLine } from "../report/harmless.js";
import type { Range } from "../text/source.js";
import { shorten } from "../text/wording.js";

export interface Annotation {
  readonly level: "error" | "warning" | "notice";
  readonly title: string;
  readonly message: string;
  /** Its file is from the top of the repository. */
  readonly range?: Range;
}

const toolkit = (): Promise<typeof import("@actions/core")> => import("@actions/core");

export async function mask(secret: string): Promise<void> {
  (await toolkit()).setSecret(secret);
}

/** Prints text in which nothing acts as a workflow command, whoever wrote it. */
export async function log(text: string): Promise<void> {
  const resume = randomUUID();
  (await toolkit()).info(/::|##\[/.test(text) ? `::stop-commands::${resume}\n${text}\n::${resume}::` : text);
}

export async function annotate({ level, title, message, range }: Annotation): Promise<void> {
  const columns = range?.start.line === range?.end.line;
  (await toolkit())[level](shorten(withoutOldCommands(harmless(message)), GITHUB_LIMITS.annotationLength), {
    title: withoutOldCommands(harmlessLine(title)),
    file: range && withoutOldCommands(range.file),
    startLine: range?.start.line,
    endLine: range?.end.line,
    // GitHub drops an annotation that has columns and spans lines.
    startColumn: columns ? range?.start.column : undefined,
    endColumn: columns ? range?.end.column : undefined,
  });
}

/** The old form of command, `##[name]`, counts anywhere in a line. */
function withoutOldCommands(text: string): string {
  return text.replaceAll("##[", "## [");
}
