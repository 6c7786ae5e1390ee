"""Which values of the Fortran's variables can reach which statements.

The Fortran passes arguments by reference, and its locals last between calls. The port passes values
and returns them, and its locals do not last. These questions show where that could matter.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from hering.harness.compare.engines.check.graphs import FortranGraph, Outcome, Part, Point
from hering.harness.emulator import tree
from hering.harness.emulator.linking import Links
from hering.harness.emulator.tree import Symbol

_Known = frozenset[tuple[Symbol, float]]  # the variables that are known to hold a constant


class Dataflow:
    """Answers for one program. Each routine is known by its name."""

    def __init__(self, links: Links, graphs: Mapping[str, FortranGraph]) -> None:
        self._links, self._graphs = links, graphs
        self.needs = cache(self._needs)
        self.always_sets = cache(self._always_sets)
        self._stored_arrays = cache(self._find_stored_arrays)
        self._effects = cache(self._find_effects)

    def _find_effects(self, routine: str, point: Point) -> tuple[set[Symbol], ...]:
        """Return what a point reads, what it may set, and what it always sets."""
        action = self._graphs[routine].contents[point].action
        if isinstance(action, tree.LogicalIf):
            return _symbols_in([action.condition]), set(), set()
        if point.part is Part.NEXT_TRIP:
            assert isinstance(action, tree.Do)
            return set(), {action.range.variable.symbol}, set()
        changed = set(self._links.changed_by(action))
        if isinstance(action, tree.Call):
            return self._call_effects(action, changed)
        if isinstance(action, tree.Assignment):
            subscripts = getattr(action.target, "subscripts", ())
            return _symbols_in([action.value, *subscripts]), changed, changed
        if isinstance(action, tree.Do):
            loop = action.range
            return _symbols_in([loop.first, loop.last, loop.step]), changed, changed
        # What a READ or an implied DO sets, it sets before the list uses it.
        limits = (node for node in action.walk() if isinstance(node, tree.Range))
        ends = _symbols_in(end for loop in limits for end in (loop.first, loop.last, loop.step))
        return (_symbols_in([action]) - changed) | ends, changed, changed

    def _call_effects(self, call: tree.Call, changed: set[Symbol]) -> tuple[set[Symbol], ...]:
        read, always = set[Symbol](), set[Symbol]()
        for actual, dummy in self._links.arguments(call):
            if not isinstance(actual, tree.Variable):
                read |= _symbols_in([actual])
                continue
            if self.needs(call.name, dummy):
                read.add(actual.symbol)
            if self.always_sets(call.name, dummy):
                always.add(actual.symbol)
        return read, changed, always

    def reads(self, routine: str, point: Point, symbol: Symbol) -> bool:
        """Say whether the statement at a point uses the value that a variable has before it."""
        return symbol in self._effects(routine, point)[0]

    def reached(
        self, routine: str, starts: Iterable[Point], symbol: Symbol, past_doubt: bool = True
    ) -> list[Point]:
        """Return the points that a variable's value at the starts can reach.

        With `past_doubt`, it is taken past a call that sets it only sometimes. A test of a variable
        that was given a constant on the way goes only the way that it must.
        """
        graph = self._graphs[routine]
        pending: list[tuple[Point, _Known]] = [(start, frozenset()) for start in starts]
        seen = dict.fromkeys(pending)
        while pending:
            point, known = pending.pop()
            _, changed, always = self._effects(routine, point)
            if symbol in (always if past_doubt else changed):
                continue
            action = graph.contents[point].action
            known = _known_after(action, changed, known)
            for outcome, target in graph.edges[point].items():
                if outcome is not _impossible(action, known) and (target, known) not in seen:
                    seen[target, known] = None
                    pending.append((target, known))
        return list(dict.fromkeys(point for point, _ in seen))

    def unset_at(self, routine: str, symbol: Symbol) -> list[Point]:
        """Return the points that control can reach before anything may have set a variable."""
        return self.reached(routine, [self._graphs[routine].entry], symbol, past_doubt=False)

    def _needs(self, routine: str, dummy: Symbol) -> bool:
        """Say whether a routine may use the value that an argument has on entry."""
        if dummy.dimensions:
            return True
        points = self.reached(routine, [self._graphs[routine].entry], dummy)
        return any(self.reads(routine, point, dummy) for point in points)

    def _always_sets(self, routine: str, dummy: Symbol) -> bool:
        """Say whether a routine gives an argument a value on every way to a RETURN."""
        graph = self._graphs[routine]
        points = self.reached(routine, [graph.entry], dummy)
        return not any(isinstance(graph.contents[point].action, tree.Return) for point in points)

    def is_used_from(self, routine: str, start: Point, symbol: Symbol, is_returned: bool) -> bool:
        """Say whether the value that a variable has at a point may be read, or be returned."""
        graph = self._graphs[routine]
        return any(
            self.reads(routine, point, symbol)
            or (is_returned and isinstance(graph.contents[point].action, tree.Return))
            for point in self.reached(routine, [start], symbol)
        )

    def _find_stored_arrays(self, routine: str, point: Point | None = None) -> set[str]:
        """Return the arrays that a routine, or one point of it, may store into."""
        graph, names = self._graphs[routine], set[str]()
        for each in graph.contents if point is None else [point]:
            names |= {
                symbol.name
                for symbol in self._effects(routine, each)[1]
                if symbol.block is not None
            }
            if isinstance(action := graph.contents[each].action, tree.Call):
                names |= self._stored_arrays(action.name)
        return names

    def sees_change(self, routine: str, dummy: Symbol, array: str) -> bool:
        """Say whether a routine may read an argument after a store into the array that holds it."""
        graph = self._graphs[routine]
        for point, (_, action) in graph.contents.items():
            if array not in self._stored_arrays(routine, point):
                continue
            later = graph.edges[point].values()
            if any(self.is_used_from(routine, each, dummy, is_returned=False) for each in later):
                return True
            if isinstance(action, tree.Call) and any(
                argument.symbol is dummy and self.sees_change(action.name, argument.dummy, array)
                for argument in self._links.arguments(action)
            ):
                return True
        return False


def _symbols_in(nodes: Iterable[tree.Node]) -> set[Symbol]:
    parts: Iterator[tree.Node] = (part for node in nodes for part in node.walk())
    return {part.symbol for part in parts if isinstance(part, tree.Variable | tree.Element)}


def _known_after(action: tree.Action, changed: set[Symbol], known: _Known) -> _Known:
    kept = {pair for pair in known if pair[0] not in changed}
    match action:
        case tree.Assignment(tree.Variable(symbol=symbol), tree.Constant(value=value)):
            kept.add((symbol, float(value)))
    return frozenset(kept)


def _impossible(action: tree.Action, known: _Known) -> Outcome | None:
    """Return the outcome that a test of a known variable against a constant cannot have."""
    match action:
        case tree.LogicalIf(
            tree.Operation(
                operator=".EQ." | ".NE." as operator,
                operands=(tree.Variable(symbol=symbol), tree.Constant(value=value)),
            )
        ) if (symbol, float(value)) in known:
            return Outcome.FALSE if operator == ".EQ." else Outcome.TRUE
    return None
