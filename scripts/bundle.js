// Usage: node scripts/bundle.js [BUNDLE...]   Rebuilds dist/, or $HCLFLOW_DIST, or only the named bundles in it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ncc from "@vercel/ncc";

const root = path.resolve(import.meta.dirname, "..");
const dist = path.resolve(root, process.env.HCLFLOW_DIST ?? "dist");

// The two programs are CommonJS, because Node's module loader alone adds a quarter to a small run.
const BUNDLES = {
  action: { entry: "src/action/index.ts", type: "commonjs" },
  cli: { entry: "src/cli/index.ts", type: "commonjs" },
  library: { entry: "src/index.ts", type: "module" },
  hcl: { entry: "src/hcl/index.ts", type: "module" },
};

async function bundle(name) {
  const { entry, type } = BUNDLES[name];
  const { code, assets } = await ncc(path.join(root, entry), {
    esm: type === "module",
    minify: true,
    cache: false,
    quiet: true,
    transpileOnly: true,
    license: "licenses.txt",
  });
  const files = {
    ...Object.fromEntries(Object.entries(assets).map(([file, { source }]) => [file, source])),
    "index.js": code,
    "package.json": `${JSON.stringify({ type })}\n`,
  };
  fs.rmSync(path.join(dist, name), { recursive: true, force: true });
  for (const [file, content] of Object.entries(files)) {
    const target = path.join(dist, name, file);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, content, { mode: name === "cli" && file === "index.js" ? 0o755 : 0o644 });
  }
}

function declareTypes() {
  const tsc = path.join(root, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "scripts/tsconfig.types.json", "--outDir", path.join(dist, "types")], {
    cwd: root,
    stdio: "inherit",
  });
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
