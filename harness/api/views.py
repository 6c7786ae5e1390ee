"""Letting a result show itself in a notebook."""

from dataclasses import replace
from functools import partial

from hering.decks.problem import Problem
from hering.decks.result import Result


def viewable(problem: Problem, result: Result) -> Result:
    """Return the result with the function that draws it in a notebook."""
    return replace(result, view=partial(_view, problem))


def _view(problem: Problem, result: Result) -> str:
    from hering.harness.render import pages

    return pages.in_notebook(problem, result)
