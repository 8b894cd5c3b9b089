import * as hcl from "../../src/hcl/index.js";

const bodyOf = (source: string) => hcl.parseConfig(source, "a.hcl").body;
const names = (traversals) => traversals.map(({ root, steps }) => [root, ...steps].join("/"));

test("variables leaves out what a for binds", () => {
  const { expression } = hcl.parseExpression(
    '[for k, x in x.all[0] : "${k}%{ for y in x }${y}${z[k].b}%{ endfor }"]',
    "a",
  );
  expect(names(hcl.variables(expression))).toEqual(["x/all/0", "z"]);
});

test("dynamicVariables has what expansion needs, without the iterators", () => {
  const body = bodyOf(`a = ignored
dynamic "b" {
  for_each = b.outer
  iterator = it
  labels   = [it.key, prefix]
  content {
    value = only_in_content
    dynamic "c" {
      for_each = concat(it.value, more)
      content { v = c.value }
    }
  }
}
`);
  expect(names(hcl.dynamicVariables(body))).toEqual(["b/outer", "prefix", "more"]);
  expect(names(hcl.variables(body))).toEqual(["ignored", "b/outer", "prefix", "only_in_content", "more"]);
});

test("parseTraversal takes only fixed accessors", () => {
  expect(hcl.parseTraversal('a.b[0]["c"]', "t").traversal).toMatchObject({ root: "a", steps: ["b", 0, "c"] });
  expect(hcl.parseTraversal("a[b]", "t").diagnostics).toMatchObject([{ code: "syntax" }]);
});

test("isValidIdentifier", () => {
  expect(["a-b", "_", "größe", "", "1a", "a.b", "-a"].map(hcl.isValidIdentifier)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("a body is read against a schema, whole or in part", () => {
  const body = bodyOf('nmae = 1\nsize = 2\njob "a" {}\njob {}\n');
  const schema = { required: ["name"], optional: ["size"], blocks: { job: ["id"] } };
  const part = hcl.readPartialBody(body, schema);
  expect([...part.attributes.keys(), part.blocks.length]).toEqual(["size", 1]);
  expect(part.rest.items).toMatchObject([{ name: "nmae" }]);
  expect(part.diagnostics.map(({ code }) => code)).toEqual(["wrong-labels", "missing-attribute"]);
  expect(hcl.readBody(body, schema).diagnostics.at(-1)).toMatchObject({
    code: "unknown-attribute",
    detail: 'Did you mean "name"?',
  });
});

test("the block, attribute and expression at a position", () => {
  const source = 'a {\n  b "x" {\n    c = f(1, "t${deep}")\n  }\n}\n';
  const [body, offset] = [bodyOf(source), source.indexOf("deep")];
  expect([hcl.blockAt(body, offset).type, hcl.attributeAt(body, offset).name]).toEqual(["b", "c"]);
  expect(hcl.textOf(hcl.expressionAt(body, offset))).toBe("deep");
  expect(hcl.attributeAt(body, 0)).toBeUndefined();
});

test("walk can skip children, and leaves after them", () => {
  const seen = [];
  hcl.walk(
    bodyOf("a = [1] + 2\n"),
    ({ kind }) => seen.push(kind) > 0 && kind !== "tuple",
    ({ kind }) => kind === "binary" && seen.push("left"),
  );
  expect(seen).toEqual(["body", "attribute", "binary", "tuple", "number", "left"]);
});
