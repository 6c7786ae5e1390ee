// "Edit as text": the whole deck in a plain text area, which is applied on a button.

import { MOST_CHARACTERS } from "./cards.mjs";
import { byId, inputById } from "./elements.mjs";

export class TextEditor {
  area = inputById("cards");
  /** The cards that the page runs. */
  cards = "";
  isChanged = false;

  /**
   * @param {(cards: string) => boolean} onApply Says whether the cards can be run.
   * @param {(notice: string) => void} notify
   */
  constructor(onApply, notify) {
    this.area.oninput = () => this.mark(this.area.value !== this.cards);
    byId("edit-text").onclick = () => this.open();
    byId("close-text").onclick = () => this.close();
    byId("apply-text").onclick = () => {
      if (this.area.value.length > MOST_CHARACTERS) {
        return notify(
          "This is far more than a deck: the page takes at most 100,000 characters.",
        );
      }
      this.mark(false);
      if (onApply(this.area.value)) this.close();
    };
  }

  /**
   * Follow the cards, unless that would lose text that is not yet applied.
   * @param {string} cards
   */
  show(cards) {
    this.cards = cards;
    if (!this.isChanged && this.area.value !== cards) this.area.value = cards;
  }

  /** @param {boolean} isChanged */
  mark(isChanged) {
    this.isChanged = isChanged;
    byId("unapplied").textContent = isChanged
      ? "This text is not applied yet."
      : "";
  }

  open() {
    byId("as-text").hidden = false;
    byId("edit-text").setAttribute("aria-expanded", "true");
    this.area.focus();
  }

  close() {
    this.mark(false);
    this.show(this.cards);
    byId("as-text").hidden = true;
    byId("edit-text").setAttribute("aria-expanded", "false");
    byId("edit-text").focus();
  }
}
