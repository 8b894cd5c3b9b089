import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Contents by path. `null` deletes a file. */
export type Contents = Record<string, string | Buffer | null>;

const made: string[] = [];
afterAll(() => made.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A folder that is removed after the tests of the file. */
export function temporaryFolder(contents: Contents = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "hclflow-test-")));
  made.push(folder);
  writeFiles(folder, contents);
  return folder;
}

export function writeFiles(folder: string, contents: Contents) {
  for (const [name, content] of Object.entries(contents)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) fs.rmSync(file);
    else fs.writeFileSync(file, content);
  }
}

export function readFile(folder: string, name: string) {
  return fs.readFileSync(path.join(folder, name), "utf8");
}

/** Everything below a folder, to show that nothing changed. */
export function snapshot(folder: string, inner = ""): Record<string, string> {
  const entries = fs.readdirSync(path.join(folder, inner), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(inner, entry.name);
    if (entry.isDirectory()) return [[`${name}/`, ""], ...Object.entries(snapshot(folder, name))];
    return [[name, entry.isFile() ? fs.readFileSync(path.join(folder, name), "latin1") : "(not a file)"]];
  });
  return Object.fromEntries(entries);
}
