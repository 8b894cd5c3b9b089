import { refuse, unlessRefused } from "../text/diagnostic.js";
import { pathInRoot, type Files } from "../text/files.js";
import { compareText } from "../text/order.js";
import { listOf, quote } from "../text/wording.js";
import { CINZEL_SETTINGS, readCinzelSettings, type CinzelSettings } from "./cinzel-settings.js";
import { hclFilesUnder, isHclName, ownFiles } from "./walk.js";

export const SOURCE_FOLDER = ".github/hcl";
const CINZEL_FOLDER = "cinzel";
const MOST_SEARCHED = 500;

export interface Discovery {
  /** The files and folders that were searched. */
  readonly locations: readonly string[];
  /** Sorted, and never empty. */
  readonly paths: readonly string[];
  /** Set if these are the sources that cinzel would build. */
  readonly cinzel?: CinzelSettings;
}

/** Finds the source files, or refuses. */
export function discoverSources(files: Files, given: readonly string[]): Discovery {
  if (given.length > 0) return givenSources(files, [...new Set(given.map((written) => pathInRoot(written)))]);
  const paths = hclFilesUnder(files, SOURCE_FOLDER).sort(compareText);
  if (paths.length > 0) return { locations: [SOURCE_FOLDER], paths };

  const cinzel = readCinzelSettings(files);
  const location = cinzelLocation(cinzel);
  const found = sourcesAt(files, location).sort(compareText);
  if (found.length > 0) return { locations: [location], paths: found, cinzel };
  const last = location === CINZEL_FOLDER ? `${CINZEL_FOLDER}/` : `${quote(location)}, which ${CINZEL_SETTINGS} names`;
  return noSources(files, `${SOURCE_FOLDER}/ and in ${last}`);
}

function givenSources(files: Files, locations: readonly string[]): Discovery {
  const paths = locations.flatMap((location) => {
    const found = sourcesAt(files, location);
    if (found.length > 0) return found;
    return noSources(files, quote(location || ".") + (files.kind(location) ? "" : ", which does not exist"));
  });
  const settings = unlessRefused(() => readCinzelSettings(files));
  const isCinzels = settings && locations.length === 1 && locations[0] === cinzelLocation(settings);
  return { locations, paths: [...new Set(paths)].sort(compareText), cinzel: isCinzels ? settings : undefined };
}

function cinzelLocation({ file, directory }: CinzelSettings): string {
  return file ?? directory ?? CINZEL_FOLDER;
}

function sourcesAt(files: Files, location: string): string[] {
  return files.kind(location) === "file" ? [location] : hclFilesUnder(files, location);
}

function noSources(files: Files, lookedIn: string): never {
  const elsewhere = ownFiles(files, isHclName)
    .sort(compareText)
    .slice(0, MOST_SEARCHED)
    .filter((path) => /^[ \t]*workflow[ \t]+["\w]/m.test(unlessRefused(() => files.read(path)) ?? ""));
  const fix =
    elsewhere.length > 0
      ? `There is a workflow block in ${listOf(elsewhere)}: move it to ${SOURCE_FOLDER}/, or name it with --source (in the Action, "source").`
      : `Write a workflow in ${SOURCE_FOLDER}/ci.hcl, or convert your YAML with "hclflow import". In a job, check out the repository first.`;
  return refuse("no-sources", "No HCL sources were found", `Looked for *.hcl in ${lookedIn}. ${fix}`);
}
