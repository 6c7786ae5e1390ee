"""A comparison as JUnit XML, which CI services show as tests."""

from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hering.decks.errors import printable

if TYPE_CHECKING:
    from hering.harness.compare.report import Batch


def xml(batch: "Batch") -> str:
    """Return a test case for each named deck, and one for all the random decks."""
    cases = [(each.group, each.deck, each.equal, str(each)) for each in batch.named]
    if drawn := batch.random:
        name = f"{drawn.decks} random decks of seed {drawn.seed}"
        cases.append(("", name, drawn.failure is None, batch.random_text()))
    failures = sum(not passed for *_, passed, _ in cases)
    counts = {"tests": str(len(cases)), "failures": str(failures), "errors": "0"}
    top = Element("testsuites", counts)
    suite = SubElement(top, "testsuite", counts, name="hering compare")
    for group, name, passed, text in cases:
        lines = [printable(line) for line in text.split("\n")]
        kind = f"hering.suite.{group.replace(' ', '-')}" if group else "hering.compare"
        case = SubElement(suite, "testcase", classname=kind, name=printable(name))
        if passed:
            detail = SubElement(case, "system-out")
        else:
            detail = SubElement(case, "failure", message=lines[0])
        detail.text = "\n".join(lines)
    indent(top)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(top, "unicode")}\n'
