import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "../..");
export const DIST = path.resolve(PROJECT, process.env.HCLFLOW_DIST ?? "dist");

export const CLI = path.join(DIST, "cli/index.js");
export const ACTION = path.join(DIST, "action/index.js");
/** The Node that runs the bundles. CI sets it to run them on each supported version. */
export const NODE = process.env.HCLFLOW_NODE ?? process.execPath;
