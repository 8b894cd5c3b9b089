import { format, lexConfig, lexTemplate, parseConfig, parseTemplate, rangeOf, textOf } from "../../src/hcl/index.js";

const problems = (source: string) =>
  parseConfig(source, "a.hcl").diagnostics.map(
    ({ code, range }) => `${code} ${range.start.line}:${range.start.column}`,
  );

test("items come in source order, with their labels and ranges", () => {
  const { body, diagnostics } = parseConfig('b = 1\njob "x y" z {\n  a = [1]\n}\n', "a.hcl");
  expect(diagnostics).toEqual([]);
  expect(body.items).toMatchObject([
    { kind: "attribute", name: "b" },
    { kind: "block", type: "job", labels: ["x y", "z"], body: { items: [{ name: "a" }] } },
  ]);
  expect(rangeOf(body.items[1])).toEqual({ file: "a.hcl", start: { line: 2, column: 1 }, end: { line: 4, column: 2 } });
});

test.each([
  ["a value on the next line", "a =\n  1\n", ["syntax 1:4", "syntax 2:3"]],
  ["a comma after an attribute", "a = 1,\n", ["syntax 1:6"]],
  ["a block that is not closed", "a {\n  b {\n    c = 1\n", ["unclosed 2:5"]],
  ["a string that is not closed", 'a = "x\nb = 1\n', ["unclosed 1:7"]],
  ["a heredoc that is not closed", "a = <<E\nx\n", ["unclosed 1:5"]],
  ["a directive that is not closed", 'a = "%{ if x }y"\n', ["unclosed 1:6"]],
  ["an escape of another language", 'a = "\\d+"\n', ["invalid-escape 1:6"]],
  ["an attribute set twice", "a = 1\na = 2\n", ["duplicate 2:1"]],
  ["a version without quotes", "a = 1.2.3\n", ["syntax 1:5"]],
  ["a column after a joined emoji", 'a = "👩‍💻" x\n', ["syntax 1:9"]],
  ["a column after a BOM", "\ufeffa = @\n", ["invalid-character 1:5"]],
  [
    "one mistake in each of three places",
    "a = ]\nb {\n  c = 1 2\n  d = 'x'\n}\ne = 1\n",
    ["syntax 1:5", "syntax 3:9", "invalid-character 4:7"],
  ],
])("%s", (_, source, expected) => expect(problems(source)).toEqual(expected));

test.each([
  ["a = \"${{ github.ref == 'main' }}\"", "write $${{ github.ref == 'main' }}"],
  ["a = <<E\necho ${NAME:-world}\nE", "write $${NAME:-world}"],
  ["a = <<E\necho ${#all[@]}\nE", "write $${#all[@]}"],
  ['a = "curl -w %{http_code}"', "write %%{http_code}"],
  ["a = “x”", "straight double quotes"],
  ["a = 'x'", "double quotes"],
  ['a = "\\${x}"', '"$${"'],
])("the slip in %j gets one message, with its fix", (source, fix) => {
  const { diagnostics } = parseConfig(`${source}\n`, "a.hcl");
  expect(diagnostics.map(({ detail }) => detail)).toEqual([expect.stringContaining(fix)]);
});

test("what stands around a mistake is still read", () => {
  const { body } = parseConfig("a = (1 +)\nb {\n  c = ?\n  d = 1\n}\n", "a.hcl");
  expect(body.items).toMatchObject([
    { name: "a", expression: { kind: "invalid" } },
    { body: { items: [{ name: "c" }, { name: "d" }] } },
  ]);
});

test("comments are tokens, and the tokens are the whole text but for spaces", () => {
  const source = 'a = "x${y}" # one\n/* two */ b = <<E\nz\nE\n';
  const { tokens } = lexConfig(source, "a.hcl");
  expect(tokens.filter(({ type }) => type === "Comment").map(textOf)).toEqual(["# one", "/* two */"]);
  expect(tokens.map(textOf).join("").replaceAll(" ", "")).toBe(source.replaceAll(" ", ""));
  expect(lexConfig("a;", "a.hcl").diagnostics).toMatchObject([{ code: "invalid-character" }]);
});

test("a template needs no quotes", () => {
  expect(lexTemplate('"a" ${b}', "t").tokens.map(({ type }) => type)).toEqual([
    "Text",
    "Interpolation",
    "Identifier",
    "SequenceEnd",
    "End",
  ]);
  expect(parseTemplate("\\n %{ if a }b%{ endif }", "t").expression).toMatchObject({
    parts: [{ value: "\\n " }, { kind: "if-directive" }],
  });
});

test.each([
  ["a=1\nlong   =  2 # x\nb=333 # y\n", "a    = 1\nlong = 2   # x\nb    = 333 # y\n"],
  ['job "a"{\nx=[1,-2,f( 3 )]\n      y={k=!v}\n}\n', 'job "a" {\n  x = [1, -2, f(3)]\n  y = { k = !v }\n}\n'],
  ["a=[{\nb=1\n}]\n", "a = [{\n  b = 1\n}]\n"],
  ['a="${ x+1 }"\nb=gh :: f( y [0] . z )\n', 'a = "${x + 1}"\nb = gh::f(y[0].z)\n'],
  ["a  =  <<E\n  kept  as  is\nE\n", "a = <<E\n  kept  as  is\nE\n"],
])("format %j", (source, formatted) => expect(format(source)).toBe(formatted));
