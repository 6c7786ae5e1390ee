import re

from support import ROOT, refusal

import hering
from hering.harness.compare.engines import statement_pairs
from hering.legacy import source


def test_every_card_and_every_numbered_line_is_shown_once_and_in_order():
    for stem in source.STEMS:
        pairs = [p for r in statement_pairs.routines() if stem in r.python_file for p in r.pairs]
        cards = [card for pair in pairs for card in pair.fortran if card[0] != "C"]
        assert cards == [card for card in source.text(stem).splitlines() if card[0] != "C"]
        numbered = re.findall(r"(?m)^.*  # \d+$", (ROOT / "port" / f"{stem}.py").read_text())
        assert [line for pair in pairs for line in pair.python if "  # " in line] == numbered
        for pair in pairs:
            if pair.python and (tag := re.search(r"# (\d+)$", pair.python[0])):
                assert pair.fortran[0][:5].strip() == tag[1]


def test_the_list_the_text_and_the_page(command):
    listed = command("source").out
    assert len(re.findall(r"(?m)^[A-Z\d]+ +legacy/\w+\.f +\S", listed)) == 39
    assert re.search(r"30 CALL RESTR.* \| +index = restr", command("source", "check").out)
    page = hering.source("RESTR", "html")
    assert "&lt;= caty" in page
    assert "def check" not in page
    assert "def check" in hering.source(format="html")
    assert "MAXIUM" in str(refusal(hering.source, "MAXIMUM"))
