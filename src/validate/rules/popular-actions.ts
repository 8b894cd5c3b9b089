import { child } from "../../document/tree.js";
import { POPULAR, slipFor } from "../../github/popular-actions.js";
import { quote } from "../../text/wording.js";
import type { Check } from "../check.js";
import { actionOf, findEntry } from "../outline.js";
import type { Place } from "../places.js";

export function checkPopularAction(uses: Place, check: Check): void {
  const step = uses.parent;
  const name = step && actionOf(step);
  const action = POPULAR.get(name ?? "");
  if (!step || !action) return;
  const major = /@v(\d+)(\.\d+)*$/.exec(uses.text ?? "")?.[1];
  if (Number(major) <= action.lastOutdated) {
    const detail = "It was made for a Node version that runners no longer have. Use a newer major version.";
    check.warn(uses, "outdated-action", `${quote(uses.text ?? "")} is out of date`, detail);
  }
  const given = child(step.node, "with");
  const declared = action.inputs.split(/\s+/);
  for (const input of given?.kind === "scalar" ? [] : declared) {
    if (input.endsWith("!") && !findEntry(given, input.slice(0, -1)))
      check.warn(uses, "invalid-call", `${name} requires the input "${input.slice(0, -1)}"`, "Add it to with.");
  }
  for (const member of step.at("with")?.members ?? []) {
    const meant = slipFor(member.key, action.inputs);
    if (meant)
      check.warn(
        member,
        "invalid-call",
        `${name} has no input ${quote(member.key)}`,
        `Did you mean "${meant}"?`,
        member.head,
      );
  }
}
