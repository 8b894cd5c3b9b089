import type { Extent } from "../../github/expression.js";

/** What a script does with variables, as far as that is plain to see. */
export interface Uses {
  /** Where it runs a variable's text. */
  readonly run: readonly (Extent & { readonly name: string })[];
  /** Its assignments, each with the variables whose text it takes over. */
  readonly assigned: readonly { readonly name: string; readonly from: readonly string[] }[];
  /** The environment variable that a name reads, if it reads one. */
  readonly outerName: (name: string) => string | undefined;
}
