import path from "node:path";
import { split } from "../scripts/split.js";
import { NODE } from "./support/dist.js";
import { temporaryFolder } from "./support/folders.js";
import { start } from "./support/run.js";

/** What ncc makes of two modules. */
const merged = (late: string, main: string) =>
  `(() => {\nconst base = 1;\nlet count = 0;\n;// CONCATENATED MODULE: late\n${late}\n;// CONCATENATED MODULE: main\n${main}\n})()`;

async function run(late: string, main: string) {
  const files = split(merged(late, main), { "late.js": /late/ });
  const folder = temporaryFolder(files);
  const { stdout, stderr } = await start(NODE, [path.join(folder, "index.js")], folder).ended;
  return { printed: stdout + stderr, main: files["index.js"] };
}

test("a part is loaded by the first call, and only once", async () => {
  const late =
    'const told = console.log("loaded");\nconst add = (n) => n + base;\nfunction twice(n) { return add(add(n)); }';
  const { printed, main } = await run(late, 'console.log("started");\nconsole.log(twice(1), add(5));');
  expect(printed).toBe("started\nloaded\n3 6\n");
  expect(main).not.toContain("n + base");
});

test("classes and tables that are needed outside, and code that changes a shared variable, work as before", async () => {
  const late =
    "class Fault {}\nconst TABLE = { a: base };\nfunction make() { return new Fault(); }\nfunction bump() { count++; }";
  const { printed } = await run(late, "bump();\nconsole.log(make() instanceof Fault, TABLE.a, count);");
  expect(printed).toBe("true 1 1\n");
});

test("a static field goes with its class, whether that moves or stays", async () => {
  const late =
    "class Moves {}\nMoves.size = 2;\nclass Stays {}\nStays.size = 3;\nfunction size() { return Moves.size; }";
  const { printed, main } = await run(late, "console.log(Stays.size, size());");
  expect(printed).toBe("3 2\n");
  expect(main).not.toContain("Moves");
});
