import { isError } from "../../text/diagnostic.js";
import { pinned, unpinned } from "../../versions/pin.js";
import { allUses, isCommit } from "../../versions/uses.js";
import { inspect } from "../../workspace/inspect.js";
import { changeVersions, distinct } from "../change-versions.js";
import type { Command } from "../command.js";

const ALL_PINNED = "Every action is pinned to a commit.";

export const pin: Command = (invocation) => {
  const before = inspect(invocation.files, invocation.settings);
  if (before.diagnostics.some(isError)) return { diagnostics: before.diagnostics };
  const uses = allUses(before.compilation.documents).filter(({ ref }) => !isCommit(ref));
  if (!invocation.flags.has("check")) {
    return changeVersions(invocation, before, {
      uses,
      needsBranches: true,
      decide: pinned,
      ifNothingMoves: ALL_PINNED,
    });
  }
  return {
    diagnostics: distinct(uses.map(unpinned)),
    drift: uses.length > 0,
    text: uses.length > 0 ? undefined : ALL_PINNED,
  };
};
