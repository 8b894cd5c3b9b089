import { compile } from "../../src/compile/compile.js";
import { importYaml } from "../../src/import/import.js";
import { overlay } from "../support/overlay.js";

export const CI = ".github/workflows/ci.yaml";

/** Imports a repository in memory, and builds the result together with the HCL that was there. */
export function roundTrip(texts, options) {
  const result = importYaml(overlay(new Map(Object.entries(texts))), options);
  const hcl = Object.fromEntries(result.sources.map(({ path, text }) => [path, text]));
  const sources = Object.entries({ ...texts, ...hcl }).flatMap(([path, text]) =>
    path.endsWith(".hcl") ? [{ path, text }] : [],
  );
  const built = compile(sources);
  return {
    ...result,
    hcl,
    codes: result.diagnostics.map(({ code }) => code),
    buildErrors: built.diagnostics.filter(({ severity }) => severity === "error"),
    yaml: Object.fromEntries(built.files.map(({ path, content }) => [path, content])),
  };
}
