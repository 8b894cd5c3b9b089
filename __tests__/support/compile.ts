import { parse } from "yaml";
import { compile } from "../../src/index.js";
import { overlay } from "./overlay.js";

export const inWorkflow = (body: string) => `workflow "ci" {\non "push" {}\npermissions = "read-all"\n${body}\n}\n`;
export const inJob = (body: string) => inWorkflow(`job "j" {\nruns_on = "ubuntu-latest"\n${body}\n}`);
export const inStep = (body: string) => inJob(`step {\n${body}\n}`);

/** Compiles one source. `problems` has each diagnostic as its code and the text that it underlines. */
export function build(text: string, { files = {}, vars = {} } = {}) {
  const path = ".github/hcl/ci.hcl";
  const options = {
    files: overlay(new Map(Object.entries<string>(files))),
    vars: new Map(Object.entries<string>(vars)),
  };
  const { files: generated, diagnostics } = compile([{ path, text }], options);
  const underlined = ({ file, start, end }) => {
    const lines = (file === path ? text : (files[file] ?? "")).split("\n");
    return lines[start.line - 1]?.slice(start.column - 1, end.line === start.line ? end.column - 1 : undefined);
  };
  const yaml = generated.find((file) => file.path.endsWith("/ci.yaml"))?.content ?? generated[0]?.content;
  return {
    diagnostics,
    problems: diagnostics.map(({ code, range }) => (range ? `${code}: ${underlined(range)}` : code)),
    files: generated,
    paths: generated.map((file) => file.path),
    yaml,
    /** Throws with the first diagnostic if nothing was generated. */
    get data() {
      if (yaml === undefined) throw new Error(JSON.stringify(diagnostics[0]));
      return parse(yaml);
    },
    get job() {
      return this.data.jobs.j;
    },
    get step() {
      return this.job.steps[0];
    },
  };
}
