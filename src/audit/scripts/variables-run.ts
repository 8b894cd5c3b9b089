import type { Extent } from "../../github/expression.js";
import { groupBy } from "../../text/group-by.js";
import type { Language } from "../script-language.js";
import { usesInShell } from "./sh-runs.js";
import { usesByPattern } from "./pattern-runs.js";

/** A variable whose text a script runs as code. The extent is where it does. */
export interface VariableRun extends Extent {
  readonly variable: string;
}

/**
 * The environment variables that a script plainly runs, itself or through variables of its own. Much lies between this
 * and `staysData`: there the audit reports no variable, and moves nothing into one.
 */
export function variablesRun(script: string, language: Language): VariableRun[] {
  const { run, assigned, outerName } = language === "sh" ? usesInShell(script) : usesByPattern(script, language);
  const assignments = groupBy(assigned, ({ name }) => name);
  const found = new Map<string, VariableRun>();
  const pending = new Map(run.toReversed().map(({ name, start, end }) => [name, { start, end }]));
  for (const [name, extent] of pending) {
    const sources = assignments.get(name)?.flatMap(({ from }) => from);
    const variable = !sources || sources.includes(name) ? outerName(name) : undefined;
    if (variable !== undefined) found.set(variable, { variable, ...extent });
    for (const source of sources ?? []) if (!pending.has(source)) pending.set(source, extent);
  }
  return [...found.values()];
}
