// Usage: node scripts/bundle.js [BUNDLE...]   Rebuilds dist/, or $HCLFLOW_DIST, or only the named bundles in it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import vm from "node:vm";
import ncc from "@vercel/ncc";
import { minify } from "terser";
import { licencesOf, packagesIn } from "./licences.js";
import { split } from "./split.js";

const root = path.resolve(import.meta.dirname, "..");
const dist = path.resolve(root, process.env.HCLFLOW_DIST ?? "dist");

// The two programs are CommonJS, because Node's module loader alone adds a quarter to a small run.
const BUNDLES = {
  action: { entry: "src/action/index.ts", type: "commonjs" },
  cli: { entry: "src/cli/index.ts", type: "commonjs" },
  library: { entry: "src/index.ts", type: "module" },
  hcl: { entry: "src/hcl/index.ts", type: "module" },
};

/**
 * The pure core cannot await an import, yet most runs need none of these. So in the programs each is a file of its
 * own, made from the file named here. Of `yaml/util` we use one function, which only its ES build gives by itself.
 */
const LIBRARIES_ON_FIRST_USE = {
  cronstrue: "cronstrue",
  diff: "diff",
  re2js: "re2js",
  yaml: "yaml",
  "yaml/util": path.join(root, "node_modules/yaml/browser/dist/stringify/stringifyString.js"),
};
const BUILT_INS_ON_FIRST_USE = ["node:crypto", "node:timers/promises", "node:v8"];
const ON_FIRST_USE = "on-first-use:";

/** Puts a proxy in the place of each marked `require`, which loads the module when one of its exports is first used. */
function withProxies(code) {
  return code.replace(
    new RegExp(`require\\("${ON_FIRST_USE}([^"]+)"\\)`, "g"),
    (_, target) =>
      `((loaded) => new Proxy({}, { get: (_, name) => name === "__esModule" || (loaded ??= require("${target}"))[name] }))()`,
  );
}

/** Merged code that a check without findings does not need, by the file that it goes to. */
const PARTS = {
  "functions.js": sources(
    "hcl/functions/|runtime/round-trip",
    "annotate/scope/(built-ins|glob|file-functions|yaml-functions)",
  ),
  "more.js": sources(
    "import/|versions/|bot/(?!plan\\.)|report/(?!status-text|colour|fix-command)",
    "cli/(help|watch|change-versions|write-sources|commands/(?!build|check))",
    "action/(publish|annotations|bot-modes|event|workflow-commands)",
    "io/(git|api-error|repository-refs|tree-files|watched-files)",
    "workspace/(meaning|yaml-data|cinzel-settings)|document/(read-yaml|yaml-comments)",
    "hcl/syntax/(format|bad-token)|compile/evaluate",
  ),
  "github-reader.js": new RegExp(
    `${sources("validate/schema/(?!screen)").source}|/@actions/(workflow-parser/dist/templates/|expressions/dist/(evaluator|completion))`,
  ),
};

function sources(...patterns) {
  return new RegExp(`^\\./src/(${patterns.join("|")})`);
}

/** Most of GitHub's schemas is help text for editors, which every start would have to read. */
function withoutSchemaProse(code) {
  return code.replace(/(?<=JSON\.parse\()'\{[^\n]*"(?:workflow|action)-root-strict"[^\n]*\}'(?=\))/g, (literal) => {
    const schema = JSON.parse(vm.runInNewContext(literal));
    const isProse = (key, value) => key === "description" && typeof value === "string" && value.includes(" ");
    return JSON.stringify(JSON.stringify(schema, (key, value) => (isProse(key, value) ? undefined : value)));
  });
}

/** The files of one bundle by name, and the packages in it. ncc would leave chunks unminified, so all are minified here. */
async function compile(entry, type, externals = {}, parts = undefined) {
  const options = {
    esm: type === "module",
    externals,
    cache: false,
    quiet: true,
    transpileOnly: true,
  };
  const { code, assets, stats } = await ncc(entry, options);
  const whole = withProxies(withoutSchemaProse(code));
  const files = parts ? split(whole, parts) : { "index.js": whole };
  for (const [name, { source }] of Object.entries(assets)) files[name] = String(source);
  for (const name of Object.keys(files).filter((file) => file.endsWith(".js"))) {
    const style = {
      module: type === "module",
      toplevel: true,
      // A function that is moved into its only caller is made anew on each call.
      compress: { passes: 1, inline: 1, sequences: false, reduce_funcs: false },
      keep_classnames: /Error|Exception/,
      format: { ascii_only: true, comments: false },
    };
    files[name] = process.env.HCLFLOW_READABLE ? files[name] : (await minify(files[name], style)).code;
  }
  return { files, packages: packagesIn(stats.compilation) };
}

async function program(entry) {
  const fileOf = (library) => `${library.replace("/", "-")}.js`;
  const { files, packages } = await compile(
    entry,
    "commonjs",
    Object.fromEntries([
      ...Object.keys(LIBRARIES_ON_FIRST_USE).map((name) => [name, `${ON_FIRST_USE}./${fileOf(name)}`]),
      ...BUILT_INS_ON_FIRST_USE.map((name) => [name, ON_FIRST_USE + name]),
    ]),
    PARTS,
  );
  for (const [name, source] of Object.entries(LIBRARIES_ON_FIRST_USE)) {
    const library = await compile(createRequire(import.meta.url).resolve(source), "commonjs");
    files[fileOf(name)] = library.files["index.js"];
    packages.push(...library.packages);
  }
  return { files, packages };
}

async function bundle(name) {
  const { entry, type } = BUNDLES[name];
  const { files, packages } = await (type === "module"
    ? compile(path.join(root, entry), type)
    : program(path.join(root, entry)));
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
