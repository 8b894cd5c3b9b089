import { withoutExpressions } from "../expressions.js";
import type { Language } from "../script-language.js";
import { staysDataInPowerShell } from "./powershell-flow.js";
import { staysDataInShell } from "./sh-flow.js";

/** Whether a script surely never runs the text of an environment variable. `later` is the scripts that follow it. */
export function staysData(script: string, variable: string, language: Language, later: string): boolean {
  switch (language) {
    case "sh":
      return staysDataInShell(script, variable, later);
    case "powershell":
      return staysDataInPowerShell(script, variable);
    case "javascript":
      return !REACHES_OUT.test(withoutExpressions(script).replace(ONLY_READS, " "));
  }
}

/** All the names through which a script of github-script's can run text, load code, or write to the disk. */
const REACHES_OUT =
  /\b(eval|Function|constructor|(__original_)?require(__)?|import|exec|io|fs|vm|process|global(This)?|exportVariable|addPath)\b/;
const REQUIRES_FS = String.raw`require\(["'](node:)?fs["']\)`;
const ONLY_READS = new RegExp(
  [
    String.raw`\bprocess\.(env\.\w+\b(?!\s*[+|?]*=[^=])|cwd\b|exit\b)`,
    String.raw`\brequire\(["'](node:)?(os|path)["']\)`,
    String.raw`\bfs\s*=\s*${REQUIRES_FS}`,
    String.raw`\b(fs|${REQUIRES_FS})\.(read|exists|stat)\w*`,
  ].join("|"),
  "g",
);
