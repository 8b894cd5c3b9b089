import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Pair } from "yaml";
import { LIMITS } from "../limits.js";

/** YAML as plain data. Mappings keep their order, and their keys are text, as GitHub reads them. */
export type Data = null | boolean | number | string | Data[] | DataMap;
export type DataMap = Map<string, Data>;

/** Undefined if the text is not one valid YAML document within our limits. */
export function readData(text: string): Data | undefined {
  if (text.length > LIMITS.yamlBytes) return undefined;
  try {
    // The library's own check for repeated keys takes quadratic time.
    const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false, logLevel: "error" });
    if (document.errors.length > 0 || document.warnings.length > 0) return undefined;
    return new Reader(text.length + LIMITS.yamlAliasValues).read(document.contents, 0);
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

/** Throws a `RangeError` for what GitHub would not read, as the parser does when it runs out of stack. */
class Reader {
  readonly #anchors = new Map<string, { data: Data; size: number }>();
  #size = 0;

  constructor(readonly mostValues: number) {}

  read(node: unknown, depth: number): Data {
    if (depth > LIMITS.yamlDepth || ++this.#size > this.mostValues) throw new RangeError("too large");
    if (isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (!anchored || (this.#size += anchored.size) > this.mostValues) throw new RangeError("bad alias");
      return anchored.data;
    }
    const before = this.#size;
    const data = this.#content(node, depth);
    if (isNode(node) && node.anchor) this.#anchors.set(node.anchor, { data, size: this.#size - before });
    return data;
  }

  #content(node: unknown, depth: number): Data {
    if (isSeq(node)) return node.items.map((item) => this.read(item, depth + 1));
    if (isMap(node)) return this.#mapping(node.items, depth + 1);
    const value = isScalar(node) ? node.value : node;
    if (value === null || typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
      return value;
    }
    throw new RangeError("not plain data");
  }

  #mapping(pairs: readonly Pair[], depth: number): DataMap {
    const map: DataMap = new Map();
    for (const pair of pairs) {
      const key = this.read(pair.key, depth);
      if ((typeof key === "object" && key !== null) || map.has(String(key))) throw new RangeError("bad key");
      map.set(String(key), this.read(pair.value, depth));
    }
    return map;
  }
}

export function dataAt(data: Data | undefined, ...keys: string[]): Data | undefined {
  return keys.reduce((holder, key) => (holder instanceof Map ? holder.get(key) : undefined), data);
}

export function asMap(data: Data | undefined): DataMap {
  return data instanceof Map ? data : new Map<string, Data>();
}

export function asList(data: Data | undefined): Data[] {
  return Array.isArray(data) ? data : [];
}
