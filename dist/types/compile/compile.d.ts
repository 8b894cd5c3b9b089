import type { Compilation, CompileOptions, DetailedCompilation, Source } from "./types.js";
export declare const WORKFLOW_FOLDER = ".github/workflows";
/** HCL in, YAML and diagnostics out. It is pure, and does not throw on bad input. */
export declare function compile(sources: readonly Source[], options?: CompileOptions): Compilation;
export declare function compileDetailed(sources: readonly Source[], options?: CompileOptions): DetailedCompilation;
