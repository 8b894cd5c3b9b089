#!/usr/bin/env node
import { tuneEngine } from "../io/engine.js";
import { exit } from "../io/streams.js";
import { main } from "./main.js";

tuneEngine();
void main(process.argv.slice(2)).then(exit);
