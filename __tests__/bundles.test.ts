import path from "node:path";
import { DIST, NODE } from "./support/dist.js";
import { readFile, temporaryFolder } from "./support/folders.js";
import { start } from "./support/run.js";
import { built } from "./support/samples.js";

describe.each([
  ["cli", ["check"]],
  ["action", []],
])("%s", (name, args) => {
  test("a check that finds nothing loads no library, and Node has nothing to say of its flags", async () => {
    const alone = temporaryFolder({ "index.cjs": readFile(DIST, `${name}/index.js`) });
    const root = temporaryFolder(built());
    const run = await start(NODE, [path.join(alone, "index.cjs"), ...args], root, { GITHUB_WORKSPACE: root }).ended;
    expect(run).toEqual({ status: 0, stdout: expect.stringContaining("up to date"), stderr: "" });
  });

  test("the licences name packages whose code is merged with ours, and those that are loaded late", () => {
    const lines = readFile(DIST, `${name}/licenses.txt`).split("\n");
    expect(lines).toEqual(expect.arrayContaining(["@actions/workflow-parser", "@octokit/core", "re2js", "yaml"]));
  });
});
