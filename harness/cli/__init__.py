"""The `hering` command. Each subcommand is a module: its options, one public function, its output.

Here a command is chosen, and errors become a message and an exit status.
"""

import argparse
import os
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

import hering

GROUPS = {
    "Feed it a deck": {
        "run": "run the 1970 program on a deck",
        "check": "show how a deck is read, and which 1970 faults touch its plan",
        "trace": "show, step by step, which links the program weighs and makes",
        "punch": "write a problem as a deck of cards, or a deck in another form",
    },
    "Compare the port with the Fortran": {
        "compare": "compare the Python port with the Fortran, or your own port with it",
        "source": "show the Fortran beside the Python, or check every statement",
        "emulate": "run a FORTRAN IV program, such as a changed one, with no compiler",
        "examples": "write out the suite for porters, the Fortran and the guides' files",
    },
    "Rerun 1970": {
        "reproduce": "compute the thesis's tables again, beside the published figures",
        "transcribe": "write the thesis's own listing from your copy of its scanned text",
        "rebuild": "make the bundled decks again from the thesis's figures (needs SciPy)",
    },
    "Beyond the three jobs": {
        "keypunch": "write a web page on which decks can be changed and run",
        "solve": "plan routes by the same method, without the 1970 limits and faults",
    },
}
COMMANDS = {name: purpose for group in GROUPS.values() for name, purpose in group.items()}
_WORDS = (
    "A deck is the punched cards of one problem. A link joins two points on a route. Before it "
    "makes a link, the program looks ahead from each of the best few, its alternatives."
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    if sys.stderr is None:
        # Otherwise warnings would be printed into the result.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    from hering.decks.errors import HeringError, OptionsNeededError, printable

    words = sys.argv[1:] if argv is None else list(argv)
    try:
        args = parser(words[:1]).parse_args(words)
        return int(args.perform(args))
    except KeyboardInterrupt:
        return _fail(130, "\nhering: interrupted.")
    except BrokenPipeError:
        return _fail(141, "")  # the reader has gone, as `head` does
    except MemoryError:
        return _fail(2, "hering: there is not enough memory for this problem.")
    except OptionsNeededError as error:
        from hering.harness.system import shell

        line = printable(f"hering {shell.join(words)} {error.options}")
        return _fail(2, f"{error.cause}\nThis command goes on from here:\n  {line}")
    except HeringError as error:
        return _fail(2, str(error))
    except OSError as error:
        return _fail(2, f"hering: {error}")


def _fail(status: int, message: str) -> int:
    """Print an error, and return its exit status. A closed stream must not cause another."""
    if message:
        with suppress(OSError):
            print(message, file=sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Python's own last flush must not fail too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return status


class _Once(argparse.Action):
    """Stores an option's value, and refuses a second, which would silently replace the first."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        given = vars(namespace).setdefault("options_given", set())
        if option_string and self.dest in given:
            parser.error(f"{'/'.join(self.option_strings)} is given twice, and takes one value")
        given.add(self.dest)
        setattr(namespace, self.dest, values)


def _overview() -> str:
    """Return the list of commands, in their groups. argparse can only list them flat."""
    lines = ["The truck-routing program of R. W. Hering's 1970 thesis, restored."]
    for title, group in GROUPS.items():
        lines += ["", f"{title}:"]
        lines += [f"  {name:<11}{purpose}" for name, purpose in group.items()]
    return "\n".join(lines)


class _Adder:
    """Adds a command's options. Those that name a `group` stand under that heading in the help."""

    def __init__(self, command: argparse.ArgumentParser) -> None:
        self._command = command
        self._groups: dict[str, argparse._ArgumentGroup] = {}

    def __call__(self, *names: str, group: str | None = None, **traits: Any) -> argparse.Action:
        if group is None:
            return self._command.add_argument(*names, **traits)
        if group not in self._groups:
            self._groups[group] = self._command.add_argument_group(group)
        return self._groups[group].add_argument(*names, **traits)


def parser(loaded: Sequence[str]) -> argparse.ArgumentParser:
    """Build the argument parser, with the options of the commands in `loaded` only.

    Importing all the commands would slow each one.
    """
    top = argparse.ArgumentParser(
        prog="hering",
        description=_overview(),
        epilog=textwrap.fill(
            f"{_WORDS} Try `hering run M10-1`. Exit status: 0 done, 1 a difference was found, 2 "
            "bad input or usage.",
            79,
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"hering {hering.__version__}")
    commands = top.add_subparsers(
        metavar="COMMAND", required=True, help="one of the above; each has its own --help"
    )
    for name, purpose in COMMANDS.items():
        about = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(name, description=about, epilog=_WORDS)
        if name in loaded:
            for default_action in (None, "store"):
                command.register("action", default_action, _Once)
            module = import_module(f"{__name__}.{name}")
            module.configure(_Adder(command))
            command.set_defaults(perform=module.perform)
    return top
