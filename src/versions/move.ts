import { compileDetailed } from "../compile/compile.js";
import type { CompileOptions, DetailedCompilation, Source } from "../compile/types.js";
import { escapeQuoted } from "../hcl/syntax/string-escapes.js";
import { error, isError, toDiagnostic, warning, type Diagnostic, type Problem } from "../text/diagnostic.js";
import { placeOf, type Span } from "../text/source.js";
import { listOf } from "../text/wording.js";
import { firstDifference } from "../workspace/meaning.js";
import { computedVersion, keyOf, literalOf, type VersionLiteral } from "./literal.js";
import { applyTextEdits, type TextEdit } from "./text-edits.js";
import { allUses, groupBy, type Use } from "./uses.js";
import { editCommentAfter, type CommentChange } from "./version-comment.js";

/** A use, and the version that it is to have. */
export interface Move {
  readonly use: Use;
  readonly ref: string;
  readonly comment: CommentChange;
  /** Where the wish comes from, if from a file. */
  readonly cause?: Span;
}

export interface Moved {
  /** All of them, edited or not. After an error, as they were. */
  readonly sources: readonly Source[];
  /** Only those that were edited. */
  readonly edited: readonly Source[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface MovedProject {
  readonly sources: readonly Source[];
  readonly options: CompileOptions;
  /** Of the sources as they are. The moves' uses come from it. */
  readonly compilation: DetailedCompilation;
}

interface LiteralMove extends Move {
  readonly literal: VersionLiteral;
  /** The positions, among all uses, of those that the literal serves. */
  readonly served: readonly number[];
}

/** Edits the literals behind the uses, and their comments. It compiles the result, to be sure that nothing else moved. */
export function moveVersions(project: MovedProject, moves: readonly Move[]): Moved {
  const uses = allUses(project.compilation.documents);
  const problems: Problem[] = [];
  const planned = plan(uses, moves, problems);
  const unchanged = (diagnostics: readonly Diagnostic[]): Moved => ({
    sources: project.sources,
    edited: [],
    diagnostics,
  });
  if (planned.length === 0 || problems.some(isError)) return unchanged(problems.map(toDiagnostic));

  const { sources, compilation, lacking } = edit(project, uses, planned);
  if (compilation.diagnostics.some(isError)) return unchanged([brokenBy(compilation)]);
  const sideEffect = findSideEffect(project.compilation, compilation, planned);
  if (sideEffect) return unchanged([toDiagnostic(sideEffect)]);
  for (const { action, node } of lacking) {
    problems.push(
      warning(
        "version-comment",
        `There is no place for the version comment of ${action}`,
        "Give its uses a line of its own.",
        node.site,
      ),
    );
  }
  const edited = sources.filter((source, index) => source.text !== project.sources[index]?.text);
  return { sources, edited, diagnostics: problems.map(toDiagnostic) };
}

/** One move for each literal. */
function plan(uses: readonly Use[], moves: readonly Move[], problems: Problem[]): LiteralMove[] {
  const literalKey = (use: Use): string => keyOf(literalOf(use)?.span ?? use.node.span);
  const positions = groupBy(uses.entries(), ([, use]) => literalKey(use));
  return [...groupBy(moves, ({ use }) => literalKey(use))].flatMap(([key, wishes]) => {
    const first = wishes.find(({ use, ref }) => ref !== use.ref) ?? wishes[0];
    const literal = literalOf(first.use);
    if (!literal) {
      problems.push(computedVersion(first.use));
      return [];
    }
    const sharing: (readonly [number, Use])[] = positions.get(key) ?? [];
    const rival = wishes.find(({ use, ref }) => ref !== first.ref && ref !== use.ref);
    const wished = new Set(wishes.filter(({ ref }) => ref === first.ref).map(({ use }) => use.repository));
    const bystander = sharing.find(([, use]) => !wished.has(use.repository))?.[1];
    if (rival) problems.push(conflict(literal, first, rival));
    else if (bystander) {
      const summary = `${first.use.action} shares its version with ${bystander.action}, which would move too`;
      problems.push(error("shared-version", summary, "Give each action a version of its own.", literal.span));
    }
    return [{ ...first, literal, served: sharing.map(([position]) => position) }];
  });
}

function conflict({ span }: VersionLiteral, ...both: readonly Move[]): Problem {
  const wishes = both.map(({ use, ref, cause }) => `${use.action}@${ref} (${cause ? placeOf(cause) : use.path})`);
  return {
    ...error(
      "version-conflict",
      "One version would have to move in two ways",
      `${listOf(wishes)} both come from here. Make them agree, or give each a version of its own.`,
      span,
    ),
    related: both.flatMap(({ ref, cause }) => (cause ? { message: `moved to ${ref} here`, span: cause } : [])),
  };
}

/**
 * A comment goes beside the literal. Where it does not travel from there to the YAML, as through a template, it also
 * goes beside the whole value, and failing that beside the `uses` itself.
 */
function edit(
  project: MovedProject,
  uses: readonly Use[],
  planned: readonly LiteralMove[],
): { sources: Source[]; compilation: DetailedCompilation; lacking: Use[] } {
  const edits = new Map<string, TextEdit>();
  const add = (wanted: TextEdit | undefined): void =>
    void (wanted && !edits.has(keyOf(wanted.span)) && edits.set(keyOf(wanted.span), wanted));
  const served = planned.flatMap((move) =>
    move.served.map((position) => ({ move, position, use: uses[position] as Use })),
  );
  for (const { literal, ref, comment } of planned) {
    add({ span: literal.span, text: literal.isBare ? `"${escapeQuoted(ref)}"` : escapeQuoted(ref) });
    add(editCommentAfter(literal.span, comment));
  }
  const placesToTry = [({ node }: Use) => node.span, ({ node }: Use) => node.site];
  for (const { move, use } of served) {
    const present = use.node.comments?.after;
    if (present) add(editCommentAfter(spaceBefore(present), move.comment));
  }
  for (;;) {
    const sources = applyTextEdits(project.sources, edits.values());
    const compilation = compileDetailed(sources, project.options);
    const now = allUses(compilation.documents);
    const lacking = served.filter(
      ({ move, position }) => now[position] && !now[position].node.comments?.after && move.comment(undefined),
    );
    const placeOfComment = placesToTry.shift();
    if (lacking.length === 0 || !placeOfComment)
      return { sources, compilation, lacking: lacking.map(({ use }) => use) };
    for (const { move, use } of lacking) add(editCommentAfter(placeOfComment(use), move.comment));
  }
}

/** An empty span at the end of the code that a comment stands beside. */
function spaceBefore({ file, start }: Span): Span {
  let end = start;
  while (file.text[end - 1] === " " || file.text[end - 1] === "\t") end--;
  return file.span(end, end);
}

function brokenBy({ diagnostics }: DetailedCompilation): Diagnostic {
  const found = diagnostics.find(isError) as Diagnostic;
  return {
    ...found,
    summary: `With the new version: ${found.summary}`,
    detail: `${found.detail} Nothing was changed.`,
  };
}

/** A literal may also stand in a script or an input, where a new version, or a commit's SHA, would mean something else. */
function findSideEffect(
  before: DetailedCompilation,
  after: DetailedCompilation,
  planned: readonly LiteralMove[],
): Problem | undefined {
  const masked = (content: string): string => content.replace(/^( *(?:- )?uses: )(?![|>]).*$/gm, "$1-");
  const contents = new Map(after.files.map(({ path, content }) => [path, content]));
  for (const { path, content } of before.files) {
    const [was, is] = [masked(content), masked(contents.get(path) ?? "")];
    const difference = was === is ? undefined : firstDifference(was, is);
    if (difference === undefined) continue;
    const suspect = planned.find(({ use }) => was.includes(use.ref)) ?? planned[0];
    const detail = `A new version would also change ${difference} in ${path}. Give that place a value of its own, or edit the version by hand.`;
    return error("shared-version", "A version is also used outside uses", detail, suspect?.literal.span);
  }
  return undefined;
}
