import { type Value } from "./value.js";
export type JsonData = null | boolean | number | string | readonly JsonData[] | {
    readonly [key: string]: JsonData;
};
/** Arrays become tuples, and objects become objects. */
export declare function fromJSON(data: JsonData): Value;
/** Numbers become the nearest double. Throws a `TypeError` for an unknown or opaque value. */
export declare function toJSON(value: Value): JsonData;
