export { compile } from "./compile/compile.js";
export type { Compilation, CompileOptions, GeneratedFile, Source } from "./compile/types.js";
export type { Diagnostic, Severity } from "./text/diagnostic.js";
export type { Files, FolderEntry } from "./text/files.js";
export type { Position, Range } from "./text/source.js";
