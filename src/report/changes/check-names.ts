import { GITHUB_LIMITS } from "../../limits.js";
import { differenceAt } from "../../workspace/meaning.js";
import { dataAt, type Data } from "../../workspace/yaml-data.js";
import { code } from "../markdown.js";
import { codeList, jobsOf, without, type Change, type Versions } from "./change.js";

const CAUTION = "Required checks go by these names";

export function changedCheckNames({ before, after }: Versions): Change[] {
  return [...jobsOf(before)].flatMap(([id, old]): Change[] => {
    const detail = renaming(id, old, jobsOf(after).get(id));
    return detail === undefined ? [] : [{ heading: "Check names changed", detail: `${detail}. ${CAUTION}` }];
  });
}

function renaming(id: string, before: Data, after: Data | undefined): string | undefined {
  if (after === undefined) return `no longer ${codeList(checkNames(id, before) ?? [titleOf(id, before)])}`;
  const [old, fresh] = [checkNames(id, before), checkNames(id, after)];
  if (old && fresh) {
    const [gone, added] = [without(old, new Set(fresh)), without(fresh, new Set(old))];
    const parts = [gone.length > 0 && `no longer ${codeList(gone)}`, added.length > 0 && `now ${codeList(added)}`];
    return parts.filter(Boolean).join("; ") || undefined;
  }
  const [oldTitle, title] = [titleOf(id, before), titleOf(id, after)];
  if (oldTitle !== title) return `no longer ${code(oldTitle)}; now ${code(title)}`;
  const difference = differenceAt("jobs.j.strategy.matrix", matrixOf(before), matrixOf(after));
  return difference === undefined ? undefined : `the matrix of ${code(id)} changes, and its checks are named after it`;
}

/** Undefined where the names take more to work out than plain axes do. */
function checkNames(id: string, job: Data): string[] | undefined {
  const [title, matrix] = [titleOf(id, job), matrixOf(job)];
  if (matrix === undefined) return [title];
  if (!(matrix instanceof Map) || title.includes("${{")) return undefined;
  let combinations: string[][] = [[]];
  for (const axis of matrix.values()) {
    if (!Array.isArray(axis) || combinations.length * axis.length > GITHUB_LIMITS.matrixJobs) return undefined;
    const values = axis.flatMap((value) => (typeof value === "object" ? [] : [String(value)]));
    if (values.length < axis.length) return undefined;
    combinations = combinations.flatMap((earlier) => values.map((value) => [...earlier, value]));
  }
  return combinations.map((values) => `${title} (${values.join(", ")})`);
}

function titleOf(id: string, job: Data): string {
  const name = dataAt(job, "name");
  return name === undefined || typeof name === "object" ? id : String(name);
}

function matrixOf(job: Data): Data | undefined {
  return dataAt(job, "strategy", "matrix");
}
