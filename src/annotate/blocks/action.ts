import type { Mapping } from "../../document/tree.js";
import { rootShape } from "../../github/shape.js";
import { headOf } from "../../hcl/syntax/ast.js";
import type { Session } from "../session.js";
import { Draft } from "./draft.js";
import type { Instance } from "./instance.js";
import type { BlockReader, Specials } from "./read-block.js";
import { withoutRepeatedIds } from "./steps.js";

const STEERING = ["path", "filename", "enabled", "for_each"];
const IN_ACTION: Specials = {
  names: [...STEERING, "input", "output"],
  take: ({ item }) => item.kind === "attribute" && STEERING.includes(item.name),
};

export function buildAction(session: Session, reader: BlockReader, action: Instance): Mapping {
  const draft = new Draft(session, false);
  reader.fill(draft, session.items(action.block.body, action.scope), rootShape("action"), IN_ACTION);
  const root = draft.finish(headOf(action.block), action.comments(STEERING), action.title);
  const entries = root.entries.map((entry) =>
    entry.key === "runs" && entry.value.kind === "mapping"
      ? { ...entry, value: withoutRepeatedIds(entry.value) }
      : entry,
  );
  return { ...root, entries };
}
