import { Composer, CST, isAlias, isMap, isScalar, Lexer, Parser } from "yaml";
import type { Alias, Pair, ParsedNode, Scalar as YamlScalar, YAMLMap, YAMLSeq } from "yaml";
import { LIMITS } from "../limits.js";
import type { Comment, Comments } from "../text/comments.js";
import { error, isError, problemOf, refuse, warning, type Problem } from "../text/diagnostic.js";
import { unixLineEnds } from "../text/files.js";
import { countWhile, SourceFile, type Span } from "../text/source.js";
import { count, quote } from "../text/wording.js";
import type { Entry, Mapping, Node, Scalar } from "./tree.js";
import { commentLength, shareOutComments, type Slot } from "./yaml-comments.js";

export interface YamlReading {
  /** Absent if there is an error. */
  readonly root?: Mapping;
  readonly problems: readonly Problem[];
}

/** Reads a YAML file that holds one mapping, with every comment, and with aliases resolved. */
export function readYaml(path: string, text: string): YamlReading {
  const file = new SourceFile(path, unixLineEnds(text).replace(/^\ufeff/, ""));
  try {
    const { root, problems } = readYamlValue(file);
    if (problems.some(isError)) return { problems };
    if (!root)
      refuse(
        "yaml-document",
        "The file is empty",
        "Write a workflow or an action in it, or delete it.",
        file.span(0, 0),
      );
    if (root.kind === "mapping") return { root, problems };
    refuse("yaml-document", "The file is not a mapping", 'Its top level must be "key: value" lines.', root.span);
  } catch (thrown) {
    return { problems: [problemOf(thrown)] };
  }
}

/** Reads any one YAML value. There is none in an empty file, or after an error. May throw a `Refusal`. */
export function readYamlValue(file: SourceFile): { root?: Node; problems: readonly Problem[] } {
  const top = file.span(0, 0);
  if (file.text.length > LIMITS.yamlBytes)
    refuse("limit", "The YAML file is too large", `The limit is ${count(LIMITS.yamlBytes, "byte")}.`, top);
  const scanned = scan(file);
  const composed = [...new Composer({ uniqueKeys: false, schema: "core" }).compose(scanned.tokens, true)];
  const problems = composed
    .flatMap((document) => document.errors)
    .slice(0, LIMITS.syntaxErrorsPerFile)
    .map(({ message, pos }) => error("yaml-syntax", "This is not valid YAML", `${message}.`, file.span(...pos)));
  if (problems.length > 0) return { problems };
  const [contents, second] = composed.flatMap(({ contents }) => (contents && !isBlank(contents) ? [contents] : []));
  if (!contents) return { problems };
  const builder = new TreeBuilder(file, scanned.dashes);
  if (second)
    refuse(
      "yaml-document",
      "The file holds several YAML documents",
      "GitHub reads one from each file. Give each its own file.",
      builder.spanOf(second),
    );
  const root = builder.build(contents, scanned.comments);
  const found = [...builder.problems, ...builder.unusedAnchors()].slice(0, LIMITS.diagnostics);
  return builder.problems.length > 0 ? { problems: found } : { root, problems: found };
}

function isBlank(node: ParsedNode): boolean {
  return isScalar(node) && node.value === null;
}

/** Feeds the parser token by token, to stop at deep nesting before the recursive stages see it. */
function scan(file: SourceFile): { tokens: CST.Token[]; comments: Comment[]; dashes: number[] } {
  const parser = new Parser();
  const [tokens, comments, dashes]: [CST.Token[], Comment[], number[]] = [[], [], []];
  let inScalar = false;
  for (const lexeme of new Lexer().lex(file.text)) {
    const start = parser.offset;
    if (!inScalar && lexeme === "-") dashes.push(start);
    if (!inScalar && lexeme.startsWith("#"))
      comments.push({ file, start, end: start + lexeme.length, text: lexeme.trimEnd() });
    inScalar = !inScalar && lexeme === CST.SCALAR;
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > LIMITS.yamlDepth) refuseDepth(file.span(start, start + 1));
  }
  tokens.push(...parser.end());
  return { tokens, comments, dashes };
}

function refuseDepth(span: Span): never {
  refuse("limit", "The YAML is nested too deeply", `The limit is ${count(LIMITS.yamlDepth, "level")}.`, span);
}

interface Anchor {
  readonly name: string;
  readonly span: Span;
  used: boolean;
  /** Absent while the anchored value is still being read. */
  target?: { readonly node: Node; readonly values: number; readonly height: number };
}

/** An alias of a long string counts as several values, since each copy is written out. */
const CHARACTERS_PER_VALUE = 50;

class TreeBuilder {
  readonly problems: Problem[] = [];
  readonly #slots: Slot[] = [];
  readonly #slotNodes: { comments?: Comments }[] = [];
  readonly #anchors = new Map<string, Anchor>();
  #values = 0;
  #aliasValues = 0;
  #deepest = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly dashes: readonly number[],
  ) {}

  build(contents: ParsedNode, comments: readonly Comment[]): Node {
    const top: Slot = { start: 0, parent: undefined };
    const root = this.#node(contents, top, 0);
    shareOutComments(this.file, comments, top, this.#slots);
    for (const [index, node] of this.#slotNodes.entries()) node.comments = this.#slots[index]?.comments;
    // An alias repeats the comments inside its value, and only now is it known which those are.
    const repeated = this.#aliasValues > 0 ? commentLength(root, new Map()) : 0;
    if (repeated > LIMITS.yamlBytes) refuseAliases(root.span);
    return { ...root, comments: top.comments };
  }

  unusedAnchors(): Problem[] {
    return [...this.#anchors.values()]
      .filter(({ used }) => !used)
      .map(({ name, span }) => warning("unused-anchor", `The anchor ${quote(name)} is never used`, "Remove it.", span));
  }

  /** A collection is shown by its first line. */
  spanOf(node: ParsedNode): Span {
    const [start, end] = node.range;
    return this.file.span(start, isScalar(node) ? end : Math.min(end, this.file.lineEnd(this.file.lineOf(start))));
  }

  #node(source: ParsedNode, slot: Slot, depth: number): Node {
    if (isAlias(source)) return this.#alias(source, depth);
    if (source.anchor === undefined) return this.#written(source, slot, depth);
    const at = this.file.text.lastIndexOf(`&${source.anchor}`, source.range[0]);
    const anchor: Anchor = {
      name: source.anchor,
      span: this.file.span(at, at + source.anchor.length + 1),
      used: false,
    };
    this.#anchors.set(anchor.name, anchor);
    const [values, deepest] = [this.#values, this.#deepest];
    this.#deepest = depth;
    const node = this.#written(source, slot, depth);
    anchor.target = { node, values: this.#values - values, height: this.#deepest - depth };
    this.#deepest = Math.max(deepest, this.#deepest);
    return node;
  }

  #alias(source: Alias.Parsed, depth: number): Node {
    const site = this.spanOf(source);
    const anchor = this.#anchors.get(source.source);
    const name = quote(source.source);
    if (anchor) anchor.used = true;
    if (!anchor?.target) {
      const summary = anchor ? `The alias ${name} is inside its own anchor` : `There is no anchor ${name}`;
      this.problems.push(error("yaml-alias", summary, "An anchored value must end before its aliases.", site));
      return { kind: "scalar", value: null, span: site, site };
    }
    this.#values += anchor.target.values;
    this.#aliasValues += anchor.target.values;
    if (this.#aliasValues > LIMITS.yamlAliasValues) refuseAliases(site);
    this.#deepest = Math.max(this.#deepest, depth + anchor.target.height);
    if (this.#deepest > LIMITS.yamlDepth) refuseDepth(site);
    return { ...anchor.target.node, site };
  }

  #written(source: YamlScalar.Parsed | YAMLMap.Parsed | YAMLSeq.Parsed, slot: Slot, depth: number): Node {
    const span = this.spanOf(source);
    this.#values++;
    this.#deepest = Math.max(this.#deepest, depth);
    if (isScalar(source)) return this.#scalar(source, span);
    if (source.flow) slot.bracketsEnd = source.range[1];
    if (source.tag !== undefined && !/:(map|seq)$/.test(source.tag)) refuseTag(span);
    if (isMap(source))
      return { kind: "mapping", span, site: span, entries: source.items.map((pair) => this.#entry(pair, slot, depth)) };
    const items = source.items.map((item) => {
      const start = source.flow ? item.range[0] : this.#dashBefore(item.range[0]);
      return this.#inSlot(start, slot, (own) => this.#node(item, own, depth + 1));
    });
    return { kind: "list", span, site: span, items };
  }

  #dashBefore(offset: number): number {
    return this.dashes[countWhile(this.dashes, (dash) => dash < offset) - 1] ?? offset;
  }

  #inSlot(start: number, parent: Slot, read: (slot: Slot) => Node): Node {
    const slot: Slot = { start, parent };
    const index = this.#slots.push(slot) - 1;
    return (this.#slotNodes[index] = read(slot));
  }

  #entry(pair: Pair<ParsedNode, ParsedNode | null>, parent: Slot, depth: number): Entry {
    const name = this.#node(pair.key, parent, depth + 1);
    const keySpan = name.site;
    if (name.kind !== "scalar")
      refuse("yaml-syntax", "A key must be plain text", 'Put quotes around a value that starts with "{".', keySpan);
    if (name.value === "<<")
      this.problems.push(
        error(
          "yaml-alias",
          'GitHub does not read the merge key "<<"',
          "Alias a whole value, or repeat the keys.",
          keySpan,
        ),
      );
    const value = this.#inSlot(keySpan.start, parent, (slot) =>
      pair.value
        ? this.#node(pair.value, slot, depth + 1)
        : { kind: "scalar", value: null, span: keySpan, site: keySpan },
    );
    return { key: String(name.value), keySpan, value };
  }

  #scalar({ value, source, tag }: YamlScalar.Parsed, span: Span): Scalar {
    if (tag !== undefined && !/^!$|:(str|int|float|bool|null)$/.test(tag)) refuseTag(span);
    this.#values += Math.floor(source.length / CHARACTERS_PER_VALUE);
    const scalar = { kind: "scalar", value: value as Scalar["value"], span, site: span } as const;
    return typeof value === "number" && /^-?[1-9]\d*$/.test(source) ? { ...scalar, digits: source } : scalar;
  }
}

function refuseTag(span: Span): never {
  refuse("yaml-syntax", "GitHub does not read this YAML tag", 'Put quotes around a value that starts with "!".', span);
}

function refuseAliases(span: Span): never {
  refuse("limit", "The aliases expand too far", `They may add ${count(LIMITS.yamlAliasValues, "value")}.`, span);
}
