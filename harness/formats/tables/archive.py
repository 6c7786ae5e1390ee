"""The parts of an .xlsx file around its sheets, as ECMA-376 gives them.

Namespaces are dropped, for they are all that sets the Strict form apart here.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from hering.decks.errors import InputError
from hering.harness.system import files

MOST_BYTES = 64 * files.MIB  # unpacked
TRUE = ("1", "true")


class Sheet(NamedTuple):
    """A worksheet's title, and the part of the archive that holds it."""

    title: str
    part: str
    visible: bool


def local(name: str) -> str:
    """Return a tag's or an attribute's name without its prefix."""
    return name.rpartition(":")[2]


def unescaped(text: str) -> str:
    """Decode the characters that a workbook writes as _x000D_ or the like."""
    if "_x" not in text:
        return text
    text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _refuse_entities(*_: object) -> None:
    raise ValueError("a workbook declares no document type, and one could expand without end")


class Archive:
    """An opened workbook: its sheets, shared strings and date styles."""

    def __init__(self, file: files.File) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(file.data))
        # zipfile reads no more of a member than its stated size.
        if sum(member.file_size for member in self._zip.infolist()) > MOST_BYTES:
            raise InputError(
                f"{file.name}: unpacked, it is larger than the size limit of "
                f"{MOST_BYTES // files.MIB} MiB."
            )
        # Some Windows libraries write backslashes into the names, and Excel takes them.
        self._members = {name.casefold().replace("\\", "/"): name for name in self._zip.namelist()}
        main = dict(self._related("").values())["officeDocument"]
        book, related = self._tree(main), self._related(main)
        if book.tag != "workbook":
            raise ValueError("another kind of document")
        self._parts = dict(related.values())
        sheets = [(each, *related[each.attrib["id"]]) for each in book.iterfind("sheets/sheet")]
        self.sheets = [
            Sheet(unescaped(each.attrib["name"]), part, each.get("state", "visible") == "visible")
            for each, kind, part in sheets
            if kind == "worksheet"
        ]
        if len({sheet.part.casefold() for sheet in self.sheets}) < len(self.sheets):
            raise ValueError("sheets that share a part would get round the size limit")
        # A program that cannot calculate asks the next one to.
        self.awaits_calculation = any(e.get("fullCalcOnLoad") in TRUE for e in book.iter("calcPr"))
        self.counts_from_1904 = any(e.get("date1904") in TRUE for e in book.iter("workbookPr"))

    def scan(
        self,
        part: str,
        start: Callable[[str, dict[str, str]], Any],
        end: Callable[[str], Any],
        text: Callable[[str], Any],
    ) -> None:
        """Parse a part, and pass its tags and text to these functions."""
        parser = expat.ParserCreate()
        parser.buffer_text, parser.StartDoctypeDeclHandler = True, _refuse_entities
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        parser.Parse(self._zip.read(self._members[part.casefold()]), True)

    def _tree(self, part: str) -> ElementTree.Element:
        """Parse a small part into a tree."""
        tree = ElementTree.TreeBuilder()
        self.scan(
            part,
            lambda tag, given: tree.start(local(tag), {local(k): v for k, v in given.items()}),
            lambda tag: tree.end(local(tag)),
            tree.data,
        )
        return tree.close()

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """Return, by id, the kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @cached_property
    def strings(self) -> list[str]:
        """The texts that cells refer to by number, without their guides to pronunciation."""
        return [
            unescaped("".join(t.text or "" for t in (*each.iterfind("t"), *each.iterfind("r/t"))))
            for each in self._tree(self._parts["sharedStrings"]).iterfind("si")
        ]

    @cached_property
    def date_styles(self) -> set[str]:
        """The styles that show a number as a date or time. Nothing else of a style is read."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        with suppress(KeyError, ValueError, expat.ExpatError):
            styles = self._tree(self._parts["styles"])
            codes = {str(at): code for at, code in BUILTIN_FORMATS.items()}
            for each in styles.iterfind("numFmts/numFmt"):
                codes[each.get("numFmtId", "")] = each.get("formatCode", "")[:255]
            dated = {at for at, code in codes.items() if is_date_format(code)}
            cell_styles = enumerate(styles.iterfind("cellXfs/xf"))
            return {str(at) for at, each in cell_styles if each.get("numFmtId") in dated}
        return set()
