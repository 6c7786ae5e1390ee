"""Using the keypunch page with real keys and a real pointer, in Chromium and in Firefox."""

import json
import time

from support import ROOT

PAGE = (ROOT / "docs" / "keypunch.html").as_uri()


class Typist:
    """A subclass has goto, js, key, type, point, reload and back."""

    def open(self, address=""):
        self.goto("about:blank")
        self.goto(f"{PAGE}#{address}")
        return self

    def of(self, selector, expression):
        return self.js(f"document.querySelector({json.dumps(selector)}).{expression}")

    def wait(self, expression):
        deadline = time.monotonic() + 120
        while not self.js(expression):
            assert time.monotonic() < deadline, expression
            time.sleep(0.02)

    def text(self, name):
        self.wait("!document.querySelector('#printout[aria-busy]')")
        return self.of(f"#{name}", "textContent")

    @property
    def cards(self):
        return [card.rstrip() for card in self.of("#cards", "value").splitlines()]

    @property
    def is_marked(self):
        return self.js("!document.querySelector('#doubt').hidden || document.body.matches('.old')")

    def wait_until_drawn(self):
        drawn = "() => requestAnimationFrame(() => (window.isDrawn = true))"
        self.js(f"(window.isDrawn = false, requestAnimationFrame({drawn}))")
        self.wait("window.isDrawn")

    def spot(self, selector, across=0.5, down=0.5):
        # After a key, Firefox scrolls to the caret in its next frame, which would undo our scroll.
        self.wait_until_drawn()
        self.of(selector, "scrollIntoView({block: 'center', inline: 'center'})")
        box = self.of(selector, "getBoundingClientRect().toJSON()")
        return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])

    def click(self, selector, across=0.5, down=0.5):
        self.point([self.spot(selector, across, down)])

    @staticmethod
    def field(card, number):
        """The selector of a field on a card. Both count from 1."""
        return f'[aria-label^="card {card}, field {number}:"]'

    @property
    def focused(self):
        return self.js("document.activeElement.getAttribute('aria-label')") or ""

    def copy(self, text):
        values = json.dumps({"id": "c", "value": text})
        box = f"Object.assign(document.createElement('textarea'), {values})"
        self.js(f"(document.body.append({box}), c.focus(), c.select())")
        self.key("Control+c")
        self.of("#c", "remove()")

    def fill(self, meaning, text):
        self.of(f'[aria-label="{meaning}"]', "focus()")
        self.key("Control+a")
        self.type(text)
        self.key("Enter")

    def paste(self, selector, text):
        self.copy(text)
        self.click(selector)
        self.key("Control+v")

    def choose(self, name, value):
        menu = f"document.getElementById('{name}')"
        self.js(f"({menu}.value = {json.dumps(value)}, {menu}.dispatchEvent(new Event('change')))")


class InChromium(Typist):
    def __init__(self, page):
        self.page = page
        self.goto, self.js, self.reload, self.back = (
            page.goto,
            page.evaluate,
            page.reload,
            page.go_back,
        )
        self.key, self.type = page.keyboard.press, page.keyboard.type

    def point(self, path, clicks=1):
        self.page.mouse.move(*path[0])
        for count in range(1, clicks + 1):
            self.page.mouse.down(click_count=count)
            for spot in path[1:]:
                self.page.mouse.move(*spot)
            self.page.mouse.up(click_count=count)


class InFirefox(Typist):
    def __init__(self, client):
        self.client = client
        self.goto, self.reload, self.back = client.navigate, client.refresh, client.go_back

    def js(self, expression):
        return self.client.execute_script(f"return {expression}", sandbox=None)

    def key(self, chord):
        from marionette_driver.keys import Keys

        names = {"Backspace": "BACK_SPACE", "Enter": "RETURN"}
        words = (names.get(word, word.replace("Arrow", "")) for word in chord.split("+"))
        keys = [getattr(Keys, word.upper()) if word[1:] else word for word in words]
        actions = self.client.actions.sequence("key", "keyboard")
        for key in keys:
            actions.key_down(key)
        for key in reversed(keys):
            actions.key_up(key)
        actions.perform()

    def type(self, text):
        self.client.actions.sequence("key", "keyboard").send_keys(text).perform()

    def point(self, path, clicks=1):
        actions = self.client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        actions.pointer_move(*path[0])
        for _ in range(clicks):
            actions.pointer_down()
            for spot in path[1:]:
                actions.pointer_move(*spot)
            actions.pointer_up()
        actions.perform()
