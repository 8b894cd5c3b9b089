// Bundled and started by run.js, so that each stage runs as it does in the product: bundled, and cold.
import fs from "node:fs";
import { annotate } from "../src/annotate/annotate.js";
import { Project } from "../src/annotate/project.js";
import { parseSources } from "../src/compile/parse-sources.js";
import { emit } from "../src/emit/emit.js";
import { tuneEngine } from "../src/io/engine.js";
import { validate } from "../src/validate/validate.js";

tuneEngine();
const milliseconds: Record<string, number> = {};

function timed<T>(stage: string, work: () => T): T {
  const start = performance.now();
  const result = work();
  milliseconds[stage] = Math.round(performance.now() - start);
  return result;
}

const paths = fs.readdirSync(".github/hcl").map((name) => `.github/hcl/${name}`);
const sources = timed("read", () => paths.map((path) => ({ path, text: fs.readFileSync(path, "utf8") })));
const bodies = timed("parse", () => parseSources(sources).parsed.map(({ body }) => body));
const { documents } = timed("annotate", () => annotate(new Project(bodies, {}), { output: "out", extension: ".yaml" }));
timed("validate", () => validate(documents, undefined));
timed("emit", () => documents.map(emit));
console.log(JSON.stringify(milliseconds));
