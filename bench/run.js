// Prints the figures of docs/performance.md, for the bundles in dist/. Run it on an idle machine.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import hcl2json from "@cdktf/hcl2json";
import ncc from "@vercel/ncc";
import { SHAPES, workflows } from "./projects.js";

const dist = path.resolve(import.meta.dirname, "..", process.env.HCLFLOW_DIST ?? "dist");
const [CLI, ACTION] = [path.join(dist, "cli/index.js"), path.join(dist, "action/index.js")];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hclflow-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const repeat = (runs, work) => Array.from({ length: runs }, work);
const rounded = (number) => Number(number.toFixed(1));

function folderOf(files) {
  const root = fs.mkdtempSync(path.join(scratch, "p"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  return root;
}

/** The environment is bare, as variables like NODE_EXTRA_CA_CERTS slow every start. */
function node(cwd, ...args) {
  const start = performance.now();
  const env = { GITHUB_WORKSPACE: cwd, GITHUB_OUTPUT: os.devNull, GITHUB_STEP_SUMMARY: os.devNull };
  const run = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(`${args.join(" ")} failed: ${run.stderr.slice(0, 500)}`);
  return { ...run, ms: performance.now() - start };
}

// On Linux, `maxRSS` starts from that of the parent process.
const REPORT_PEAK = `process.on("exit", () => console.error(
  process.platform === "linux"
    ? /VmHWM:\\s*(\\d+)/.exec(require("fs").readFileSync("/proc/self/status", "utf8"))[1]
    : process.resourceUsage().maxRSS,
));`;
const PEAK = path.join(folderOf({ "peak.cjs": REPORT_PEAK }), "peak.cjs");

function measure(root, ...args) {
  const runs = repeat(7, () => [node(root, ...args).ms, node(root, "-e", "0").ms]);
  const [ms, bare] = [0, 1].map((column) => median(runs.map((run) => run[column])));
  const kibibytes = Number(
    node(root, "--require", PEAK, ...args)
      .stderr.trim()
      .split("\n")
      .at(-1),
  );
  return { ms: Math.round(ms), "node starts": rounded(ms / bare), MiB: Math.round(kibibytes / 1024) };
}

function built(files) {
  const root = folderOf(files);
  node(root, CLI, "build");
  return root;
}

function table(title, rows) {
  console.log(`\n${title}`);
  console.table(Object.fromEntries(rows));
}

async function megabytesPerSecond(texts, parse) {
  const speeds = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    for (const text of texts) await parse(text);
    speeds.push(texts.join("").length / 1000 / (performance.now() - start));
  }
  return median(speeds);
}

console.log(`Node ${process.version} on ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
const projects = [10, 100, 1000].map((count) => [`${count} workflows`, built(workflows(count))]);
table("A whole check", [
  ...projects.map(([name, root]) => [name, measure(root, CLI, "check")]),
  ["10, in the Action", measure(projects[0][1], ACTION)],
]);

// How fast a machine runs JavaScript, next to how fast it starts Node, varies widely. This gives the scale.
const YARDSTICK = `const yaml = require(${JSON.stringify(path.join(import.meta.dirname, "../node_modules/yaml"))});
const data = yaml.parse(require("fs").readFileSync(".github/workflows/w0.yaml", "utf8"));
for (let i = 0; i < 1000; i++) yaml.stringify(data);`;
table("For scale", [["yaml.stringify of 1000 workflows", measure(projects[0][1], "-e", YARDSTICK)]]);

const { code } = await ncc(path.join(import.meta.dirname, "stages.ts"), {
  esm: false,
  cache: false,
  quiet: true,
  transpileOnly: true,
});
const stages = path.join(folderOf({ "stages.cjs": code }), "stages.cjs");
const stageTimes = (root) => {
  const runs = repeat(5, () => JSON.parse(node(root, stages).stdout));
  return Object.fromEntries(Object.keys(runs[0]).map((stage) => [stage, median(runs.map((run) => run[stage]))]));
};
table(
  "Each stage, in ms",
  projects.map(([name, root]) => [name, stageTimes(root)]),
);

table(
  "Ten times the size",
  Object.entries(SHAPES).map(([name, [size, make]]) => {
    const [small, large] = [size, 10 * size].map((count) => measure(built(make(count)), CLI, "check"));
    return [`${size} ${name}`, { ms: small.ms, "ms at 10x": large.ms, MiB: small.MiB, "MiB at 10x": large.MiB }];
  }),
);

const { parseConfig } = await import(pathToFileURL(path.join(dist, "hcl/index.js")));
const texts = Object.values(workflows(100));
const ours = await megabytesPerSecond(texts, (text) => parseConfig(text, "a.hcl"));
const theirs = await megabytesPerSecond(texts, (text) => hcl2json.parse("a.hcl", text));
table("Parsing HCL", [
  ["hclflow/hcl", { "MB/s": rounded(ours), times: Math.round(ours / theirs) }],
  ["@cdktf/hcl2json", { "MB/s": Number(theirs.toFixed(2)), times: 1 }],
]);
