"""`graphferry convert`"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from graphferry.cli.arguments import add_input_flags, origin, run_for
from graphferry.cli.display import counted, json_report, show_diagnostics
from graphferry.diagnostics import Diagnostic
from graphferry.errors import GraphferryError, LossError, usage_error
from graphferry.io.sink import Sink
from graphferry.io.staging import is_stream

EXAMPLES = """\
  graphferry convert people.graphml people.pg
  graphferry convert people.cj.json people.graphml --lossless
  graphferry convert people.pg people.ttl --base https://example.org/
  graphferry convert people.pg tables -t parquet
  cat people.pg | graphferry convert - -t pg-jsonl --strict"""


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="IN", help="a file, a folder, or - for standard input")
    add("output", metavar="OUT", nargs="?", default="-", help="standard output if left out")
    add("-t", "--to", dest="writes", metavar="FORMAT", help="the output's format")
    add("--lossless", action="store_true", help="annotate the output so that it reads back equal")
    add("--strict", action="store_true", help="write nothing if anything would be lost")
    add("--canonical", action="store_true", help="write the format's canonical form")
    add("--report", metavar="FILE", help="write the diagnostics as JSON")
    add_input_flags(parser)


def run(arguments: Namespace) -> int:
    output = sys.stdout.buffer if arguments.output == "-" else arguments.output
    if arguments.report not in (None, "-") and not is_stream(arguments.report):
        files = (os.path.realpath(name) for name in (arguments.input, arguments.output))
        if os.path.realpath(arguments.report) in files:
            raise usage_error("bad-argument", "--report names the input or the output")
    with _report_file(arguments.report) as reported:
        try:
            with run_for(arguments, lossless=arguments.lossless, strict=arguments.strict) as run:
                run.convert(origin(arguments.input), output, arguments.reads, arguments.writes)
        except LossError as error:
            reported += error.diagnostics
            show_diagnostics(reported)
            losses = sum(entry.count for entry in reported if entry.severity == "loss")
            print(
                f"--strict: {counted(losses, 'loss', 'losses')}; nothing written", file=sys.stderr
            )
            return 1
        reported += run.report
    show_diagnostics(reported)
    return 0


@contextmanager
def _report_file(path: str | None) -> Iterator[list[Diagnostic]]:
    """Collects diagnostics for --report. Its file opens first, so a bad path changes nothing."""
    diagnostics: list[Diagnostic] = []
    if path is None:
        yield diagnostics
        return
    with Sink(sys.stdout.buffer if path == "-" else path) as sink:
        try:
            sink.binary()
        except OSError as error:
            raise usage_error("cannot-write", f"cannot write: {error.strerror}", path) from error
        failure = None
        try:
            yield diagnostics
        except GraphferryError as error:
            diagnostics, failure = error.diagnostics, error
        sink.write(json_report({"diagnostics": [entry.to_json() for entry in diagnostics]}))
        sink.commit()
    if failure:
        raise failure
