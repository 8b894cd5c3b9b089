// ncc merges a program's modules into one scope, in which they call each other directly. Its own lazy chunks would
// undo that for every module that they share. So the merged code is split here, by the source file of each statement.
import ts from "typescript";

const MARKER = /^;\/\/ CONCATENATED MODULE: (.*)$/gm;

/**
 * Moves the code of some sources to files of their own, which are loaded when one of their functions is first called.
 * `parts` maps a file's name to a pattern for its sources. Gives the files by name, `index.js` among them.
 */
export function split(code, parts) {
  const statements = withStaticFields(statementsOf(code, parts));
  const declarers = new Map(statements.flatMap((statement) => statement.declares.map((name) => [name, statement])));
  const crossings = () =>
    statements.flatMap((user) =>
      user.mentions.flatMap((name) => {
        const declarer = declarers.get(name);
        return declarer && declarer.part !== user.part ? [{ name, user, declarer }] : [];
      }),
    );
  // Only a function can have a stand-in, and a variable that changes cannot be handed over. All else stays behind.
  const misplaced = ({ user, declarer }) => {
    if (declarer.part && !declarer.isFunction) return declarer;
    return user.part && declarer.text.startsWith("let ") ? user : [];
  };
  for (let found = crossings().flatMap(misplaced); found.length > 0; found = crossings().flatMap(misplaced))
    for (const statement of found) statement.part = undefined;

  const links = crossings();
  const namesWhere = (holds) => [...new Set(links.filter(holds).map(({ name }) => name))];
  const codeOf = (part) => statements.flatMap((statement) => (statement.part === part ? statement.text : []));

  const files = {};
  const standIns = Object.keys(parts).flatMap((part, number) => {
    const needs = namesWhere(({ user }) => user.part === part);
    const gives = namesWhere(({ declarer }) => declarer.part === part);
    files[part] =
      `"use strict";\nmodule.exports = (${needs}) => {\n${codeOf(part).join("\n")}\nreturn [${gives}];\n};\n`;
    const [loaded, load] = [`__part${number}`, `__loadPart${number}`];
    return [
      `var ${loaded};`,
      `function ${load}() { return ${loaded} ??= require("./${part}")(${needs}); }`,
      ...gives.map((name, index) => `function ${name}(...args) { return ${load}()[${index}](...args); }`),
    ];
  });
  const [before, after] = [code.slice(0, statements[0].node.getStart()), code.slice(statements.at(-1).end)];
  return { ...files, "index.js": before + [...codeOf(undefined), ...standIns].join("\n") + after };
}

/** Those in the function that ncc wraps around a program. */
function statementsOf(code, parts) {
  const file = ts.createSourceFile("index.js", code, ts.ScriptTarget.Latest, true);
  const markers = [...code.matchAll(MARKER)];
  return file.statements[0].expression.expression.expression.body.statements.map((node) => {
    const source = markers.findLast(({ index }) => index < node.getStart())?.[1] ?? "";
    const declares = ts.isVariableStatement(node)
      ? node.declarationList.declarations.flatMap(({ name }) => namesIn(name))
      : node.name
        ? [node.name.text]
        : [];
    // What declares nothing is there for its effect, like the body of an enum or the links to other modules.
    const isMovable = declares.length > 0 && !node.getText().startsWith("var ");
    const part = isMovable ? Object.keys(parts).find((name) => parts[name].test(source)) : undefined;
    return {
      node,
      end: node.end,
      text: node.getText(),
      isFunction: isFunction(node),
      declares,
      mentions: [...new Set(namesIn(node))],
      part,
    };
  });
}

/** Older compilers write a static field as an assignment after its class. It goes wherever the class goes. */
function withStaticFields(statements) {
  const joined = [];
  for (const statement of statements) {
    const last = joined.at(-1);
    if (last && ts.isClassDeclaration(last.node) && new RegExp(`^${last.declares[0]}\\.\\w+ = `).test(statement.text)) {
      last.text += `\n${statement.text}`;
      last.mentions.push(...statement.mentions);
      last.end = statement.end;
    } else joined.push(statement);
  }
  return joined;
}

function isFunction(node) {
  if (!ts.isVariableStatement(node)) return ts.isFunctionDeclaration(node);
  const { declarations, flags } = node.declarationList;
  return (flags & ts.NodeFlags.Const) !== 0 && declarations.every(({ initializer }) => ts.isArrowFunction(initializer));
}

/** Every name that may be a variable's. An inner variable can so be taken for an outer one, which only links too much. */
function namesIn(node, found = []) {
  const { parent } = node;
  const isProperty =
    (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent)) &&
    parent.name === node;
  if (ts.isIdentifier(node) && !isProperty) found.push(node.text);
  ts.forEachChild(node, (inner) => void namesIn(inner, found));
  return found;
}
