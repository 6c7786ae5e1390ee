// The port as a command: `node run.mjs < routes.deck` prints the pages, with carriage control.
// With --iterations it also writes what each iteration weighed, for `hering compare`.

import { readFileSync, writeFileSync } from "node:fs";
import { describe, readDecks } from "./deck.mjs";
import { main } from "./pages.mjs";

const { decks, miscounts, error } = readDecks(readFileSync(0, "utf8"));
if (error) {
  console.error(...miscounts, describe(error));
  process.exit(2);
}
const runs = decks.map((deck) => main(deck.problem()));
for (const { records } of runs) console.log(records.join("\n"));
if (process.argv.includes("--iterations")) {
  writeFileSync(
    "iterations.json",
    JSON.stringify({ iterations: runs[0].iterations }),
  );
}
