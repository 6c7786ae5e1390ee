"""The keypunch page in Chromium: its engine's speed, and how long an edit takes."""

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
# Punches the last demand as fast as anyone types, and times each edit until it is drawn.
_EDITING = """async () => {
    const input = [...document.querySelectorAll("#lines input")].at(-1), times = [];
    input.focus();
    for (let edit = 0; edit < 40; edit++) {
        await new Promise((later) => setTimeout(later, 50));
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        input.value = String(1 + edit % 9);
        input.dispatchEvent(new Event("input"));
        input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
        await new Promise((drawn) => setTimeout(drawn));
        times.push(performance.now() - start);
    }
    return times;
}"""


def report() -> None:
    """Print the times for five random decks of the largest size."""
    runs, edits = [], []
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
            edits += page.evaluate(_EDITING)
    ours, fortran = (mean(times) for times in zip(*runs, strict=True))
    rows = [
        ("The page's engine, against the Fortran", ours, fortran),
        ("An edit, against a run on the page", median(edits), ours),
        ("The slowest edit, against a run on the page", max(edits), ours),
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
