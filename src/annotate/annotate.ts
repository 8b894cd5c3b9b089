import type { Document, DocumentKind } from "../document/tree.js";
import type { Block } from "../hcl/syntax/ast.js";
import { failed } from "../hcl/values/make.js";
import { definedTwice, problemOf, type Problem } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { buildAction } from "./blocks/action.js";
import { instancesOf, type Instance } from "./blocks/instance.js";
import { Jobs } from "./blocks/jobs.js";
import { flattenListed, instanceIn } from "./blocks/references.js";
import { Steps } from "./blocks/steps.js";
import { buildWorkflow } from "./blocks/workflow.js";
import { outputPath, type Layout } from "./output-paths.js";
import { OutputSize } from "./output-size.js";
import type { Project } from "./project.js";
import type { NamedValues } from "./scope/named-values.js";
import { findUnused } from "./scope/unused.js";

/** Evaluates a project into one document for each file it generates. Past a limit, there are none. */
export function annotate(project: Project, layout: Layout): { documents: Document[]; problems: Problem[] } {
  try {
    project.resolve();
    const documents = new Annotator(project, layout).run();
    const unused = findUnused([project.locals, project.variables, project.steps, project.jobs], project.bodies);
    return { documents, problems: [...project.session.problems, ...unused] };
  } catch (thrown) {
    return { documents: [], problems: [...project.session.settledProblems, problemOf(thrown)] };
  }
}

class Annotator {
  private readonly steps: Steps;
  private readonly jobs: Jobs;
  private readonly size = new OutputSize();
  private readonly documents: Document[] = [];
  /** In lower case, as two names that differ only in that are one file on Windows and macOS. */
  private readonly takenPaths = new Map<string, Span>();

  constructor(
    private readonly project: Project,
    private readonly layout: Layout,
  ) {
    this.steps = new Steps(project.session);
    this.jobs = new Jobs(project.session, this.steps, project.jobNamespace);
  }

  run(): Document[] {
    const { project } = this;
    const { session } = project;
    for (const kind of ["workflow", "action"] as const) {
      for (const block of project.declarations[kind].items()) {
        for (const instance of instancesOf(session, project.scoped(block)) ?? [])
          session.within(instance.title, () => this.add(kind, instance));
      }
    }
    // A mistake in a block that nothing uses yet is still a mistake.
    for (const job of unbuilt(project.jobs)) if (this.jobs.isEnabled(job)) this.jobs.entry(job);
    for (const step of unbuilt(project.steps)) this.steps.ifEnabled(step);
    return this.documents;
  }

  private add(kind: DocumentKind, instance: Instance): void {
    const { session, jobs: topLevelJobs } = this.project;
    if (session.setting(instance.attribute("enabled"), instance.scope, "bool")?.value === false) return;
    const place = outputPath(session, instance, this.layout);
    const { reader } = this.steps;
    const root =
      kind === "action"
        ? buildAction(session, reader, instance)
        : buildWorkflow({ session, reader, jobs: this.jobs, topLevelJobs }, instance);
    if (!place) return;
    const document: Document = { kind, path: place.path, language: "hcl", root };
    this.size.add(document);
    const key = place.path.toLowerCase().replace(/(?<=(?:^|\/)action\.y)a(?=ml$)/, "");
    const first = this.takenPaths.get(key);
    if (first)
      return session.report(
        definedTwice(
          `The file ${place.path}`,
          place.span,
          first,
          `Give one another ${kind === "action" ? "path" : "filename"}.`,
        ),
      );
    this.takenPaths.set(key, place.span);
    this.documents.push(document);
  }
}

function unbuilt(namespace: NamedValues<Block>): Instance[] {
  const found: Instance[] = [];
  for (const name of namespace.unused()) {
    for (const { value } of flattenListed(namespace.valueOf(name) ?? failed(), namespace.declared.get(name) as Block)) {
      const instance = instanceIn(value, namespace.root);
      if (instance && !instance.built) found.push(instance);
    }
  }
  return found;
}
