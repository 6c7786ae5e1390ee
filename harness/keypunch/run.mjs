// The port as a command: `node run.mjs < routes.deck` prints the pages, with carriage control.

import { readFileSync } from "node:fs";
import { TextError } from "./cards.mjs";
import { describe, readDecks } from "./deck.mjs";
import { main } from "./pages.mjs";

try {
  const { decks, error } = readDecks(readFileSync(0, "utf8"));
  if (error) throw new TextError(describe(error));
  for (const deck of decks) console.log(main(deck.problem()).records.join("\n"));
} catch (error) {
  if (!(error instanceof TextError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
