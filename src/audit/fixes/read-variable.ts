import type { SyntaxNode } from "unbash";
import type { Extent } from "../../github/expression.js";
import { withoutExpressions } from "../expressions.js";
import type { Language } from "../script-language.js";
import { powerShellCode } from "../scripts/powershell-flow.js";
import { baseNameOf, childrenOf, parseShell } from "../scripts/sh-syntax.js";

/** What takes an expression's place in a script, and with `quote` that of the quotes around it too. */
export interface Reading {
  readonly text: string;
  readonly quote?: string;
}

/**
 * How the script reads the variable `name` in place of the expression at `extent`, with the same result for harmless
 * text. Undefined where that is in doubt. `isOneWord` says that the value is never empty, and holds no space or wildcard.
 */
export function readingAt(
  script: string,
  extent: Extent,
  name: string,
  language: Language,
  isOneWord: boolean,
): Reading | undefined {
  const [before, after] = [withoutExpressions(script).slice(0, extent.start), script.slice(extent.end)];
  if (/[$\\]$/.test(before)) return undefined;
  if (language === "javascript") return inJavaScript(before, after, name);
  if (language === "powershell") return inPowerShell(script, before, name);
  switch (quotingAt(script, extent, isOneWord)) {
    case "double":
      return { text: /^[\w$[]/.test(after) ? `\${${name}}` : `$${name}` };
    case "single":
      return before.endsWith("'") && after.startsWith("'")
        ? { text: `"$${name}"`, quote: "'" }
        : { text: `'"$${name}"'` };
    case "bare":
      return { text: `"$${name}"` };
    case undefined:
      return undefined;
  }
}

/** Within these, quotes follow other rules. */
const OTHER_QUOTING = /^(Arithmetic|ParameterExpansion|LocaleString|BraceExpansion|(Extended)?Glob)/;

function quotingAt(script: string, extent: Extent, isOneWord: boolean): "bare" | "double" | "single" | undefined {
  const root = parseShell(script);
  const around = (root && nodesAround(root, extent)) ?? [];
  if (
    around.some((node) => OTHER_QUOTING.test(node.type) || (node.type === "CommandExpansion" && node.text[0] === "`"))
  )
    return undefined;
  const [inner, outer] = around.filter(({ type }) => type !== "Literal");
  if (inner?.type === "DoubleQuoted") return "double";
  if (inner?.type === "SingleQuoted") return "single";
  if (inner?.type === "HereDocBody")
    return outer?.type === "HereDoc" && !outer.delimiter?.quoted ? "double" : undefined;
  if (inner?.type !== "Word" || (outer?.type === "TestBinary" && outer.operator === "=~")) return undefined;
  // Quotes end splitting and patterns, and make an argument of an empty value.
  const takesAnyText = outer?.type === "Assignment" || (outer?.type === "Command" && baseNameOf(outer.name) === "echo");
  return takesAnyText || isOneWord ? "bare" : undefined;
}

/** The innermost first. A heredoc's body lies outside its command, so every branch is searched. */
function nodesAround(node: SyntaxNode, extent: Extent): SyntaxNode[] | undefined {
  for (const child of childrenOf(node)) {
    const found = nodesAround(child, extent);
    if (found) return [...found, node];
  }
  return "text" in node && node.pos <= extent.start && extent.end <= node.end ? [node] : undefined;
}

const JAVASCRIPT_TEXT = /\/\/.*\n|\/\*[^]*?\*\/|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|`(\\.|[^`\\])*`/g;

/** Only a string that is nothing but the expression, and no object's key. */
function inJavaScript(before: string, after: string, name: string): Reading | undefined {
  const quote = before.at(-1) ?? "";
  if (!/["'`]/.test(quote) || !after.startsWith(quote) || /^.\s*:/.test(after)) return undefined;
  const code = before.slice(0, -1).replace(JAVASCRIPT_TEXT, " ");
  return /["'`]|\/[/*]|\w$/.test(code) ? undefined : { text: `process.env.${name}`, quote };
}

/** Only inside a double-quoted string. */
function inPowerShell(script: string, before: string, name: string): Reading | undefined {
  const code = powerShellCode(script)?.slice(0, before.length) ?? "";
  const quotes = code.replace(/[^"]/g, "").length;
  return quotes % 2 === 1 && !before.endsWith("`") ? { text: `\${env:${name}}` } : undefined;
}
