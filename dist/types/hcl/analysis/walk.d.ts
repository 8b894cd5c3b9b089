import type { Attribute, Block, Body, Expression, SyntaxNode } from "../syntax/ast.js";
/** A node's direct children, in source order. */
export declare function childrenOf(node: SyntaxNode): readonly SyntaxNode[];
/** Visits a node and then its children, unless `enter` returns false. `leave` comes after the children. */
export declare function walk(node: SyntaxNode, enter: (node: SyntaxNode) => boolean | void, leave?: (node: SyntaxNode) => void): void;
/** The nodes that hold an offset, from the outermost in. */
export declare function nodesAt(root: SyntaxNode, offset: number): SyntaxNode[];
/** The innermost block that holds an offset. */
export declare function blockAt(body: Body, offset: number): Block | undefined;
export declare function attributeAt(body: Body, offset: number): Attribute | undefined;
/** The innermost expression that holds an offset. */
export declare function expressionAt(body: Body, offset: number): Expression | undefined;
