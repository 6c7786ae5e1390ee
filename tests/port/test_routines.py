"""Each Fortran routine, its literal port and its twin, called on the same COMMON from real runs."""

import inspect
import random
import re
from collections import defaultdict

import numpy as np
import pytest
from record import headers
from support import DATA, deck_path, recorded

import hering
from hering import legacy
from hering.harness.emulator import printer
from hering.harness.running.engines import Options, execute
from hering.harness.running.routines import or_zero
from hering.legacy import engine as fortran_engine
from hering.legacy import source
from hering.port import engine, twins
from hering.port.twins import TWINS

HEADERS = {
    name.lower(): own[1:-1].lower().split(",")
    for name, own in headers("".join(map(source.text, source.STEMS))).items()
}
DECKS = ["M10-5", "M25-1", "stale-saving", "zero-saving", "held-truck", "long-route"]
DECKS += ["single-trips", "over-capacity"]
CALLS = 6  # kept of each routine in each run
# CHECK's own loop variables, which the thesis put in its argument list. No caller reads them.
SCRATCH = {"check": ("index", "i", "j")}


def decks():
    found = [hering.read_deck(deck_path(name)) for name in DECKS]
    return [*found, *map(hering.read_deck, sorted(DATA.glob("ibm/runs/random-100[0-3]*.deck")))]


@pytest.fixture(scope="module")
def entries():
    """By routine: the deck, COMMON and the arguments at a sample of its calls."""
    found, draw = defaultdict(list), random.Random(1970)

    def keeping(name, routine, deck, c):
        calls, kept = [0], []
        found[name.rstrip("_")].append(kept)

        def call(*arguments):
            calls[0] += 1
            if (at := draw.randrange(calls[0]) if len(kept) == CALLS else len(kept)) < CALLS:
                own = inspect.signature(routine).bind(*arguments)
                own.apply_defaults()
                given = {
                    key.rstrip("_"): or_zero(held)
                    for key, held in own.arguments.items()
                    if key != "c"
                }
                if "table" in given:
                    given["table"] = "HOLD" if given["table"] is c.HOLD else "THOLD"
                kept[at : at + 1] = [(deck, {k: v.copy() for k, v in c.arrays.items()}, given)]
            return routine(*arguments)

        return call

    for number, deck in enumerate(decks()):
        c = engine.machine(deck, min(deck.control[3], 3), 3 - number % 2, "ieee")
        program = engine.link(TWINS if deck.problem.points > 12 else {})
        for name in [name for name in program if name.rstrip("_") in HEADERS]:
            program[name] = keeping(name, program[name], deck, c)
        program["main"](c)
    return {name: [entry for run in runs for entry in run] for name, runs in found.items()}


def bits(value):
    return np.float32(value).tobytes()


def in_fortran(name, deck, common, given, folder):
    """COMMON, every argument, and the printer's records after the call."""
    program, live = fortran_engine._program(), legacy.common()
    for key, array in common.items():
        live[key][...] = array
    routine = getattr(program, "ranking" if name == "rank" else name)
    returned, taken = (
        re.findall(r"\w+", part.replace("_bn", ""))
        for part in re.match(r"(.* = )?\w+(\(.*)", routine.__doc__).groups("")
    )
    values = {key: given.get(key, 0) for key in HEADERS[name]}
    (folder / "cards").write_text("".join(f"{card}\n" for card in deck.cards[name == "input" :]))
    program.prepare()
    assert not program.attach(bytes(folder / "cards"), bytes(folder / "printed"))
    results = routine(*(live[values[key]] if key == "table" else values[key] for key in taken))
    program.detach()
    values |= zip(returned, results if returned[1:] else [results], strict=True)
    return live, values, (folder / "printed").read_text().splitlines()


def in_python(name, routine, deck, common, given):
    c = engine.machine(deck, deck.control[3], 3, "ieee")
    if name == "input":
        c.read_integers()
    for key, array in common.items():
        c.arrays[key][...] = array
    values = {key: given.get(key, 0) for key in HEADERS[name]}
    results = routine(
        *(
            c
            if key == "c"
            else getattr(c, given[key])
            if key == "table"
            else given[key.rstrip("_")]
            for key in inspect.signature(routine).parameters
        )
    )
    last = inspect.getsource(literal(name)).splitlines()[-1]
    returned = re.findall(r"[a-z]\w*?(?=_?\b)", last)[1:] if "return" in last else []
    if returned:
        values |= zip(returned, results if returned[1:] else [results], strict=True)
    return c.arrays, values, [line for write in c.written for line in printer.records(*write)]


def literal(name):
    return engine.link({})[name + "_" * (name == "input")]


def differences(name, routine, entries, folder):
    for deck, common, given in entries[name]:
        theirs = in_fortran(name, deck, common, given, folder)
        ours = in_python(name, routine, deck, common, given)
        yield from (key for key in common if ours[0][key].tobytes() != theirs[0][key].tobytes())
        for key in set(HEADERS[name]) - {"table", *SCRATCH.get(name, ())}:
            if bits(ours[1][key]) != bits(theirs[1][key]):
                yield key
        if ours[2] != theirs[2]:
            yield "records"


def test_every_routine_equals_its_literal_port_and_its_twin(fortran, entries, tmp_path):
    assert len(HEADERS) == 38
    assert len(TWINS) <= 6
    for name in HEADERS:
        assert len(entries[name]) >= len(DECKS), name
        for routine in filter(None, (literal(name), TWINS.get(name))):
            assert list(differences(name, routine, entries, tmp_path)) == [], routine

    def wrong(c, irows):
        twins.zero(c, irows - 1)

    assert set(differences("zero", wrong, entries, tmp_path)) == {"TOTAL"}

    def wrong_choice(i2, j2):
        return i2, i2, j2

    assert set(differences("choose", wrong_choice, entries, tmp_path)) == {"in"}


@pytest.mark.parametrize("arithmetic", ["ieee", "s360"])
def test_both_ports_leave_the_same_common_after_every_stage(arithmetic):
    paths = [deck_path(name) for name, decisions, _ in recorded() if decisions == "3"]
    paths += DATA.glob("ibm/runs/odd-*.deck")
    small = [d for d in (hering.read_deck(p, force=True) for p in paths) if d.problem.points < 13]
    assert len(small) > 20
    for deck in small:
        runs = []
        for name in ("port", "literal"):
            runs.append(seen := [])
            result = execute(
                deck,
                Options(name, arithmetic=arithmetic),
                lambda _, arrays, seen=seen: seen.extend(a.tobytes() for a in arrays.values()),
            )
            seen.append(result)
        assert runs[0] == runs[1], deck.name


def test_only_the_literal_engine_does_without_the_twins(monkeypatch):
    for name in TWINS:
        with monkeypatch.context() as patch:
            patch.setitem(TWINS, name, None)
            assert hering.run("M10-1", "literal").total == 59
            with pytest.raises(TypeError):
                hering.run("M10-1", "port")
