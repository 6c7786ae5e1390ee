"""Makes tests/data/scan/ and decks/data/listing.json: `python tests/record.py THESIS`.

It keeps figures and checksums, and no text. Without THESIS it only pins the suite's new decks, and
records what legacy/ prints for them, apart from what the listing printed.
"""

import hashlib
import json
import re
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from support import DATA, ROOT, SHARED, scanned

from hering.decks import catalog, thesis
from hering.harness.cards import program_input
from hering.harness.compare.random import generate
from hering.harness.compare.suite import cases as suite
from hering.harness.formats.json_file import dumps
from hering.harness.running.engines import Options, execute
from hering.harness.thesis.transcribe import transcribe
from hering.legacy import source

SEED = 2
PROGRAMS = {3: ("listing", 300), 2: ("twostep", 60)}


def numbers(text):
    return [int(word) for word in re.findall(r"\d+", text.replace(".00", ""))]


def digest(records):
    return hashlib.sha256("\n".join(map(str.rstrip, records)).encode()).hexdigest()[:12]


def headers(fortran):
    return dict(re.findall(r"SUBROUTINE (\w+) *(\(.*\))", fortran))


def outline(lines, first, last):
    """What data/listing.json holds for these lines of a scan."""
    found = {}
    for number in range(first, last + 1):
        if text := lines[number - 1].strip().strip("`"):
            runs = " ".join(str(len(run)) for run in re.split(r"(\s+)", text))
            found[str(number)] = f"{zlib.crc32(''.join(text.split()).encode()):08x} {runs}"
    return found


def figures(scan=SHARED / "thesis" / "thesis.txt"):
    """The numbers on each line that the project's data cites."""
    lines = ["", *scan.read_text("utf-8").split("\n")]
    cited, trucks = {}, {}
    for number, problem in thesis.problems().items():
        for row in problem["table"] + problem["matrix"]:
            cited[row["line"]] = numbers(lines[row["line"]].split("P_")[0] or lines[row["line"]])
        for best in problem["best"].values():
            cited |= {
                row["line"]: numbers(lines[row["line"]]) for row in best.get("link_numbers", ())
            }
            for route in best["routes"] + best.get("further_routes", []):
                cited[route["line"]] = numbers(" ".join(lines[route["line"] : route["line"] + 5]))
        if number[:2] != "10":
            after = range(problem["table"][-1]["line"], len(lines))
            start = next(at for at in after if "CAPACITY" in lines[at])
            trucks[number] = [numbers(line) for line in lines[start + 1 : start + 10]]
    rows = [line for line in lines[:1600] if re.fullmatch(r"[\d\s*]+", line)]
    return {
        "lines": {str(at): cited[at] for at in sorted(cited)},
        "trucks": trucks,
        "table_rows": [row for row in map(numbers, rows) if len(row) in range(5, 9)],
        "routines": headers(transcribe(scan)),
    }


def extraction(path=SHARED / "thesis" / "problems.json"):
    keys = ("demands", "trucks", "terminal_distances", "distances")
    problems = json.loads(path.read_text())
    return {name: {key: problem[key] for key in keys} for name, problem in problems.items()}


def listed(folder, program, deck):
    """A digest of what the listing prints."""
    cards = program_input.plainly_spelled(deck, deck.control[3])  # gfortran skips blanks in a field
    (folder / "fort.1").write_text("\n".join(cards) + "\n")
    subprocess.run([folder / program], cwd=folder, check=True)
    return digest((folder / "fort.3").read_text().splitlines())


def printouts(folder):
    found = {
        str(decisions): [
            listed(folder, program, generate.random_deck(SEED, i)) for i in range(decks)
        ]
        for decisions, (program, decks) in PROGRAMS.items()
    }
    return found | {"suite": {c.name: listed(folder, "listing", c.deck()) for c in suite.cases()}}


def compile_listings(scan, folder):
    for decisions, (program, _) in PROGRAMS.items():
        (folder / f"{program}.f").write_text(transcribe(scan, decisions))
        subprocess.run(
            ["gfortran", *source.flags(), f"{program}.f", "-o", program], cwd=folder, check=True
        )


def pin_new_decks():
    path = DATA / "released" / "decks.json"
    pinned = json.loads(path.read_text())
    for name in (f"suite/{case.name}" for case in suite.cases()):
        pinned.setdefault(name, hashlib.sha256(catalog.path(name).read_bytes()).hexdigest()[:16])
    path.write_text(json.dumps(pinned, indent=0) + "\n")


def record_from_legacy():
    known = scanned("printouts")
    new = (case for case in suite.cases() if case.name not in known["suite"])
    digests = {case.name: digest(execute(case.deck(), Options("legacy")).records) for case in new}
    known["suite_by_legacy"] = digests | known.get("suite_by_legacy", {})
    (DATA / "scan" / "printouts.json").write_text(dumps(known))


def record_from_scan(scan):
    outlined = outline(scan.read_text("utf-8").split("\n"), *thesis.data("ledger")["listing"])
    (ROOT / "decks/data/listing.json").write_text(json.dumps(outlined, indent=0) + "\n")
    with tempfile.TemporaryDirectory() as built:
        compile_listings(scan, Path(built))
        made = {"figures": figures(scan), "printouts": printouts(Path(built))}
    if scan.with_name("problems.json").exists():
        made["extraction"] = extraction(scan.with_name("problems.json"))
    for name, content in made.items():
        (DATA / "scan" / f"{name}.json").write_text(dumps(content))


if __name__ == "__main__":
    pin_new_decks()
    if sys.argv[1:]:
        record_from_scan(Path(sys.argv[1]))
    else:
        record_from_legacy()
