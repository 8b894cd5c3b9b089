import { readWholeBody, unknownItem, type BodySchema } from "../hcl/analysis/read-body.js";
import { withCommentInside, type Attribute, type Block, type Body, type Item } from "../hcl/syntax/ast.js";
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
  const labelled = new Map<string, Declared<Block>>(LABELLED.map((type) => [type, found[type]]));
  let room: number = LIMITS.declarations;
  for (const body of bodies) {
    const others: Item[] = [];
    body.items.forEach((item) => {
      room -= item.kind === "block" && item.type === "locals" ? item.body.items.length : 1;
      if (room < 0) refuseCount(body);
      const table = item.kind === "block" && item.labels.length === 1 && labelled.get(item.type);
      if (table) table.add(item.labels[0] as string, item, problems);
      else others.push(item);
    });
    if (others.length > 0) collectOthers({ ...body, items: others }, found, problems);
  }
  return found;
}

function refuseCount({ file }: Body): never {
  const detail = `The sources may hold ${count(LIMITS.declarations, "local")} and top-level blocks. Build them in parts.`;
  return refuse("limit", "The sources declare too much", detail, file.span(0, 0));
}

/** Takes `locals` and `dynamic` blocks, and reports the rest. */
function collectOthers(body: Body, found: Declarations, problems: Problem[]): void {
  const content = readWholeBody(body, TOP_LEVEL);
  content.problems.forEach((problem) => problems.push(explainStray(problem)));
  for (const block of content.blocks) {
    if (block.type === "dynamic") found.dynamic.push(block);
    else {
      for (const item of withCommentInside(block).body.items) {
        if (item.kind === "attribute") found.local.add(item.name, item, problems);
        else problems.push({ ...unknownItem(item, []), detail: `A local is an attribute: ${item.type} = { … }` });
      }
    }
  }
}

function explainStray(problem: Problem): Problem {
  const detail = "The top level of a file holds only blocks. For a named value, use locals { … }.";
  return problem.code === "unknown-attribute" ? error(problem.code, problem.summary, detail, problem.span) : problem;
}
