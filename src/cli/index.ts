#!/usr/bin/env node
import { tuneEngine } from "../io/engine.js";
import { main } from "./main.js";

tuneEngine();
// Not `process.exit`, which would cut off output that a pipe has not taken yet.
void main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
