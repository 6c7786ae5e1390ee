"""Holding each call to the routine that it calls, and finding the arguments that a routine sets."""

import graphlib
from collections.abc import Iterator
from typing import NamedTuple

from hering.decks.errors import InputError, plural
from hering.harness.emulator import tree
from hering.harness.emulator.tree import Expression, Kind, Program, Routine, Statement, Symbol


class Argument(NamedTuple):
    """What a call passes, and the dummy argument that takes it."""

    actual: Expression
    dummy: Symbol

    @property
    def symbol(self) -> Symbol | None:
        """The variable or the array that is passed. A constant or an expression has none."""
        if isinstance(self.actual, tree.Variable | tree.Element):
            return self.actual.symbol
        return None


class Links:
    """A program's calls, once they are checked. Raises InputError."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.calls: list[tuple[Routine, list[Argument]]] = []  # the callee, and its arguments
        self.changed: set[Symbol] = set()  # all that their routines may store into
        routines = program.routines
        if "MAIN" not in routines or routines["MAIN"].kind is not Kind.MAIN:
            file = next(iter(routines.values())).statements[0].source.file
            raise InputError(f"{file}: there is no main program: each routine has a heading.")
        for routine in self._callees_first():
            for statement in routine.statements:
                self.changed.update(self.changed_by(statement.action))
                for call in tree.calls_in(statement.action):
                    self.calls.append((routines[call.name], self.arguments(call)))
                if isinstance(statement.action, tree.StatementFunction):
                    self._require_unchanged(statement.action, statement)

    def arguments(self, call: tree.Call | tree.FunctionCall) -> list[Argument]:
        """Pair a call's arguments with their dummies."""
        return list(map(Argument, call.arguments, self.program.routines[call.name].parameters))

    def changed_by(self, action: tree.Action) -> Iterator[Symbol]:
        """Yield what a statement may store into, by itself or as an argument."""
        yield from tree.assigned_in(action)
        for call in tree.calls_in(action):
            for argument in self.arguments(call):
                if argument.symbol and argument.dummy in self.changed:
                    yield argument.symbol

    def _callees_first(self) -> list[Routine]:
        """Check each call, and return the routines with each after all that it calls."""
        callees: dict[str, dict[str, Statement]] = {}
        for name, routine in self.program.routines.items():
            callees[name] = {}
            for statement in routine.statements:
                for call in tree.calls_in(statement.action):
                    self._require_fit(call, statement)
                    callees[name].setdefault(call.name, statement)
        try:
            order = list(graphlib.TopologicalSorter(callees).static_order())
        except graphlib.CycleError as error:
            callee, caller, *_ = error.args[1]
            cause = f"by this call {caller} comes to call itself, which FORTRAN IV cannot do."
            raise callees[caller][callee].source.error(cause) from None
        return [self.program.routines[name] for name in order]

    def _require_unchanged(self, function: tree.StatementFunction, statement: Statement) -> None:
        for parameter in self.changed.intersection(function.parameters):
            cause = f"a function here may change {parameter.name}, an argument of {function.name}."
            raise statement.source.error(cause)

    def _require_fit(self, call: tree.Call | tree.FunctionCall, statement: Statement) -> None:
        if cause := self._misfit(call):
            source = statement.source
            at = max(source.squeezed.find(f"{call.name}("), 0)
            raise source.error(cause, source.raw_index(at))

    def _misfit(self, call: tree.Call | tree.FunctionCall) -> str:
        """Return why a call does not fit its routine, or nothing if it does."""
        name, callee = call.name, self.program.routines.get(call.name)
        if isinstance(call, tree.Call):
            if not callee or callee.kind is not Kind.SUBROUTINE:
                return f"the source has no SUBROUTINE {name}."
        elif not callee or callee.kind is not Kind.FUNCTION:
            return f"{name} has no DIMENSION, and is no FUNCTION of the source or of the library."
        elif (declared := callee.symbols[name].type) is not call.type:
            return f"{name} is {call.type.value} here, but the FUNCTION is {declared.value}."
        if len(call.arguments) != len(callee.parameters):
            taken = plural(len(callee.parameters), "argument")
            return f"{name} takes {taken}, and has {len(call.arguments)}."
        for number, (actual, dummy) in enumerate(self.arguments(call), 1):
            if actual.type is not dummy.type:
                return (
                    f"argument {number} is {actual.type.value}, but {name} takes it as "
                    f"{dummy.name}, which is {dummy.type.value}."
                )
        return ""
