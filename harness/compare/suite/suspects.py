"""Ranking the routines by how well their known mistakes fit the decks that a port fails.

A fingerprint is a symptom for each deck of the suite. The bundled table has the fingerprints of
the Fortran's mutants and of the mistakes of a port in C, each with the routine at fault.
"""

import gzip
import json
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Floats
from hering.harness.compare.suite import symptoms

Letters = NDArray[np.str_]

TABLE = Path(__file__).with_name("fingerprints.json.gz")
MOST = 3
_OURS_ALONE = ["NOTE"]  # it serves our traces, and no port needs it
_LEAST_SCORE = 0.01  # so that the iterations alone can name a routine
# These were chosen by leaving known mistakes out of the table, and ranking them.
_OTHER_SYMPTOM = 0.3  # what it counts if both fail a deck, but in different ways
_PASSED = 0.3  # what it counts against a known mistake that the port passes a deck which it fails
_SHARPNESS = 8  # the power of the likeness, so that a few close fits outweigh many loose ones
_RULES_SHARE = 0.5  # what the failed decks' own rules count, beside the fingerprints


class Table(NamedTuple):
    """Known mistakes."""

    decks: list[str]  # the suite's decks that they were tried on. No other counts in a ranking
    routines: list[str]
    fingerprints: list[str]  # one for each of the routines, with a symptom for each of the decks


class Suspect(NamedTuple):
    """A routine, and the decks that its best-fitting mistake fails."""

    routine: str
    fails: frozenset[str]


@cache
def bundled() -> Table:
    """Read the table that comes with the package."""
    return Table(**json.loads(gzip.decompress(TABLE.read_bytes())))


def rank(
    by_deck: Mapping[str, str],
    table: Table,
    about: Mapping[str, str],
    has_pages: bool = True,
    possible: Sequence[Collection[str]] = (),
) -> list[Suspect]:
    """Return the likeliest routines for a port's symptoms, the likeliest first.

    A routine scores by how well its known mistakes fit, and by the failed decks that are `about`
    it. An answer in JSON has no pages, so its symptoms say less, and only its failures count.
    `possible` has, for each failed deck that gave its iterations, the routines that they leave.
    """
    fingerprint = "".join(by_deck.get(deck, symptoms.UNKNOWN) for deck in table.decks)
    compared = _letters([fingerprint])[0] != symptoms.UNKNOWN
    theirs, known = (_letters(each)[:, compared] for each in ([fingerprint], table.fingerprints))
    # A wrong spelling shows only under --exact, as wrong printer records.
    spelling = symptoms.RECORDS if symptoms.RECORDS in fingerprint else symptoms.AGREES
    known = np.where(known == symptoms.SPELLING, spelling, known)
    # A deck that few mistakes fail tells more.
    weights = np.log((len(known) + 2) / ((known != symptoms.AGREES).sum(axis=0) + 1))
    likeness = _likeness(theirs[0], known, weights, has_pages)

    routines = np.setdiff1d(table.routines, _OURS_ALONE)
    is_its_mistake = routines[:, None] == np.array(table.routines)
    fit = (is_its_mistake @ likeness**_SHARPNESS) ** (1 / _SHARPNESS)
    its_decks = (
        routines[:, None] == np.array([about.get(d, "") for d in table.decks])[compared]
    ) * weights
    # By the root, a routine with many decks gains from their number, but not in proportion.
    blame = its_decks @ (theirs[0] != symptoms.AGREES) / np.sqrt(its_decks.sum(axis=1) + 1e-9)
    scores = _scaled(fit) + _RULES_SHARE * _scaled(blame)
    if possible:
        shares = np.mean([np.isin(routines, [*each]) for each in possible], axis=0)
        scores = (scores + _LEAST_SCORE) * shares**2
    best_fits = np.where(is_its_mistake, likeness, -1).argmax(axis=1)
    return [
        Suspect(str(routines[at]), _failed_in(table, best_fits[at]))
        for at in np.argsort(-scores, kind="stable")[:MOST]
        if scores[at] > 0
    ]


def _failed_in(table: Table, row: int) -> frozenset[str]:
    pairs = zip(table.decks, table.fingerprints[row], strict=True)
    return frozenset(deck for deck, symptom in pairs if symptom != symptoms.AGREES)


def _likeness(theirs: Letters, known: Letters, weights: Floats, has_pages: bool) -> Floats:
    """Return, for each known mistake, the share of the decks failed by either that both fail."""
    port_fails, known_fail = theirs != symptoms.AGREES, known != symptoms.AGREES
    credit = np.where((known == theirs) | (not has_pages), 1, _OTHER_SYMPTOM)
    both = (credit * (port_fails & known_fail)) @ weights
    either = port_fails @ weights + _PASSED * ((known_fail & ~port_fails) @ weights)
    return np.asarray(both / np.maximum(either, 1e-9))


def _scaled(scores: Floats) -> Floats:
    """Scale scores so that the best is 1."""
    return np.asarray(scores / (scores.max() or 1))


def _letters(fingerprints: list[str]) -> Letters:
    return np.array(fingerprints).view("U1").reshape(len(fingerprints), -1)
