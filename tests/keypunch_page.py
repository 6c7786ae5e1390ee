"""The keypunch page in a browser, as its tests use it."""


class KeypunchPage:
    def __init__(self, page):
        self.page = page
        self.cards = page.locator("#cards")

    def text(self, name):
        """The text of an element, by its id, once the run has ended."""
        self.page.wait_for_selector("#printout:not([aria-busy])", state="attached")
        return self.page.locator(f"#{name}").text_content()

    @property
    def total(self):
        return float(self.text("total"))

    @property
    def alert(self):
        return self.page.get_by_role("alert").text_content()

    @property
    def routes(self):
        self.text("total")
        return self.page.locator(".routes b").all_text_contents()

    def field(self, meaning):
        return self.page.get_by_label(meaning, exact=True)

    def enter(self, meaning, value):
        self.field(meaning).fill(str(value))
        self.field(meaning).press("Enter")

    def apply(self, text):
        self.press("Edit as text")
        self.cards.fill(text)
        self.press("Apply")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def outcomes(self, texts):
        """Put each text into the editor. Returns each one's alert, printout and warnings."""
        return self.page.evaluate(
            """async (texts) => {
                const [cards, alert, printout] = ["cards", "alert", "printout"].map(byId);
                // Nobody looks, and laying the page out would take most of the time.
                document.body.hidden = true;
                const outcomes = [];
                for (const text of texts) {
                    cards.value = text;
                    byId("apply-text").click();
                    while (printout.ariaBusy) await new Promise(setTimeout);
                    outcomes.push([alert, printout, byId("warnings")].map((e) => e.textContent));
                }
                return outcomes;
            }""",
            texts,
        )
