"""Random decks: making, comparing and shrinking them."""

import json

import pytest
import record
from seeded import seed_fault
from support import scanned

import hering
from hering.harness.compare.random import generate
from hering.harness.running.engines import Options, execute

pytestmark = pytest.mark.usefixtures("fortran")


def test_a_failing_random_deck_is_shrunk_and_saved(monkeypatch, command):
    seed_fault(monkeypatch.setattr, "links", "c.IR[3] = in_", "c.IR[3] = 0")
    status, out, _ = command("compare", "--random", 5, "--format", "json")
    saved = json.loads(out)["random"]["saved"]
    assert (status, hering.read_deck(saved).control) == (1, (2, 1, 2, 1))
    assert not hering.compare(saved)


@pytest.mark.parametrize(("decks", "decisions"), [(300, 3), (60, 2)])
def test_random_decks_agree(command, decks, decisions):
    status, out, err = command("compare", "--random", decks, "--seed", 1, "--decisions", decisions)
    assert (status, out.split(" random")[0]) == (0, f"{decks} of {decks}")
    assert "\r" not in err


@pytest.mark.parametrize("decisions", record.PROGRAMS)
def test_random_decks_print_what_the_listing_printed(decisions):
    digests = scanned("printouts")[str(decisions)]
    assert len(digests) == record.PROGRAMS[decisions][1]
    for index, digest in enumerate(digests):
        result = execute(
            generate.random_deck(record.SEED, index), Options("legacy", None, decisions)
        )
        assert record.digest(result.records) == digest, index


@pytest.mark.parametrize(
    ("program", "decks", "decisions"), [("listing", 100, 3), ("twostep", 30, 2)]
)
def test_random_decks_agree_with_the_listing(command, reference, program, decks, decisions):
    against = "--against", reference / program, "--decisions", decisions, "--exact"
    status, out, _ = command("compare", "--random", decks, "--seed", 3, *against)
    assert (status, out.split(" random")[0]) == (0, f"{decks} of {decks}")


def test_random_decks_cover_the_limits():
    controls = [generate.random_deck(1, index).control for index in range(300)]
    spans = [(min(column), max(column)) for column in zip(*controls, strict=True)]
    assert spans == [(1, 50), (1, 5), (2, 20), (1, 10)]
