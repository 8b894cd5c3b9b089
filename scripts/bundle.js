// Usage: node scripts/bundle.js [BUNDLE...]   Rebuilds dist/, or $HCLFLOW_DIST, or only the named bundles in it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import ncc from "@vercel/ncc";
import { minify } from "terser";
import { licencesOf, packagesIn } from "./licences.js";

const root = path.resolve(import.meta.dirname, "..");
const dist = path.resolve(root, process.env.HCLFLOW_DIST ?? "dist");
// ncc numbers modules and chunks by their paths from the current folder.
process.chdir(root);

// Each entry is compiled by itself, into a file of its name.
// The two programs are CommonJS, because Node's module loader alone adds a quarter to a small run.
const BUNDLES = {
  action: { type: "commonjs", entries: ["src/action/index.ts"] },
  cli: { type: "commonjs", entries: ["src/cli/index.ts", "src/cli/everyday.ts", "src/cli/all-commands.ts"] },
  library: { type: "module", entries: ["src/index.ts"] },
  hcl: { type: "module", entries: ["src/hcl/index.ts"] },
};
/** It must come out as one file, for the reason at its top. */
const WITHOUT_CHUNKS = "src/cli/everyday.ts";

/**
 * The pure core cannot await an import, and reading these would add a sixth to most runs. So in the programs each is a
 * file of its own, made from the file named here. Of `yaml/util` we use one function, which only its ES build gives by itself.
 */
const LIBRARIES_ON_FIRST_USE = {
  "@actions/exec": path.join(root, "node_modules/@actions/exec/lib/exec.js"),
  acorn: "acorn",
  cronstrue: "cronstrue",
  diff: "diff",
  re2js: "re2js",
  unbash: "unbash",
  yaml: "yaml",
  "yaml/util": path.join(root, "node_modules/yaml/browser/dist/stringify/stringifyString.js"),
};
const BUILT_INS_ON_FIRST_USE = ["node:child_process", "node:crypto", "node:timers/promises", "node:v8"];
const ON_FIRST_USE = "on-first-use:";

/** Puts a proxy in the place of each marked `require`, which loads the module when one of its exports is first used. */
function withProxies(code) {
  return code.replace(
    new RegExp(`require\\("${ON_FIRST_USE}([^"]+)"\\)`, "g"),
    (_, target) =>
      `((loaded) => new Proxy({}, { get: (_, name) => name === "__esModule" || (loaded ??= require("${target}"))[name] }))()`,
  );
}

async function minified(code, type) {
  if (process.env.HCLFLOW_READABLE) return code;
  const style = {
    module: type === "module",
    toplevel: true,
    // A function that is moved into its only caller is made anew on each call.
    compress: { passes: 1, inline: 1, sequences: false, reduce_funcs: false },
    keep_classnames: /Error|Exception/,
    format: { ascii_only: true, comments: false },
  };
  return (await minify(code, style)).code;
}

/** The files made of one entry, and the packages in them. ncc would leave chunks unminified, so all are minified here. */
async function compile(entry, file, type, externals = {}) {
  const options = { esm: type === "module", externals, cache: false, quiet: true, transpileOnly: true };
  const { code, assets, stats } = await ncc(path.resolve(entry), options);
  const files = {};
  for (const [name, { source }] of Object.entries({ [file]: { source: code }, ...assets })) {
    files[name] = name.endsWith(".js") ? await minified(withProxies(String(source)), type) : source;
  }
  if (entry === WITHOUT_CHUNKS && Object.keys(files).some((name) => name.endsWith(".index.js"))) {
    throw new Error(`Something that ${entry} imports uses import(). Import it statically, or move it out of reach.`);
  }
  return { files, packages: packagesIn(stats.compilation) };
}

const fileOfEntry = (entry) => `${path.basename(entry, ".ts")}.js`;
const fileOfLibrary = (name) => `${name.replace("@", "").replace("/", "-")}.js`;

/** A program's entries and libraries lie side by side, and `require` each other. */
async function program(entries) {
  const externals = Object.fromEntries([
    ...entries.slice(1).map((entry) => [`./${fileOfEntry(entry)}`, `./${fileOfEntry(entry)}`]),
    ...Object.keys(LIBRARIES_ON_FIRST_USE).map((name) => [name, `${ON_FIRST_USE}./${fileOfLibrary(name)}`]),
    ...BUILT_INS_ON_FIRST_USE.map((name) => [name, ON_FIRST_USE + name]),
  ]);
  const parts = [];
  for (const entry of entries) parts.push(await compile(entry, fileOfEntry(entry), "commonjs", externals));
  for (const [name, source] of Object.entries(LIBRARIES_ON_FIRST_USE)) {
    parts.push(await compile(createRequire(import.meta.url).resolve(source), fileOfLibrary(name), "commonjs"));
  }
  return parts;
}

async function bundle(name) {
  const { type, entries } = BUNDLES[name];
  const parts = type === "module" ? [await compile(entries[0], "index.js", type)] : await program(entries);
  const files = Object.assign({}, ...parts.map((part) => part.files));
  const packages = parts.flatMap((part) => part.packages);
  const folder = path.join(dist, name);
  const about = { "licenses.txt": licencesOf(packages), "package.json": `${JSON.stringify({ type })}\n` };
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries({ ...files, ...about })) {
    fs.writeFileSync(path.join(folder, file), content, { mode: name === "cli" && file === "index.js" ? 0o755 : 0o644 });
  }
}

/** tsc declares every module that the libraries are made of. Only what their exports mention is kept. */
function declareTypes() {
  const [tsc, types] = [path.join(root, "node_modules/typescript/bin/tsc"), path.join(dist, "types")];
  const all = fs.mkdtempSync(path.join(os.tmpdir(), "hclflow-types-"));
  execFileSync(process.execPath, [tsc, "-p", "scripts/tsconfig.types.json", "--outDir", all], {
    cwd: root,
    stdio: "inherit",
  });
  const needed = new Set(["index.d.ts", "hcl/index.d.ts"]);
  for (const file of needed) {
    fs.cpSync(path.join(all, file), path.join(types, file));
    for (const [, module] of fs.readFileSync(path.join(all, file), "utf8").matchAll(/"(\.[^"]+)\.js"/g)) {
      needed.add(path.posix.join(path.posix.dirname(file), `${module}.d.ts`));
    }
  }
  fs.rmSync(all, { recursive: true });
}

const wanted = process.argv.slice(2);
if (wanted.length === 0) fs.rmSync(dist, { recursive: true, force: true });
try {
  for (const name of wanted.length > 0 ? wanted : Object.keys(BUNDLES)) await bundle(name);
  if (wanted.length === 0) declareTypes();
} catch (error) {
  // Left uncaught, Node would print the line that threw: megabytes of ncc's minified code.
  console.error(error.message);
  process.exitCode = 1;
}
