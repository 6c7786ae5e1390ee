"""Python code for one statement."""

from collections.abc import Callable, Iterator
from itertools import count

from hering.harness.emulator import tree
from hering.harness.emulator.layout import Layout
from hering.harness.emulator.linking import Links
from hering.harness.emulator.tree import Action, Expression, Reference, Routine, Symbol, Type
from hering.harness.emulator.value_code import ValueCode, words_of

Lines = list[str]
Jump = Callable[[int], Lines]  # gives the code that goes to a statement number

_PYTHON_TYPES = {Type.INTEGER: "int", Type.REAL: "float", Type.LOGICAL: "bool"}


def indented(lines: Lines) -> Lines:
    """Return lines as the body of a compound statement."""
    return [f" {line}" for line in lines or ["pass"]]


class StatementCode:
    """Writes the statements of one routine. With `reports_stores`, each store calls `stored`."""

    def __init__(
        self,
        routine: Routine,
        links: Links,
        layout: Layout,
        values: ValueCode,
        reports_stores: bool,
    ) -> None:
        self._routine, self._links, self._layout, self._values = routine, links, layout, values
        self._reports_stores = reports_stores
        self._implied_loops = count()

    def handed_back(self, routine: Routine) -> list[Symbol]:
        """Return the dummies whose values a subroutine returns to its caller."""
        changed = (each for each in routine.parameters if each in self._links.changed)
        return [each for each in changed if each not in self._layout.by_address]

    def lines(self, action: Action, jump: Jump) -> Lines:
        """Return the code for any executable statement but DO."""
        match action:
            case tree.Assignment(target, value):
                return self.store(target, self._values.value(value))
            case tree.AssignLabel(label, target):
                return self.store(target, str(label))
            case tree.LogicalIf(condition, inner):
                return [f"if {self._values.value(condition)}:", *indented(self.lines(inner, jump))]
            case tree.Jump():
                return self._jump(action, jump)
            case tree.Call():
                return self._call(action)
            case tree.Read():
                return self._read(action, jump)
            case tree.Write():
                return self._write(action)
        return self._ending(action)

    def store(self, target: Reference, value: str) -> Lines:
        """Return the code that stores a value."""
        if not self._reports_stores:
            return [f"{self._values.target(target)} = {value}"]
        address = f"address = {self._values.address(target)}"
        return [address, *self._store_at_address(target, value)]

    def _store_at_address(self, target: Reference, value: str) -> Lines:
        lines = [f"{words_of(target.type)}[address] = {value}"]
        if self._reports_stores:
            statement = self._values.constant(self._values.statement)
            lines.append(f"stored({statement}, {self._values.extent(target.symbol)}, address)")
        return lines

    def _ending(self, action: Action) -> Lines:
        """Return the code for STOP, RETURN or END. CONTINUE has none."""
        routine = self._routine
        if isinstance(action, tree.Stop):
            return [f"raise Halt({action.code})"]
        if not isinstance(action, tree.Return):
            return []
        if routine.kind is tree.Kind.FUNCTION:
            result = routine.symbols[routine.name]
            return [f"return {self._values.value(tree.Variable(result.type, result))}"]
        return [f"return {', '.join(map(self._values.name, self.handed_back(routine)))}"]

    def _jump(self, action: tree.Jump, jump: Jump) -> Lines:
        labels, otherwise = action.labels, list[str]()
        if isinstance(action, tree.ArithmeticIf):
            chooser, tests = action.value, ["< 0", "== 0", "> 0"]
        elif isinstance(action, tree.ComputedGoTo):
            chooser, tests = action.index, [f"== {at + 1}" for at in range(len(labels))]
        elif isinstance(action, tree.AssignedGoTo):
            chooser, tests = action.variable, [f"== {label}" for label in labels]
            otherwise = ["unassigned(choice)"]
        else:
            return jump(labels[0])
        lines = [f"choice = {self._values.value(chooser)}"]
        for test, label in zip(tests, labels, strict=True):
            lines += [f"if choice {test}:", *indented(jump(label))]
        return lines + otherwise

    def _call(self, call: tree.Call) -> Lines:
        returned = self.handed_back(self._links.program.routines[call.name])
        targets = [
            self._values.target(actual)
            for actual, dummy in self._links.arguments(call)
            if dummy in returned and isinstance(actual, tree.Variable)
        ]
        if not targets:
            return [self._values.call(call)]
        return [f"{', '.join(targets)} = {self._values.call(call)}"]

    def loop_start(self, loop: tree.Range, limits: str) -> Lines:
        """Return the code that begins a loop, and sets `more`. `limits` keeps its end and step."""
        first, last, step = map(self._values.value, (loop.first, loop.last, loop.step))
        return [
            f"first, {limits}, more = begin_loop({first}, {last}, {step})",
            *self.store(loop.variable, "first"),
        ]

    def loop_step(self, loop: tree.Range, limits: str) -> Lines:
        """Return the code that ends one trip of a loop, and sets `more`."""
        return [
            f"last, step = {limits}",
            f"following = {self._values.value(loop.variable)} + step",
            "more = following <= last if step > 0 else following >= last",
            *self.store(loop.variable, "following if more else wrap(following)"),
        ]

    def _listed(
        self, items: tuple[Expression | tree.ImpliedDo, ...], one: Callable[[Expression], Lines]
    ) -> Iterator[str]:
        """Yield the code for the list of a READ or a WRITE."""
        for item in items:
            if isinstance(item, tree.ImpliedDo):
                limits = f"implied{next(self._implied_loops)}"
                yield from self.loop_start(item.range, limits)
                yield "while more:"
                body = [*self._listed(item.items, one), *self.loop_step(item.range, limits)]
                yield from indented(body)
            else:
                yield from one(item)

    def _whole_array(self, item: Expression, body: Lines) -> Lines:
        assert isinstance(item, tree.Variable)
        return [f"for address in {self._values.extent(item.symbol)}.addresses():", *indented(body)]

    def _write(self, write: tree.Write) -> Lines:
        unit = self._values.value(write.unit)
        format = self._values.constant(self._routine.formats[write.format])
        listed = self._listed(write.items, self._written)
        return ["values = []", *listed, f"write({unit}, {format}, values)"]

    def _written(self, item: Expression) -> Lines:
        is_array = _is_whole_array(item)
        if is_array:
            value = "shared_real(address)" if item.type is Type.REAL else "shared_integer(address)"
        else:
            value = self._values.value(item)
        if item.type is Type.LOGICAL:
            value = f"bool({value})"
        lines = [f"values.append({value})", "require_room(len(values))"]
        return self._whole_array(item, lines) if is_array else lines

    def _read(self, read: tree.Read, jump: Jump) -> Lines:
        unit = self._values.value(read.unit)
        format = self._values.constant(self._routine.formats[read.format])
        listed = self._listed(read.items, self._read_into)
        lines = [f"reading = read({unit}, {format})", *listed, "reading.finish()"]
        if read.targets:
            lines = ["try:", *indented(lines)]
        for label, error in ((read.end, "EndOfCardsError"), (read.error, "BadFieldError")):
            if label:
                lines += [f"except {error}:", *indented(jump(label))]
        return lines

    def _read_into(self, item: Expression) -> Lines:
        assert isinstance(item, tree.Variable | tree.Element)
        value = f"reading.value({_PYTHON_TYPES[item.type]})"
        if _is_whole_array(item):
            return self._whole_array(item, self._store_at_address(item, value))
        return self.store(item, value)


def _is_whole_array(item: Expression) -> bool:
    return isinstance(item, tree.Variable) and bool(item.symbol.dimensions)
