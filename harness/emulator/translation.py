"""From a syntax tree to compiled Python code, which can be run any number of times."""

from types import CodeType

from hering.harness.emulator import routine_code
from hering.harness.emulator.arithmetic import ARITHMETICS, Arithmetic, truncate
from hering.harness.emulator.layout import Layout
from hering.harness.emulator.linking import Links
from hering.harness.emulator.routine_code import Line, Probes, RoutineCode
from hering.harness.emulator.stops import RunError
from hering.harness.emulator.tree import InitialValue, Kind, Program, Routine, Statement, Type
from hering.harness.emulator.value_code import ValueCode

MOST_ARGUMENTS = 255  # of a routine that is called from outside


class Translation:
    """A program in one arithmetic. Making it raises InputError for all that cannot be run."""

    def __init__(self, program: Program, arithmetic: str, probes: Probes | None = None) -> None:
        self.program, self.arithmetic, self.probes = program, arithmetic, probes or Probes()
        self.links = Links(program)
        self.layout = Layout(self.links, self.probes.needs_addresses)
        machine = ARITHMETICS[arithmetic]()
        self.values = ValueCode(self.links, self.layout, machine)
        self.counted: dict[Statement, int] = {}  # each statement's index among the counts
        self.functions: list[CodeType] = []
        self.origins: dict[str, tuple[Routine, list[Line]]] = {}  # by the code's file name
        for routine in program.routines.values():
            if routine.kind is not Kind.BLOCK_DATA:
                self._compile(routine)
        self.initial_values = [
            (initial, _value_of(initial, machine))
            for routine in program.routines.values()
            for initial in routine.initial_values
        ]
        # Where a caller from outside puts the arguments.
        self.spare = self.layout.words
        self.words = self.spare + MOST_ARGUMENTS

    def _counter(self, statement: Statement) -> int:
        return self.counted.setdefault(statement, len(self.counted))

    def _compile(self, routine: Routine) -> None:
        writer = RoutineCode(
            routine, self.links, self.layout, self.values, self.probes, self._counter
        )
        lines = writer.lines()
        file = f"<routine {len(self.functions)}>"
        try:
            code = compile("\n".join(line.text for line in lines), file, "exec", dont_inherit=True)
        except (SyntaxError, RecursionError, MemoryError):
            # Python has limits of its own on how deep an expression may be.
            deepest = max(lines, key=lambda line: line.text.count("("))
            raise deepest.statement.source.error(routine_code.TOO_LONG) from None
        self.functions.append(code)
        self.origins[file] = routine, lines


def _value_of(initial: InitialValue, arithmetic: Arithmetic) -> int | float:
    """Return a value of DATA in the type of its variable."""
    value, is_real = initial.value.value, initial.place.symbol.type is Type.REAL
    try:
        if isinstance(value, str):
            number = arithmetic.from_decimal(value)
            return number if is_real else truncate(number)
        return arithmetic.fit(float(value)) if is_real else int(value)
    except RunError as error:
        raise initial.source.error(f"in a constant here, {error}.") from None
