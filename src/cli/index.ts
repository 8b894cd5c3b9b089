#!/usr/bin/env node
import { main } from "./main.js";

// Not `process.exit`, which would cut off output that a pipe has not taken yet.
void main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
