"""A comparison as JUnit XML, which CI services show as tests."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hering.decks.errors import printable
from hering.harness.compare.report import Batch
from hering.harness.render import comparisons

_PASSED, _FAILED, _SKIPPED = "system-out", "failure", "skipped"


def xml(batch: Batch) -> str:
    """Return a test case for each named deck, the random decks, and each part that is left."""
    cases = []
    for each in batch.named:
        kind = f"suite.{each.group.replace(' ', '-')}" if each.group else "compare"
        cases.append((kind, each.deck, _PASSED if each else _FAILED, comparisons.of_deck(each)))
    if drawn := batch.random:
        name = f"{drawn.decks} random decks of seed {drawn.seed}"
        outcome = _PASSED if drawn.failure is None else _FAILED
        cases.append(("compare", name, outcome, batch.random_text()))
    cases += (("inventory", p.place, _FAILED, str(p)) for p in comparisons.further_problems(batch))
    cases += (("inventory", part.place, _SKIPPED, str(part)) for part in batch.set_aside)
    outcomes = [outcome for _, _, outcome, _ in cases]
    counts = {"tests": str(len(cases)), "failures": str(outcomes.count(_FAILED)), "errors": "0"}
    top = Element("testsuites", counts)
    suite = SubElement(top, "testsuite", counts, name="hering compare")
    if _SKIPPED in outcomes:
        suite.set("skipped", str(outcomes.count(_SKIPPED)))
    if batch.diagnosis:
        suspects = ", ".join(batch.diagnosis.suspects)
        SubElement(SubElement(suite, "properties"), "property", name="suspects", value=suspects)
    for kind, name, outcome, text in cases:
        if batch.diagnosis and outcome == _FAILED and kind.startswith("suite"):
            text += f"\n  suspects, the likeliest first: {suspects}"  # few services show properties
        lines = [printable(line) for line in text.split("\n")]
        case = SubElement(suite, "testcase", classname=f"hering.{kind}", name=printable(name))
        detail = SubElement(case, outcome, {} if outcome == _PASSED else {"message": lines[0]})
        detail.text = "\n".join(lines)
    indent(top)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(top, "unicode")}\n'
