import { readWholeBody, unknownItem, type BodySchema } from "../hcl/analysis/read-body.js";
import { headOf, withCommentInside, type Attribute, type Block, type Body } from "../hcl/syntax/ast.js";
import { LIMITS } from "../limits.js";
import { definedTwice, error, refuse, type Problem } from "../text/diagnostic.js";
import { count, quote } from "../text/wording.js";

const LABELLED = ["workflow", "action", "job", "step", "variable", "function"] as const;
const TOP_LEVEL: BodySchema = {
  blocks: { locals: [], dynamic: ["type"], ...Object.fromEntries(LABELLED.map((type) => [type, ["name"]])) },
};

/** The top-level blocks of all files, by type and label. */
export type Declarations = Readonly<Record<(typeof LABELLED)[number], Map<string, Block>>> & {
  readonly local: Map<string, Attribute>;
  readonly dynamic: Block[];
};

export function collectDeclarations(bodies: readonly Body[], problems: Problem[]): Declarations {
  const labelled = (): Map<string, Block> => new Map();
  const found: Declarations = {
    workflow: labelled(),
    action: labelled(),
    job: labelled(),
    step: labelled(),
    variable: labelled(),
    function: labelled(),
    local: new Map(),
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
      else if (block.type !== "locals")
        declare(found[block.type as "job"], block.type, block.labels[0] ?? "", block, problems);
      else {
        for (const item of withCommentInside(block).body.items) {
          if (item.kind === "attribute") declare(found.local, "local", item.name, item, problems);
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

export function declare<T extends Attribute | Block>(
  declared: Map<string, T>,
  type: string,
  name: string,
  item: T,
  problems: Problem[],
): boolean {
  const first = declared.get(name);
  if (first) problems.push(definedTwice(`The ${type} ${quote(name)}`, headOf(item), headOf(first)));
  else declared.set(name, item);
  return !first;
}
