import type { Settings } from "../workspace/settings.js";

/** The command line that does, with the same settings, what a check asks for. */
export function commandLine(command: string, settings: Settings, root?: string): string {
  const flag = (name: string, value: string | undefined): string[] => {
    if (value === undefined) return [];
    return [`--${name}${value.startsWith("-") ? "=" : " "}${shellWord(value || ".")}`];
  };
  return [
    `hclflow ${command}`,
    ...flag("root", root),
    ...(settings.sources ?? []).flatMap((source) => flag("source", source)),
    ...flag("output", settings.output),
    ...[...(settings.vars ?? [])].flatMap(([name, value]) => flag("var", `${name}=${value}`)),
    ...(settings.force ? ["--force"] : []),
  ].join(" ");
}

function shellWord(word: string): string {
  return /^[\w./=:,+@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
