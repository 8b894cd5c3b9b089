import { withoutExpressions } from "../expressions.js";
import type { Uses } from "./uses.js";

/** Each of `runs` and `assigns` captures as `text` a variable, or strings and variables joined. */
interface Patterns {
  readonly runs: RegExp;
  readonly assigns: RegExp;
  /** Captures a `name` within such a text. */
  readonly reads: RegExp;
  readonly outer: RegExp;
}

const STATEMENT = String.raw`(^|[;{])[ \t]*`;
const POWERSHELL_TEXT = String.raw`(?<text>"[^"\n]*"|\$\{?[\w:]+\}?)`;
const JAVASCRIPT_PART = "(\"[^\"\\n]*\"|'[^'\\n]*'|`[^`]*`|[\\w.]+(?![\\w.(]))";
const JAVASCRIPT_TEXT = String.raw`\s*(?<text>${JAVASCRIPT_PART}(\s*\+\s*${JAVASCRIPT_PART})*)`;

const PATTERNS: Readonly<Record<"powershell" | "javascript", Patterns>> = {
  powershell: {
    runs: new RegExp(
      String.raw`${STATEMENT}((iex|Invoke-Expression|cmd[ \t]+/c)[ \t]|&(?![ \t]*"[^"\n]*[\\/]))[ \t]*${POWERSHELL_TEXT}`,
      "dgim",
    ),
    assigns: new RegExp(String.raw`${STATEMENT}\$(?<name>[\w:]+)[ \t]*\+?=[ \t]*${POWERSHELL_TEXT}?`, "gim"),
    reads: /(?<!`)\$\{?(?<name>(env:)?\w+)\}?/gi,
    outer: /^env:(\w+)$/i,
  },
  javascript: {
    runs: new RegExp(
      String.raw`(?<!//.{0,200})((?<![\w.])(eval|Function|exec|exec\.exec)|\bexecSync)\(${JAVASCRIPT_TEXT}`,
      "dg",
    ),
    assigns: new RegExp(String.raw`\b(const|let|var)\s+(?<name>\w+)\s*=${JAVASCRIPT_TEXT}`, "g"),
    reads: /(?<=(^|\+|\$\{)\s*)(?<name>(process\.env\.)?\w+)(?=\s*($|\+|\}))/g,
    outer: /^process\.env\.(\w+)$/,
  },
};

/** For the languages that are not parsed: only the commonest ways to run and to assign a text. */
export function usesByPattern(script: string, language: keyof typeof PATTERNS): Uses {
  const { runs, assigns, reads, outer } = PATTERNS[language];
  const code = withoutExpressions(script);
  // PowerShell's own names have no letter case.
  const nameOf = (name = ""): string => (language === "powershell" && !outer.test(name) ? name.toLowerCase() : name);
  const readIn = (text = "", offset = 0): Uses["run"] =>
    Array.from(text.matchAll(reads), ({ 0: whole, index, groups }) => ({
      name: nameOf(groups?.name),
      start: offset + index,
      end: offset + index + whole.length,
    }));
  return {
    run: [...code.matchAll(runs)].flatMap(({ groups, indices }) => readIn(groups?.text, indices?.groups?.text?.[0])),
    assigned: Array.from(code.matchAll(assigns), ({ groups }) => ({
      name: nameOf(groups?.name),
      from: readIn(groups?.text).map(({ name }) => name),
    })),
    outerName: (name) => outer.exec(name)?.[1],
  };
}
