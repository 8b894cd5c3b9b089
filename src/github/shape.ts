import type { DocumentKind } from "../document/tree.js";
import { definitionData, ROOT_DEFINITION, type DefinitionData, type PropertyData } from "./schema-data.js";

const roots = new Map<DocumentKind, Shape>();
const ROLES = new Map<string, Shape["role"]>([
  ["job", "job"],
  ["runs-strict", "job"],
  ["steps-item", "step"],
  ["composite-step", "step"],
]);
let shapeCount = 0;

export function rootShape(kind: DocumentKind): Shape {
  let shape = roots.get(kind);
  if (!shape) roots.set(kind, (shape = new Shape(kind, ROOT_DEFINITION[kind], [])));
  return shape;
}

/** One place in GitHub's schema, with all its alternatives taken together. Children are worked out on first use. */
export class Shape {
  /** The contexts, and the functions as `name(min,max)`, that an expression here may use. Empty if none is allowed. */
  readonly contexts: readonly string[];
  /** GitHub's keys here, with the definition of each. */
  private readonly properties = new Map<string, string>();
  private spellings: Map<string, string> | undefined = undefined;
  private readonly byKey = new Map<string, Shape>();
  private readonly children = new Map<string, Shape>();
  readonly alternatives: readonly DefinitionData[];
  private readonly types = new Set<string>();
  private readonly looseType: string | undefined = undefined;
  private readonly itemType: string | undefined = undefined;
  private looseShape: Shape | undefined = undefined;
  private itemShape: Shape | undefined = undefined;
  /** The fixed strings that are allowed here. */
  readonly constants: readonly string[];
  /** An action's `runs` counts as a job. */
  readonly role: "job" | "step" | undefined;
  /** Shapes are numbered from 0, so that what is worked out about each can be kept in a list. */
  readonly number = shapeCount++;

  constructor(
    readonly kind: DocumentKind,
    /** The schema's name for this place, like `steps-item`. */
    readonly name: string,
    inherited: readonly string[],
  ) {
    const own = definitionData(kind, name)?.context;
    this.contexts = own ? [...new Set([...inherited, ...own])] : inherited;
    this.role = ROLES.get(name);
    this.alternatives = alternativesOf(kind, name);
    this.constants = this.alternatives.flatMap(
      (alternative) => alternative["allowed-values"] ?? alternative.string?.constant ?? [],
    );
    for (const alternative of this.alternatives) {
      const { mapping, sequence } = alternative;
      for (const type in alternative) this.types.add(type);
      this.itemType ??= sequence?.["item-type"];
      this.looseType ??= mapping?.["loose-value-type"];
      const properties = mapping?.properties;
      for (const key in properties) {
        const property = properties[key] as PropertyData;
        this.properties.set(key, typeof property === "string" ? property : property.type);
      }
    }
  }

  get keys(): string[] {
    return [...this.properties.keys()];
  }

  knows(key: string): boolean {
    return this.properties.has(key);
  }

  /** The key that an HCL attribute or block of this name stands for. */
  keyFor(name: string): string | undefined {
    const spellings = (this.spellings ??= spellingsOf(this.keys));
    return spellings.get(name) ?? spellings.get(name.replaceAll("-", "_"));
  }

  /** The shape of the value at `key`, be that GitHub's key or the user's. */
  at(key: string): Shape | undefined {
    let shape = this.byKey.get(key);
    if (shape) return shape;
    const type = this.properties.get(key);
    if (type === undefined) return this.loose;
    this.byKey.set(key, (shape = this.child(type)));
    return shape;
  }

  /** The shape of values under keys that the user chooses, if there are such keys here. */
  get loose(): Shape | undefined {
    return this.looseType === undefined ? undefined : (this.looseShape ??= this.child(this.looseType));
  }

  get item(): Shape | undefined {
    return this.itemType === undefined ? undefined : (this.itemShape ??= this.child(this.itemType));
  }

  allows(type: "null" | "boolean" | "number" | "string" | "sequence" | "mapping"): boolean {
    return this.types.has(type);
  }

  private child(name: string): Shape {
    let shape = this.children.get(name);
    if (!shape) this.children.set(name, (shape = new Shape(this.kind, name, this.contexts)));
    return shape;
  }
}

function spellingsOf(keys: readonly string[]): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const key of keys) spellings.set(key, key).set(hclName(key), key);
  return spellings;
}

function alternativesOf(kind: DocumentKind, name: string): DefinitionData[] {
  const data = definitionData(kind, name) ?? {};
  return data["one-of"]?.flatMap((alternative) => alternativesOf(kind, alternative)) ?? [data];
}

/** How one of GitHub's keys is written as an attribute: `runs_on`, `deprecation_message`. */
export function hclName(key: string): string {
  return key.replace(/-|[A-Z]/g, (found) => (found === "-" ? "_" : `_${found.toLowerCase()}`));
}
