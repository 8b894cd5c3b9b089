// Released bytes: ownership of a file is decided by these two lines, so they never change.
export const MARKER = "# generated-by: hclflow";
export const SOURCE_PREFIX = "# Do not edit. Source: ";

export function header(sourcePath: string): string {
  return `${MARKER}\n${SOURCE_PREFIX}${sourcePath}\n`;
}
