"""What releases 1.0.0 to 1.4.0 offered. Entries may be added here, and none removed."""

import hashlib
import inspect
import json
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest
from support import DATA

import hering
from hering.decks import catalog

# Positional arguments, then keywords.
FUNCTIONS = {
    "read_deck": ("source", "sort alternatives"),
    "read_decks": ("source", "sort alternatives"),
    "read_problem": ("source", "form trucks rounding decimal sort"),
    "run": ("deck engine", "alternatives decisions arithmetic"),
    "compare": ("deck", "alternatives decisions against"),
    "solve": (
        "problem",
        "alternatives decisions branches rules max_distance time_limit stop progress",
    ),
}
# Fields in their order, then other attributes.
CLASSES = {
    "Problem": (
        "demands trucks terminal_distances distances coordinates terminal_coordinates rounding "
        "alternatives max_distance max_duration service_times terminal_vehicles name nodes "
        "warnings",
        "from_coordinates points terminals with_trucks between matrix route_length",
    ),
    "Truck": ("capacity count", ""),
    "Deck": ("cards problem closing_count title form", "name warnings control fleet distance_row"),
    "Result": (
        "total routes single_trips links trucks warnings extra_trips method tried records",
        "trips to_dict",
    ),
    "Comparison": ("deck equal engines iterations total differences", "to_dict"),
}
RUNNING = "--engine port legacy --alternatives --decisions --arithmetic ieee s360 --sort"
READING = (
    "--from deck free csv json vrplib cordeau --trucks --rounding none nearest down up "
    "thousandths --decimal point comma --sort"
)
FLAGS = {
    "run": f"--format listing asa json html -o --output {RUNNING}",
    "check": f"--format text json -o --output {RUNNING}",
    "trace": f"--format text json -o --output {RUNNING}",
    "compare": "--format text json -o --random --seed --against --alternatives --decisions --sort",
    "reproduce": "--format text json html -o --output --engine --samples",
    "transcribe": "-o --output --decisions",
    "punch": "--format text crlf cr utf8-bom utf16 ascii ebcdic simh h80 os360 watfor svg -o "
    f"--alternatives --round --scale --scale-loads --sequence {READING}",
    "solve": "--format text json sol html -o --output --alternatives --decisions --branches "
    f"--rules sound 1970 --max-distance --time-limit {READING}",
    "rebuild": "FOLDER",
}
LATER = {path.stem: json.loads(path.read_text()) for path in sorted(DATA.glob("released/1.*.json"))}
RELEASED = json.loads((DATA / "released" / "keys.json").read_text())


def offered(kind, first):
    releases = {"1.0.0": first} | {version: names[kind] for version, names in LATER.items()}
    return [
        pytest.param(name, parts, id=f"{name} in {version}")
        for version, names in releases.items()
        for name, parts in names.items()
    ]


@pytest.mark.parametrize(("name", "taken"), offered("functions", FUNCTIONS))
def test_functions(name, taken):
    positional, keywords = map(str.split, taken)
    parameters = inspect.signature(getattr(hering, name)).parameters
    assert list(parameters)[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


@pytest.mark.parametrize(("name", "held"), offered("classes", CLASSES))
def test_classes(name, held):
    in_order, others = map(str.split, held)
    assert [item.name for item in fields(getattr(hering, name))][: len(in_order)] == in_order
    assert set(others) <= set(dir(getattr(hering, name)))


def test_errors():
    assert issubclass(hering.EngineUnavailableError, hering.HeringError)
    assert {hering.HeringError, ValueError} <= set(hering.InputError.__mro__)
    assert hering.InputError("").findings == ()


@pytest.mark.parametrize(("name", "flags"), offered("flags", FLAGS))
def test_flags(command, name, flags):
    words = command(name, "--help").out.translate(str.maketrans("[]{},", "     ")).split()
    assert set(flags.split()) <= set(words)


def keys(value, path=""):
    if isinstance(value, dict):
        return {f"{path}.{key}" for key in value}.union(
            *(keys(held, f"{path}.{key}") for key, held in value.items())
        )
    return set().union(*(keys(held, path) for held in value)) if isinstance(value, list) else set()


@pytest.mark.parametrize("words", RELEASED)
def test_json_keys(fortran, command, shared_runs, words):
    assert set(RELEASED[words]) <= keys(json.loads(command(*words.split(), "--format", "json").out))


@pytest.mark.parametrize("path", sorted(DATA.glob("released/M10-1.*")), ids=lambda path: path.name)
def test_stored_files_open_whole(path):
    assert hering.read_problem(path) == hering.read_problem("M10-1")


def test_common_and_the_modules_that_run(fortran):
    from hering import legacy

    hering.run("M10-1", "legacy")
    assert legacy.common()["ROUTE"][0, 0, 0] == 10
    for module, words in (
        ("hering", ["--version"]),
        ("hering.harness.bench", ["arithmetic", "--random", "2"]),
    ):
        assert subprocess.check_output([sys.executable, "-m", module, *words])


def test_source_shows_each_released_routine():
    for name in LATER["1.2.0"]["routines"].split():
        assert hering.source(name.lower()).startswith(f"{name}: ")
        assert f"\n{name} " in "\n" + hering.source()
    assert "</html>" in hering.source("CHECK", "html")


def test_examples_writes_each_released_file(tmp_path):
    examples = hering.examples(tmp_path)
    names = LATER["1.2.0"]["examples"].split()
    for deck in LATER["1.2.0"]["suite"].split():
        names += [f"suite/{deck}.{ending}" for ending in ("deck", "asa", "json")]
    assert {tmp_path / name for name in names} <= set(examples.written)
    assert tuple(examples) == (examples.written, examples.kept)
    for entry in json.loads(Path(tmp_path, "suite.json").read_text()):
        assert {"name", "group", "routine", "rule"} <= set(entry)


def test_the_suite_holds_each_released_deck(shared_runs):
    batch = hering.compare(suite=True)
    names = {f"suite/{name}" for name in LATER["1.2.0"]["suite"].split()}
    assert names <= {comparison.deck for comparison in batch.decks}
    assert batch.equal


def test_a_named_deck_keeps_its_cards():
    pinned = json.loads((DATA / "released" / "decks.json").read_text())
    names = [*catalog.NAMES, *(f"suite/{path.stem}" for path in catalog.SUITE.glob("*.deck"))]
    now = {name: hashlib.sha256(catalog.path(name).read_bytes()).hexdigest()[:16] for name in names}
    assert now == pinned, "a changed deck gets a new name, and a new name is added to decks.json"
