"""`graphferry diff`"""

import os
import sys
from argparse import ArgumentParser, Namespace

from graphferry.cli.arguments import add_input_flags, origin, run_for
from graphferry.cli.display import print_json, show_diagnostics, styled, wants_colour
from graphferry.compare.changes import Diff
from graphferry.compare.diff import diff
from graphferry.errors import GraphferryError, usage_error
from graphferry.model import Document
from graphferry.names import printable

EXAMPLES = """\
  graphferry diff old.graphml new.pg
  graphferry diff before.ttl after.jsonld --json
  git config diff.graph.command "graphferry diff --git"

exit status: 0 equal, 1 different, 2 trouble"""

_STYLES = {"added": "green", "removed": "red", "changed": "yellow"}
# git gives a path, then a file, a hash and a mode for each side; and two more for a rename.
_GIT_ARGUMENT_COUNTS = (7, 9)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="the old file, then the new one")
    add("--json", action="store_true", help="print the changes as JSON")
    add("--color", choices=["auto", "always", "never"], default="auto", help="when to use colour")
    add("--git", action="store_true", help="take the arguments that git gives a diff driver")
    add_input_flags(parser)


def run(arguments: Namespace) -> int:
    files = arguments.files
    if arguments.git and len(files) in _GIT_ARGUMENT_COUNTS:
        print(f"graphferry diff {printable(files[0])}", flush=True)
        _compare(files[1], files[4], arguments)
        return 0  # any other status makes git stop
    if len(files) != 2 or files == ["-", "-"]:
        raise usage_error("bad-argument", "diff takes two files, of which one may be -")
    return _compare(files[0], files[1], arguments)


def _compare(before: str, after: str, arguments: Namespace) -> int:
    try:
        documents = _read(before, arguments), _read(after, arguments)
        with run_for(arguments) as run:
            result = diff(*documents, run.reading)
    except GraphferryError as error:
        show_diagnostics(error.diagnostics)
        return 2
    if arguments.json:
        print_json(result.to_json())
    elif result:
        colour = {"always": True, "never": False}.get(arguments.color, wants_colour(sys.stdout))
        for change in result:
            print(styled(str(change), _STYLES[change.action], colour))
        print(styled(_summary(result), "bold", colour))
    return 1 if result else 0


def _read(file: str, arguments: Namespace) -> Document:
    if file == os.devnull:  # how git and diff(1) say "no such file"
        return Document()
    with run_for(arguments, shares_options=True) as run:
        document = run.load(origin(file), arguments.reads, in_memory=True)[0].to_document()
    show_diagnostics(run.report)
    return document


def _summary(result: Diff) -> str:
    parts = []
    for kind, counts in result.summary.items():
        if said := [f"{count:,} {action}" for action, count in counts.items() if count]:
            parts.append(
                "document changed" if kind == "documents" else f"{kind}: {', '.join(said)}"
            )
    return "; ".join(parts)
