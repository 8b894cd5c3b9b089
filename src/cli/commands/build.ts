import { inspect } from "../../workspace/inspect.js";
import type { Command } from "../command.js";
import { writeOutputs } from "../write-outputs.js";

export const build: Command = async (invocation) => {
  if (invocation.flags.has("watch")) return (await import("../watch.js")).watch(invocation);
  return writeOutputs(invocation, inspect(invocation.files, invocation.settings));
};
