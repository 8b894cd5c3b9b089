import { readWholeBody, unknownItem, type BodySchema } from "../hcl/analysis/read-body.js";
import { withCommentInside, type Attribute, type Block, type Body } from "../hcl/syntax/ast.js";
import { LIMITS } from "../limits.js";
import { error, refuse, type Problem } from "../text/diagnostic.js";
import { count } from "../text/wording.js";
import { Declared } from "./declared.js";

const LABELLED = ["workflow", "action", "job", "step", "variable", "function"] as const;
const TOP_LEVEL: BodySchema = {
  blocks: { locals: [], dynamic: ["type"], ...Object.fromEntries(LABELLED.map((type) => [type, ["name"]])) },
};

/** The top-level blocks of all files, by type and label. */
export type Declarations = Readonly<Record<(typeof LABELLED)[number], Declared<Block>>> & {
  readonly local: Declared<Attribute>;
  readonly dynamic: Block[];
};

export function collectDeclarations(bodies: readonly Body[], problems: Problem[]): Declarations {
  const found: Declarations = {
    workflow: new Declared("workflow"),
    action: new Declared("action"),
    job: new Declared("job"),
    step: new Declared("step"),
    variable: new Declared("variable"),
    function: new Declared("function"),
    local: new Declared("local"),
    dynamic: [],
  };
  let room: number = LIMITS.declarations;
  for (const body of bodies) {
    for (const item of body.items) room -= item.kind === "block" && item.type === "locals" ? item.body.items.length : 1;
    if (room < 0) {
      const detail = `The sources may hold ${count(LIMITS.declarations, "local")} and top-level blocks. Build them in parts.`;
      refuse("limit", "The sources declare too much", detail, body.file.span(0, 0));
    }
    const content = readWholeBody(body, TOP_LEVEL);
    content.problems.forEach((problem) => problems.push(explainStray(problem)));
    for (const block of content.blocks) {
      if (block.type === "dynamic") found.dynamic.push(block);
      else if (block.type !== "locals") found[block.type as "job"].add(block.labels[0] ?? "", block, problems);
      else {
        for (const item of withCommentInside(block).body.items) {
          if (item.kind === "attribute") found.local.add(item.name, item, problems);
          else problems.push({ ...unknownItem(item, []), detail: `A local is an attribute: ${item.type} = { … }` });
        }
      }
    }
  }
  return found;
}

function explainStray(problem: Problem): Problem {
  const detail = "The top level of a file holds only blocks. For a named value, use locals { … }.";
  return problem.code === "unknown-attribute" ? error(problem.code, problem.summary, detail, problem.span) : problem;
}
