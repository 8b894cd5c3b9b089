import { setFlagsFromString } from "node:v8";

/**
 * V8 is tuned for programs that run for minutes. With these, its optimiser spends less time on each function and
 * starts on fewer, and the young heap reaches its size at once. `docs/performance.md` has their effect.
 */
const FOR_SHORT_RUNS = ["--no-turbo-inlining", "--interrupt-budget=130000", "--semi-space-growth-factor=16"];

/** Only on the V8 of Node 20, where it is measured and tested. Others have other flags, and complain of unknown ones. */
export function tuneEngine(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(FOR_SHORT_RUNS.join(" "));
}
