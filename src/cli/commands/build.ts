import { inspect } from "../../workspace/inspect.js";
import type { Command } from "../command.js";
import { watch } from "../watch.js";
import { writeOutputs } from "../write-outputs.js";

export const build: Command = (invocation) => {
  if (invocation.flags.has("watch")) return watch(invocation);
  return writeOutputs(invocation, inspect(invocation.files, invocation.settings));
};
