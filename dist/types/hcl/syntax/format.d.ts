/** Changes only the spaces between tokens, and gives the bytes of HashiCorp's `hclwrite.Format`. */
export declare function format(source: string): string;
