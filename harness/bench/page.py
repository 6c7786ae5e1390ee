"""The keypunch page in Chromium: its engine's speed, and how long a keystroke takes."""

import shutil
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page, sync_playwright

import hering
from hering.decks.deck import Deck
from hering.harness.bench import markdown
from hering.harness.cards.punch import punch
from hering.harness.compare.random import generate
from hering.harness.running.engines import Options, execute

_ROUNDS = 7
_ONE_RUN = """() => {
    const start = performance.now();
    main(readDecks(byId("cards").value).decks[0].problem());
    return performance.now() - start;
}"""
# Changes the last demand as fast as anyone types, and times each change until it is drawn.
_TYPING = """async () => {
    const cards = byId("cards"), times = [];
    const at = cards.value.lastIndexOf(".") - 1;
    for (let key = 0; key < 40; key++) {
        await new Promise((later) => setTimeout(later, 50));
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        cards.setRangeText(String(1 + key % 9), at, at + 1);
        cards.dispatchEvent(new Event("input"));
        await new Promise((drawn) => setTimeout(drawn));
        times.push(performance.now() - start);
    }
    return times;
}"""


def report() -> None:
    """Print the times for five random decks of the largest size."""
    runs, keys = [], []
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for seed in range(5):
            problem = generate.random_problem(np.random.default_rng(seed), 50, 5, "map")
            deck = punch(replace(problem, alternatives=10))
            path = Path(folder, f"{seed}.html")
            path.write_text(hering.keypunch(deck), "utf-8")
            page.goto(path.as_uri())
            page.wait_for_selector("#printout:not([aria-busy])")
            runs.append(_in_turns(page, deck))
            keys += page.evaluate(_TYPING)
    ours, fortran = (mean(times) for times in zip(*runs, strict=True))
    rows = [
        ("The page's engine, against the Fortran", ours, fortran),
        ("A keystroke, against a run on the page", median(keys), ours),
        ("The slowest keystroke, against a run on the page", max(keys), ours),
    ]
    markdown.show(
        "The keypunch page",
        ("Measure", "Ours", "Yardstick", "Ratio"),
        ((what, f"{a:.0f} ms", f"{b:.0f} ms", f"{a / b:.2f}") for what, a, b in rows),
    )


def _in_turns(page: Page, deck: Deck) -> tuple[float, float]:
    """Return the median milliseconds of a run on the page, and on the Fortran."""
    on_page, on_fortran = [], []
    for _ in range(_ROUNDS):
        on_page.append(page.evaluate(_ONE_RUN))
        start = time.perf_counter()
        execute(deck, Options("legacy"))
        on_fortran.append(1000 * (time.perf_counter() - start))
    return median(on_page), median(on_fortran)
