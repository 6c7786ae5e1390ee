"""Holding one function of the port to its Fortran routine."""

import ast
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hering.harness.compare.engines.check import spelling, wording
from hering.harness.compare.engines.check.dataflow import Dataflow
from hering.harness.compare.engines.check.graphs import (
    FortranGraph,
    Line,
    Outcome,
    Part,
    Point,
    PythonGraph,
    Step,
)
from hering.harness.compare.engines.check.spelling import NoSpellingError
from hering.harness.emulator import tree
from hering.harness.emulator.linking import Argument, Links
from hering.harness.running.port_source import MACHINE, Interface, python_name

_OTHER_WAY = {Outcome.TRUE: Outcome.FALSE, Outcome.FALSE: Outcome.TRUE}


class Objection(NamedTuple):
    """One difference, with the Fortran statement and the Python that show it."""

    message: str
    statement: tree.Statement | None
    line: Line | None


class Context(NamedTuple):
    """What is known of the whole program."""

    links: Links
    dataflow: Dataflow
    interfaces: Mapping[str, Interface]


class RoutineCheck:
    """Finds each difference between a routine and its function."""

    def __init__(
        self,
        routine: tree.Routine,
        fortran: FortranGraph,
        function: ast.FunctionDef,
        python: PythonGraph,
        context: Context,
    ) -> None:
        self._routine, self._name, self._fortran = routine, routine.name, fortran
        self._function, self._python = function, python
        self._links, self._dataflow, self._interfaces = context
        self._interface = context.interfaces[routine.name]

    def objections(self) -> Iterator[Objection]:
        """Yield the differences: of the heading, then of the statements, and then of the flow."""
        heading = Line(self._function.lineno, None)
        for message in (*self._parameter_faults(), *self._result_faults()):
            yield Objection(message, self._routine.statements[0], heading)
        fortran, python = self._fortran.contents, self._python.contents
        lone = [point for point in {**fortran, **python} if (point in fortran) != (point in python)]
        for point in (point for point in lone if point.part is not Part.NEXT_TRIP):
            whole = Point(point.label)
            side, other = ("Fortran", "Python") if point in fortran else ("Python", "Fortran")
            step = fortran.get(whole)
            message = f"the {side} has {point}, and the {other} does not."
            yield Objection(message, step.statement if step else None, python.get(whole, heading))
        for point, step in fortran.items():
            if point in python and point.part is not Part.NEXT_TRIP:
                # Where a statement is missing, the flow differs around it as a matter of course.
                for message in self._point_faults(point, step, checks_flow=not lone):
                    yield Objection(message, step.statement, python[point])
        if not lone and self._fortran.entry != self._python.entry:
            message = f"the Fortran begins at {self._fortran.entry}, and the Python does not."
            yield Objection(message, self._routine.statements[0], heading)
        yield from self._lasting_locals()

    def _parameter_faults(self) -> Iterator[str]:
        function, interface = self._function, self._interface
        dummies = {dummy.name: dummy for dummy in self._routine.parameters}
        expected = [f"{MACHINE}: Machine"] if interface.has_machine else []
        for name in interface.parameters:
            if name not in dummies:
                yield f"the Python takes {python_name(name)}, which is no argument of the Fortran."
                return
            kind = "Array" if dummies[name].dimensions else spelling.ANNOTATIONS[dummies[name].type]
            default = " = UNSET" if name in interface.optional else ""
            expected.append(f"{python_name(name)}: {kind}{default}")
        heading = f"def {python_name(self._name)}({', '.join(expected)})"
        needed = ast.parse(f"{heading}: pass").body[0]
        assert isinstance(needed, ast.FunctionDef)
        is_same = wording.is_same(needed.args, function.args) and needed.name == function.name
        if not is_same or function.decorator_list:
            yield f"the heading must be `{heading}`, with nothing above it."
        names = (node.id for node in ast.walk(function) if isinstance(node, ast.Name))
        if MACHINE in names and not interface.has_machine:
            yield f"the Python uses {MACHINE}, and does not take it."
        for name, dummy in dummies.items():
            is_needed = self._dataflow.needs(self._name, dummy) or dummy not in self._links.changed
            if is_needed and (name not in interface.parameters or name in interface.optional):
                yield f"the Fortran is given {name}, so the Python must be given it too."

    def _result_faults(self) -> Iterator[str]:
        interface = self._interface
        changed = [
            dummy
            for dummy in self._routine.parameters
            if dummy in self._links.changed and not dummy.dimensions
        ]
        in_order = tuple(dummy.name for dummy in changed if dummy.name in interface.returned)
        if in_order != interface.returned:
            listed = ", ".join(dummy.name for dummy in changed) or "none"
            yield (
                f"the Python returns {', '.join(interface.returned)}. It may return only arguments "
                f"that the Fortran sets, in the Fortran's order: {listed}."
            )
        for dummy in (dummy for dummy in changed if dummy.name in interface.returned):
            is_kept = not self._dataflow.always_sets(self._name, dummy)
            if is_kept and dummy.name not in interface.parameters:
                yield f"the Fortran may leave {dummy.name} as it was, so the Python must take it."

    def _lasting_locals(self) -> Iterator[Objection]:
        """Yield each local that the Fortran may read as an earlier call has left it."""
        for symbol in self._routine.symbols.values():
            if symbol.is_dummy or symbol.block is not None:
                continue
            for point in self._dataflow.unset_at(self._name, symbol):
                if self._dataflow.reads(self._name, point, symbol):
                    message = (
                        f"the Fortran may read {symbol.name} here before this call has set it. Its "
                        "locals last between calls, and the port's do not: keep it in COMMON."
                    )
                    statement = self._fortran.contents[point].statement
                    yield Objection(message, statement, self._python.contents.get(point))
                    break

    def _point_faults(self, point: Point, step: Step, checks_flow: bool) -> Iterator[str]:
        """Yield how the Python at a point differs, in what it does and in where it leads."""
        node, edges = self._python.contents[point].node, self._python.edges[point]
        try:
            spellings = self._spellings(point, step.action)
        except NoSpellingError as error:
            yield f"the port has no spelling for {error}."
            return
        given = wording.head(node) if node else None
        options = [wording.head(ast.parse(text).body[0]) for text in spellings if text]
        if given is None:
            if "" not in spellings:
                yield f"the Fortran needs `{spellings[0]}`."
                return
        elif not any(wording.is_same(option, given) for option in options):
            nearest = min(options, key=lambda option: wording.unlikeness(option, given))
            yield wording.difference(nearest, given)
            return
        elif isinstance(step.action, tree.LogicalIf) and not wording.is_same(options[0], given):
            edges = {_OTHER_WAY[outcome]: target for outcome, target in edges.items()}
        for outcome, target in self._fortran.edges[point].items() if checks_flow else ():
            if edges.get(outcome) != target:
                when = "" if outcome is Outcome.NEXT else f"{outcome.value}, "
                yield f"{when}the Fortran goes on to {target}, and the Python to {edges[outcome]}."
        yield from self._value_faults(point, step.action)

    def _spellings(self, point: Point, action: tree.Action) -> list[str]:
        """Return the lines that may stand for an action. An empty one is no line at all."""
        match action:
            case tree.Assignment(target, value):
                return [f"{spelling.value(target)} = {spelling.value(value)}"]
            case tree.LogicalIf(condition):
                conditions = condition, spelling.opposite(condition)
                return [f"if {spelling.value(each)}: pass" for each in conditions]
            case tree.Do():
                return [f"{spelling.loop(action.range)}: pass"]
            case tree.GoTo():
                return ["continue", "break", ""]
            case tree.Call():
                return [self._call(point, action)]
            case tree.Write():
                return [spelling.write(action)]
            case tree.Read():
                return [spelling.read(action, self._routine.formats[action.format])]
        return self._endings(point, action)

    def _endings(self, point: Point, action: tree.Action) -> list[str]:
        is_main = self._routine.kind is tree.Kind.MAIN
        if isinstance(action, tree.Stop) and (action.code or not is_main):
            return [f"raise SystemExit({action.code})"]
        if not isinstance(action, tree.Stop | tree.Return):
            raise NoSpellingError("this kind of statement")
        if returned := self._interface.returned:
            return [f"return {', '.join(map(python_name, returned))}"]
        return ["return"] if point.label else ["return", ""]

    def _is_unset(self, point: Point, argument: Argument) -> bool:
        """Say whether the Python may have no value yet for a variable that a call passes."""
        symbol = argument.symbol
        if symbol is None or symbol.block is not None or symbol.name in self._interface.parameters:
            return False
        return point in self._dataflow.unset_at(self._name, symbol)

    def _call(self, point: Point, call: tree.Call) -> str:
        callee = self._interfaces[call.name]
        arguments = {argument.dummy.name: argument for argument in self._links.arguments(call)}
        passed = [name for name in callee.parameters if name in arguments]
        while passed and passed[-1] in callee.optional:
            if not self._is_unset(point, arguments[passed[-1]]):
                break
            passed.pop()
        values = [MACHINE] if callee.has_machine else []
        values += (spelling.value(arguments[name].actual) for name in passed)
        text = f"{python_name(call.name)}({', '.join(values)})"
        taken = [arguments[name].actual for name in callee.returned if name in arguments]
        if not all(isinstance(actual, tree.Variable) for actual in taken):
            raise NoSpellingError("a call that sets an argument which is no plain variable")
        return f"{', '.join(map(spelling.value, taken))} = {text}" if taken else text

    def _is_used_after(self, point: Point, outcome: Outcome, symbol: tree.Symbol) -> bool:
        start, is_returned = self._fortran.edges[point][outcome], self._interface.returned
        return self._dataflow.is_used_from(self._name, start, symbol, symbol.name in is_returned)

    def _value_faults(self, point: Point, action: tree.Action) -> Iterator[str]:
        """Yield where equal statements would still leave different values behind."""
        if isinstance(action, tree.Call):
            yield from self._call_faults(point, action)
        if isinstance(action, tree.Read):
            exits = [self._fortran.leads_to(label) for label in action.targets]
            actions = [self._fortran.contents[each].action for each in exits]
            if len(actions) < 2 or not all(isinstance(each, tree.Return) for each in actions):
                yield "the port's READ stands for one whose END= and ERR= both go to the RETURN."
        if not isinstance(action, tree.Do | tree.Transfer):
            return
        outcome = Outcome.DONE if isinstance(action, tree.Do) else Outcome.NEXT
        for variable in (node.variable for node in action.walk() if isinstance(node, tree.Range)):
            if self._is_used_after(point, outcome, variable.symbol):
                name = variable.symbol.name
                yield f"the Fortran uses {name} after this loop, and Python leaves another value."
        for loop in (loop for loop in self._fortran.loops if loop.statement.action is action):
            variable = loop.range.variable
            body = self._routine.executable[loop.start + 1 : loop.end + 1]
            if any(variable.symbol in self._links.changed_by(each.action) for each in body):
                yield f"the loop changes {variable.symbol.name}, which Python would not heed."

    def _call_faults(self, point: Point, call: tree.Call) -> Iterator[str]:
        callee, arguments = self._interfaces[call.name], self._links.arguments(call)
        for argument in arguments:
            symbol, dummy = argument.symbol, argument.dummy
            if symbol is None:
                continue
            if dummy.dimensions:
                if dummy.dimensions != symbol.dimensions or isinstance(
                    argument.actual, tree.Element
                ):
                    yield f"{call.name} gives {symbol.name} another shape, which the port cannot."
            elif symbol.block is not None:
                is_set = dummy in self._links.changed
                if is_set or self._dataflow.sees_change(call.name, dummy, symbol.name):
                    yield f"{call.name} may change {symbol.name}, and the port passes a copy of it."
            elif dummy in self._links.changed:
                yield from self._result_fault(point, call.name, argument, arguments)
            is_passed = dummy.name in callee.parameters and dummy.name not in callee.optional
            is_unread = is_passed and not self._dataflow.needs(call.name, dummy)
            if is_unread and self._is_unset(point, argument):
                yield f"the Python passes {python_name(symbol.name)} before it has a value."

    def _result_fault(
        self, point: Point, callee: str, argument: Argument, arguments: list[Argument]
    ) -> Iterator[str]:
        symbol = argument.symbol
        assert symbol
        if sum(each.symbol is symbol for each in arguments) > 1:
            yield f"{symbol.name} is passed twice and set, and the port passes two copies of it."
        is_returned = argument.dummy.name in self._interfaces[callee].returned
        if not is_returned and symbol.name != argument.dummy.name:
            yield f"the Python has no place for {symbol.name}, as {callee}'s {argument.dummy.name}."
        if not is_returned and self._is_used_after(point, Outcome.NEXT, symbol):
            name = symbol.name
            yield f"{callee} sets {name}, which is read later. The Python does not take it back."
