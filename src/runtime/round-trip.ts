import { Evaluator } from "../hcl/eval/evaluator.js";
import { standardFunctions } from "../hcl/functions/standard.js";
import { parseWholeExpression } from "../hcl/syntax/parse.js";
import { unlessRefused } from "../text/diagnostic.js";
import { SourceFile } from "../text/source.js";
import { embed } from "./embed.js";
import { RUN_TIME_SCOPE, withGitHubFunctions } from "./names.js";

const FUNCTIONS = withGitHubFunctions(standardFunctions);

/** The string that an HCL expression over GitHub's contexts compiles to. Undefined for an error or another type. */
export function emittedText(hclExpression: string, asCondition: boolean): string | undefined {
  const { expression, problems } = parseWholeExpression(new SourceFile("", hclExpression));
  if (problems.length > 0) return undefined;
  return unlessRefused(() => {
    const evaluator = new Evaluator({ functions: FUNCTIONS });
    const value = evaluator.evaluate(expression, RUN_TIME_SCOPE);
    if (evaluator.problems.length > 0) return undefined;
    const result = value.kind === "unknown" ? embed(value, expression, asCondition) : value;
    return "text" in result ? result.text : result.kind === "string" ? result.value : undefined;
  });
}
