import { type Span } from "./source.js";
export interface Comment extends Span {
    /** With its `#`, `//` or `/*`. */
    readonly text: string;
}
/** The `#` comments that belong to an item or a value. */
export interface Comments {
    readonly before?: readonly Comment[];
    /** On the same line. */
    readonly after?: Comment;
    /** Inside a body, list or object, below its last item. */
    readonly end?: readonly Comment[];
}
/**
 * The comments of a value that is used at `site`: only the one beside it and those inside it follow it. The place's own
 * replaces the one beside it, unless both are written there, one after each bracket.
 */
export declare function commentsAt(site: Span, place: Comments | undefined, value: Comments | undefined): Comments | undefined;
export declare function joinComments(...groups: (readonly Comment[] | Comment | undefined)[]): Comment[] | undefined;
export declare function allComments(comments: Comments | undefined): Comment[];
/** Two items that become one line. Nothing is lost: the second one's `after` stays beside it, the rest goes above. */
export declare function foldComments(first: Comments | undefined, second: Comments | undefined): Comments | undefined;
