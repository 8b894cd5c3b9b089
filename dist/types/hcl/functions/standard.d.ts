import type { HclFunction } from "../eval/context.js";
/** The functions that Terraform users know, with Terraform's meaning. None reads the disk, the clock or the network. */
export declare const standardFunctions: ReadonlyMap<string, HclFunction>;
