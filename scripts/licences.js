import fs from "node:fs";
import path from "node:path";

/** The folders of the packages that a webpack compilation took code from. ncc's own list misses those it has merged. */
export function packagesIn(compilation) {
  const modules = [...compilation.modules].flatMap((module) => module.modules ?? module);
  const folders = modules.map(
    ({ resource }) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(resource ?? "")?.[0],
  );
  return folders.filter((folder) => folder !== undefined && !folder.endsWith(`${path.sep}ncc`));
}

export function licencesOf(folders) {
  const notices = [...new Set(folders)].map((folder) => {
    const { name, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? fs.readFileSync(path.join(folder, file), "utf8").replaceAll("\r\n", "\n") : "";
    return `${name}\n${license}\n${text}`.trimEnd();
  });
  return `${[...new Set(notices)].sort().join("\n\n")}\n`;
}
