import type { HclFunction } from "../../hcl/eval/context.js";
import { standardFunctions } from "../../hcl/functions/standard.js";
import type { Files } from "../../text/files.js";
import { fileFunctions } from "./file-functions.js";
import { YAML_FUNCTIONS } from "./yaml-functions.js";

export function builtInFunctions(files: Files | undefined): Map<string, HclFunction> {
  return new Map([...standardFunctions, ...Object.entries({ ...fileFunctions(files), ...YAML_FUNCTIONS })]);
}
