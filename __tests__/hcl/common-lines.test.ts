import fc from "fast-check";
import { parseConfig } from "../../src/hcl/index.js";
import { SEEDED } from "../support/hcl.js";

const joined = (parts: string[], most: number) =>
  fc.array(fc.constantFrom(...parts), { maxLength: most }).map((chosen) => chosen.join(""));
const text = joined(["a", " ", "$", "$${", "%", "%%{", "{", "}", "#", "=", "\\\\", "é", "${x}", "E"], 5);
const indentation = joined([" ", "  ", "\t"], 2);
const scriptLine = fc.tuple(indentation, text).map((parts) => `${parts.join("")}\n`);

const line = fc.oneof(
  fc
    .tuple(fc.constantFrom("a = ", "b=", "c-d  =  ", "é = "), text, fc.constantFrom("", " # why", " # a = {", " // no"))
    .map(([head, value, comment]) => `${head}"${value}"${comment}`),
  text.map((label) => `block "${label}" {`),
  fc
    .tuple(fc.array(scriptLine, { maxLength: 4 }), indentation)
    .map(([lines, last]) => `script = <<-E\n${lines.join("")}${last}E`),
  fc.constantFrom("block {", "}", "}", "", "# above", "n = 1", "x = ", "r = [a.b, true.c, d.e.f, g.h]", "s = [a.b"),
);
const files = fc
  .array(fc.tuple(indentation, line), { maxLength: 10, size: "max" })
  .map((lines) => lines.map((parts) => `${parts.join("")}\n`).join(""));

/** All that the parser found, with places as they would be if lines ended in LF. */
function parsed(source: string) {
  const { body, diagnostics } = parseConfig(source, "f");
  const plain = (key: string, value: unknown) => {
    if (key === "file") return undefined;
    if (typeof value === "number") return source.slice(0, value).replaceAll("\r", "").length;
    return typeof value === "string" ? value.replaceAll("\r\n", "\n") : value;
  };
  return [JSON.parse(JSON.stringify(body, plain)), diagnostics.map(({ code, range }) => [code, range.start])];
}

// None of the patterns for common lines takes a CRLF, so such a file goes through the grammar.
test("common lines are read as the grammar reads them", () => {
  fc.assert(
    fc.property(files, (source) => {
      expect(parsed(source)).toEqual(parsed(source.replaceAll("\n", "\r\n")));
    }),
    { ...SEEDED, numRuns: 10 * SEEDED.numRuns },
  );
});

test("so are more of them than one match takes", () => {
  const blocks = Array.from(
    { length: 150 },
    (_, n) => `b "${n}" {\n  a = "${n}" # why\n${n % 70 ? "" : "  n = 1\n"}}\n`,
  );
  const source = blocks.join("");
  expect(parsed(source)[0].items).toHaveLength(150);
  expect(parsed(source)).toEqual(parsed(source.replaceAll("\n", "\r\n")));
});

test("references in a list are read as they are where a space follows each", () => {
  const reference = fc.constantFrom("step.a-b", "job.x", "true.x", "truer.x", "null.x", "a.b.c", "é.b", "a", "a.b + 1");
  fc.assert(
    fc.property(fc.array(reference, { minLength: 1, maxLength: 5 }), (references) => {
      const items = (source: string) => parsed(source)[0].items[0].expression.items;
      expect(items(`r = [${references.join(", ")}]\n`)).toEqual(items(`r = [${references.join(" ,")} ]\n`));
    }),
    SEEDED,
  );
});
