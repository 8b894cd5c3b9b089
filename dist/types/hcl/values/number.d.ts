/** In lowest terms, with `d` above zero. */
export interface Ratio {
    readonly n: bigint;
    readonly d: bigint;
}
/** An exact number. Safe integers and the two infinities are plain `number`s, and nothing else is. */
export type Exact = number | Ratio;
export declare function tooManyDigits(): never;
export declare function magnitude(n: bigint): bigint;
export declare function ratio(numerator: bigint, denominator?: bigint): Exact;
export declare function asRatio(finite: Exact): Ratio;
export declare function isInfinite(value: Exact): boolean;
export declare function isInteger(value: Exact): boolean;
export declare function parseNumber(text: string): Exact | undefined;
/** The number that a float's shortest decimal form stands for. Undefined for NaN. */
export declare function fromFloat(value: number): Exact | undefined;
export declare function toFloat(value: Exact): number;
/** Plain decimal digits, with no exponent. */
export declare function formatNumber(value: Exact): string;
/** With `places` digits after the point, rounding a half to even. */
export declare function formatFixed({ n, d }: Ratio, places: number): string;
