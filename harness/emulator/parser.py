"""From card images to the syntax tree. This is the package's only reader of Fortran."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from hering.decks.errors import InputError
from hering.harness.cards.media import Card
from hering.harness.emulator import actions, declarations, fixed_form, formats, tree
from hering.harness.emulator.actions import ActionParser
from hering.harness.emulator.declarations import DeclarationParser
from hering.harness.emulator.fixed_form import Text
from hering.harness.emulator.scanner import NAME, Scanner
from hering.harness.emulator.scope import Scope
from hering.harness.emulator.tree import Action, Kind, Program, Routine, Statement, Type

MOST_NESTED_LOOPS = 25  # as in IBM's compiler


def parse(files: Iterable[tuple[str, Sequence[Card]]]) -> Program:
    """Read the routines on the cards of these named files. Raises InputError."""
    units = [unit for name, cards in files for unit in _units(name, cards)]
    names = {declarations.subprogram_name(Scanner(unit[0])) for unit in units}
    routines: dict[str, Routine] = {}
    for unit in units:
        routine = _RoutineParser(unit, names).routine()
        if routine.name in routines:
            what = "main program" if routine.kind is Kind.MAIN else f"routine {routine.name}"
            first = routines[routine.name].statements[0].source.number
            raise unit[0].error(f"a second {what} begins here. The first is on card {first}.")
        routines[routine.name] = routine
    warnings = fixed_form.overflow_warnings([text for unit in units for text in unit])
    return Program(routines, tuple(warnings))


def _units(name: str, cards: Sequence[Card]) -> Iterator[list[Text]]:
    """Yield the statements of each routine of a file."""
    texts = list(fixed_form.statements(name, cards))
    if not texts:
        raise InputError(f"{name}: the file holds no statement of Fortran.")
    unit: list[Text] = []
    for text in texts:
        unit.append(text)
        if text.squeezed == "END":
            yield unit
            unit = []
    if unit:
        yield unit  # its own mistakes come first, and then its lack of an END


class _RoutineParser:
    """Reads one routine: first what gives names their meaning, and then the rest."""

    def __init__(self, texts: list[Text], subprograms: Collection[str]) -> None:
        self._texts, self._scope = texts, Scope(subprograms)
        self._has_begun = False  # an executable statement has been read

    def routine(self) -> Routine:
        routine = self._scope.routine
        declared = {text: self._specification(text) for text in self._texts}
        self._require_dimensions()
        for text in self._texts:
            statement = Statement(text, declared[text] or self._other(text))
            self._has_begun |= statement.is_executable
            routine.statements.append(statement)
        if not isinstance(routine.statements[-1].action, tree.End):
            raise self._texts[-1].error("the source ends here, and this routine has no END.")
        self._require_labels()
        _require_nested_loops(routine)
        if routine.kind is Kind.BLOCK_DATA and len(routine.executable) > 1:
            raise routine.executable[0].source.error("BLOCK DATA holds nothing that runs.")
        return routine

    def _specification(self, text: Text) -> Action | None:
        """Read a heading or a specification. Return None for any other statement."""
        scanner = Scanner(text)
        parser = DeclarationParser(scanner, self._scope)
        if actions.is_assignment(scanner):
            return None
        if declarations.is_heading(scanner):
            if text is not self._texts[0]:
                raise text.error("a routine begins here, and the one before it has no END.")
            keyword = parser.heading()
        elif declarations.is_specification(scanner):
            keyword = parser.specification()
        else:
            return None
        scanner.expect_end()
        return tree.Declaration(keyword)

    def _other(self, text: Text) -> Action:
        """Read a statement that is no heading and no specification."""
        scanner = Scanner(text)
        if scanner.is_at_end:
            raise text.error("this card has a number or a mark, but no statement.")
        if scanner.text == "END":
            return tree.End()
        if scanner.sees("FORMAT(") and not self._is_assignment_to_format(scanner):
            return self._format(text)
        try:
            action = self._without_text(scanner)
        except RecursionError:
            raise scanner.error("brackets are nested too deeply here.") from None
        scanner.expect_end()
        return action

    def _is_assignment_to_format(self, scanner: Scanner) -> bool:
        """Say whether FORMAT is an array's name here. Text in a list may look like anything."""
        return self._scope.is_array("FORMAT") and actions.is_assignment(scanner)

    def _without_text(self, scanner: Scanner) -> Action:
        if not actions.is_assignment(scanner):
            if scanner.accept("DATA"):
                DeclarationParser(scanner, self._scope).data()
                return tree.Declaration("DATA")
            if scanner.accept("EQUIVALENCE"):
                DeclarationParser(scanner, self._scope).equivalence()
                return tree.Declaration("EQUIVALENCE")
        elif self._is_statement_function(scanner):
            return ActionParser(scanner, self._scope).statement_function()
        return ActionParser(scanner, self._scope).action()

    def _is_statement_function(self, scanner: Scanner) -> bool:
        name = NAME.match(scanner.text)
        if self._has_begun or not name:
            return False
        return scanner.text[name.end()] == "(" and not self._scope.is_array(name[0])

    def _format(self, text: Text) -> Action:
        if text.label is None:
            raise text.error("a FORMAT needs a statement number.")
        start = text.raw.index("(")
        try:
            edits = formats.parse(text.raw[start:])
        except formats.FormatError as error:
            raise text.error(str(error), start + error.at) from None
        self._scope.routine.formats[text.label] = edits
        return tree.FormatStatement(edits)

    def _require_dimensions(self) -> None:
        """Refuse an array whose size is a variable that has no value when the routine begins."""
        for array in self._scope.routine.symbols.values():
            for size in array.dimensions:
                if isinstance(size, int):
                    continue
                is_given = size.is_dummy or size.block is not None
                if size.type is not Type.INTEGER or size.dimensions or not is_given:
                    raise size.source.error(
                        f"{size.name} is a dimension of {array.name}, so it must be an INTEGER "
                        "that is an argument or in COMMON."
                    )

    def _require_labels(self) -> None:
        """Refuse a statement number that is used twice, or that leads nowhere."""
        labelled: dict[int, Statement] = {}
        for statement in self._scope.routine.statements:
            if statement.label in labelled:
                first = labelled[statement.label].source.number
                raise statement.source.error(f"card {first} has the number {statement.label} too.")
            if statement.label:
                labelled[statement.label] = statement
        for label, scanner, at, is_format in self._scope.label_uses:
            if label not in labelled:
                raise scanner.error(f"no statement of this routine has the number {label}.", at)
            if is_format and label not in self._scope.routine.formats:
                raise scanner.error(f"statement {label} is no FORMAT.", at)
            if not is_format and not labelled[label].is_executable:
                raise scanner.error(f"statement {label} is not one that runs.", at)


def _require_nested_loops(routine: Routine) -> None:
    """Refuse DO loops that overlap, or that end before they begin."""
    open_loops: list[tuple[int, Statement]] = []
    for statement in routine.executable:
        cannot_end = isinstance(statement.action, tree.Do | tree.End)
        while open_loops and open_loops[-1][0] == statement.label:
            if cannot_end:
                raise statement.source.error("a DO loop cannot end on a DO or an END.")
            open_loops.pop()
        if any(label == statement.label for label, _ in open_loops):
            raise open_loops[-1][1].source.error("this DO ends after the loop that it is in.")
        if isinstance(statement.action, tree.Do):
            open_loops.append((statement.action.label, statement))
        if len(open_loops) > MOST_NESTED_LOOPS:
            raise statement.source.error(f"DOs are nested more than {MOST_NESTED_LOOPS} deep.")
    for label, statement in open_loops:
        raise statement.source.error(f"this DO ends at statement {label}, which is not below it.")
