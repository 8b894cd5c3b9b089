import { headOf } from "../hcl/syntax/ast.js";
import { problemOf, refuse } from "../text/diagnostic.js";
import { joinPath, pathInRoot } from "../text/files.js";
import { holdsControl } from "../text/patterns.js";
import type { Span } from "../text/source.js";
import { quote } from "../text/wording.js";
import type { Instance, Steering } from "./blocks/instance.js";
import type { Session } from "./session.js";

export interface Layout {
  /** The folder for workflows. */
  readonly output: string;
  readonly extension: string;
}

export interface OutputPath {
  readonly path: string;
  /** What decided it. */
  readonly span: Span;
}

/** Undefined after an error. */
export function outputPath(session: Session, instance: Instance, layout: Layout): OutputPath | undefined {
  const setting = (name: Steering): OutputPath | undefined => {
    const attribute = instance.attribute(name);
    const value = session.setting(attribute, instance.scope, "string");
    return attribute && value && { path: value.value, span: attribute.expression };
  };
  const [filename, head] = [setting("filename"), headOf(instance.block)];
  const label = { path: instance.name ?? "", span: head };
  try {
    if (instance.block.type === "workflow") return workflowPath(filename ?? label, layout);
    const path = setting("path");
    if (path && filename)
      refuse("duplicate", "An action has a path or a filename, not both", "Remove the filename.", filename.span);
    return path
      ? actionPath(path)
      : cinzelActionPath(filename ?? (instance.key === undefined ? { path: "action", span: head } : label), layout);
  } catch (thrown) {
    session.report(problemOf(thrown));
    return undefined;
  }
}

function workflowPath({ path: name, span }: OutputPath, { output, extension }: Layout): OutputPath {
  if (/^\.*$|[\\/]/.test(name) || holdsControl(name) || name.length > 200) {
    const detail =
      "GitHub reads only the files directly in the workflows folder. Give filename a plain name, without folders.";
    refuse("invalid-filename", `${quote(name)} cannot be a workflow's filename`, detail, span);
  }
  return { path: pathInRoot(joinPath(output, /\.ya?ml$/.test(name) ? name : name + extension), span), span };
}

function actionPath({ path: written, span }: OutputPath): OutputPath {
  const path = pathInRoot(written, span);
  if (/(^|\/)action\.ya?ml$/.test(path)) return { path, span };
  if (/\.ya?ml$/.test(path))
    refuse(
      "invalid-filename",
      "GitHub reads an action only from action.yml or action.yaml",
      "Give its folder as the path.",
      span,
    );
  return { path: joinPath(path, "action.yml"), span };
}

function cinzelActionPath({ path: folder, span }: OutputPath, { output }: Layout): OutputPath {
  if (folder.split(/[\\/]/).includes("..")) {
    refuse(
      "invalid-filename",
      "An action's filename cannot leave the output folder",
      "Use path, which starts at the repository's root.",
      span,
    );
  }
  return { path: joinPath(joinPath(output, pathInRoot(folder, span)), "action.yml").replace("//", "/"), span };
}
