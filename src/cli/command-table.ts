import type { CommandEntry } from "./command.js";
import { adopt } from "./commands/adopt.js";
import { build } from "./commands/build.js";
import { check } from "./commands/check.js";
import { evaluate } from "./commands/eval.js";
import { fmt } from "./commands/fmt.js";
import { importCommand } from "./commands/import.js";
import { pin } from "./commands/pin.js";
import { upgrade } from "./commands/upgrade.js";
import { DRY_RUN_FLAG, PROJECT_FLAGS, SOURCE_FLAG, VAR_FLAG } from "./flags.js";

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  build: {
    summary: "Generate the YAML from the HCL",
    flags: { ...PROJECT_FLAGS, ...DRY_RUN_FLAG, watch: { help: "Build again whenever a source changes" } },
    run: build,
  },
  check: {
    summary: "Fail if the YAML is not what the HCL generates",
    flags: PROJECT_FLAGS,
    run: check,
  },
  import: {
    summary: "Turn hand-written workflows and actions into HCL",
    operands: "[FILE...]",
    flags: {
      ...SOURCE_FLAG,
      ...DRY_RUN_FLAG,
      force: { help: "Overwrite HCL files that exist" },
      "no-share": { help: "Leave repeated steps and pins where they are" },
    },
    run: importCommand,
  },
  fmt: {
    summary: "Format the HCL",
    operands: "[PATH...]",
    flags: { ...SOURCE_FLAG, ...DRY_RUN_FLAG, check: { help: "Fail if a file is not formatted, and write nothing" } },
    run: fmt,
  },
  eval: {
    summary: "Print the value of an expression in the project's scope",
    operands: "EXPR",
    flags: { ...SOURCE_FLAG, ...VAR_FLAG },
    run: evaluate,
  },
  pin: {
    summary: "Replace the tags of actions by commit SHAs",
    flags: {
      ...PROJECT_FLAGS,
      ...DRY_RUN_FLAG,
      check: { help: "Fail if anything is not pinned, without asking GitHub" },
    },
    run: pin,
  },
  upgrade: {
    summary: "Move actions to their newest stable versions",
    operands: "[ACTION...]",
    flags: { ...PROJECT_FLAGS, ...DRY_RUN_FLAG, "within-major": { help: "Stay within each action's major version" } },
    run: upgrade,
  },
  adopt: {
    summary: "Take versions that were changed in the YAML into the HCL",
    flags: { ...PROJECT_FLAGS, ...DRY_RUN_FLAG },
    run: adopt,
  },
};
