"""`python -m benchmarks [PART...]` prints its tables as Markdown."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from benchmarks import growth, speed
from benchmarks.measure import print_table
from benchmarks.workload import Workload

_PARTS = ("convert", "text", "jsonld", "start", "memory", "compare", "structure")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"some of: {', '.join(_PARTS)}")
    add("--nodes", type=int, default=100_000, help="five edges come with each")
    add("--repeats", type=int, default=1, help="take the quickest of this many runs")
    add("--formats", nargs="+", default=list(growth.STREAMING), help="for the memory part")
    add("--commands", nargs="+", default=["convert", "validate", "info"], help="likewise")
    add("--schema-org", type=Path, metavar="FILE", help="schema.org's vocabulary, as JSON-LD")
    add("--keep", type=Path, metavar="FOLDER", help="keep the workloads there for the next run")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(_PARTS):
        parser.error(f"there is no part {min(unknown)}")
    # An editable install has no bytecode yet, and the peers do.
    subprocess.run([sys.executable, "-m", "compileall", "-q", *_package_folders()], check=True)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        (folder := arguments.keep or Path(scratch)).mkdir(parents=True, exist_ok=True)
        for part in arguments.parts or _PARTS:
            _run(part, Workload(folder, arguments.nodes), arguments)


def _package_folders() -> list[str]:
    spec = find_spec("graphferry")
    return list(spec.submodule_search_locations or ()) if spec else []


def _run(part: str, graph: Workload, arguments: argparse.Namespace) -> None:
    folder, repeats, tenth = graph.folder, arguments.repeats, graph.size // 10
    size = f"{graph.size:,} nodes, {5 * graph.size:,} edges"
    if part == "convert":
        print_table(size, speed.HEADER, speed.conversions(graph, repeats))
    elif part == "text":
        rows = speed.conversions(Workload(folder, tenth, words=800), repeats)
        print_table(f"{tenth:,} nodes with 800 words each", speed.HEADER, rows)
    elif part == "jsonld":
        rows = speed.json_ld(Workload(folder, tenth).file("jsonld"), folder, repeats)
        print_table(f"JSON-LD, {tenth:,} nodes", speed.HEADER, rows)
        if arguments.schema_org:
            rows = speed.json_ld(arguments.schema_org, folder, repeats)
            print_table("JSON-LD, schema.org", speed.HEADER, rows)
    elif part == "start":
        header = "Job", "Graphferry", "`import msgspec`", "Times as long", "Goal"
        print_table("A file of a dozen elements", header, speed.start_up(folder))
    elif part == "memory":
        rows = growth.memory(graph, arguments.formats, arguments.commands)
        print_table(f"Memory, {size}", ("Format", *arguments.commands), rows)
    elif part == "compare":
        columns = "Job", f"{tenth:,} nodes", f"{graph.size:,} nodes", "Times as long"
        print_table("Diff and hash", columns, growth.comparing(graph))
    else:
        print("\n### JSON Structure\n", flush=True)
        objects = str(2 * graph.size)
        subprocess.run(
            [sys.executable, "-m", "benchmarks.structure", "--objects", objects], check=True
        )


main()
