"""Each job beside its peer."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measure import GRAPHFERRY, Command, Cost, measure, script
from benchmarks.workload import Workload

Row = tuple[object, ...]
HEADER = ("Job", "Graphferry", "Peer", "Its cost", "Times faster", "Goal")

_PEER_JOBS = (
    ("GraphML to node-link", "graphml", "node-link.json", "networkx", "networkx_to_node_link", 5),
    ("node-link to GraphML", "node-link.json", "graphml", "networkx", "networkx_to_graphml", 6),
    ("GraphML to GraphML", "graphml", "graphml", "igraph", "igraph_to_graphml", 1),
)
# Seconds that pgraphs 0.6.17 took on 100,000 nodes, on a machine where igraph took 6.4.
_PGRAPHS_JOBS = (
    ("PG to PG-JSONL", "pg", "pg.jsonl", 13.5, 3),
    ("PG-JSONL to PG", "pg.jsonl", "pg", 5.7, 1.5),
    ("PG-JSON to GraphML", "pg.json", "graphml", 9.1, 2),
)
_IGRAPH_SECONDS_THERE = 6.4
_PGRAPHS_FORMATS = {"pg": "pg", "pg.jsonl": "jsonl", "pg.json": "json", "graphml": "graphml"}


def _row(job: str, ours: Cost, peer: str, theirs: Cost | float, goal: float | None) -> Row:
    seconds = theirs.seconds if isinstance(theirs, Cost) else theirs
    ratio, shown = seconds / ours.seconds, theirs if isinstance(theirs, Cost) else f"{theirs:.1f} s"
    verdict = "" if goal is None else f"{goal:.2g}" + ("" if ratio >= goal else ", **missed**")
    return job, ours, peer, shown, f"{ratio:.2f}", verdict


def _current_pgraphs() -> str | None:
    if not (path := shutil.which("pgraph")):
        return None
    version = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
    return path if [int(part) for part in re.findall(r"\d+", version)] >= [0, 6] else None


def conversions(graph: Workload, repeats: int) -> Iterator[Row]:
    """The goals, and the scaled figures, hold only for the graph without long texts."""

    def convert(source: str, target: str) -> tuple[Cost, Path]:
        output = graph.folder / f"ours.{target}"
        return measure([GRAPHFERRY, "convert", graph.file(source), output], repeats), output

    def checked(command: Command, ours: Path, theirs: Path) -> Cost:
        cost = measure(command, repeats)
        measure(script("same_graph", ours, theirs))
        return cost

    igraph_seconds, has_goals = None, not graph.words
    for job, source, target, peer, name, goal in _PEER_JOBS:
        if find_spec(peer):
            (ours, output), peers_output = convert(source, target), graph.folder / f"peer.{target}"
            theirs = checked(script(name, graph.file(source), peers_output), output, peers_output)
            igraph_seconds = theirs.seconds if peer == "igraph" else igraph_seconds
            yield _row(job, ours, peer, theirs, goal if has_goals else None)
    for job, source, target, seconds, pg_goal in _PGRAPHS_JOBS:
        (ours, output), peers_output = convert(source, target), graph.folder / f"peer.{target}"
        if pgraphs := _current_pgraphs():
            formats = ["-f", _PGRAPHS_FORMATS[source], "-t", _PGRAPHS_FORMATS[target]]
            theirs = checked(
                [pgraphs, *formats, graph.file(source), peers_output], output, peers_output
            )
            yield _row(job, ours, "pgraphs", theirs, pg_goal if has_goals else None)
            continue
        measure(script("same_graph", output, graph.file(source)))
        if igraph_seconds and has_goals:
            scaled = seconds * igraph_seconds / _IGRAPH_SECONDS_THERE
            yield _row(job, ours, "pgraphs, scaled", scaled, pg_goal)
        else:
            yield job, ours, "", "", "", ""
    source_file = graph.file("cj.json")
    ours, theirs = (
        measure(script(n, source_file), repeats) for n in ("graphferry_read", "json_load")
    )
    yield _row("Load Connected JSON", ours, "`json.load`", theirs, 3 if has_goals else None)


def json_ld(source: Path, folder: Path, repeats: int) -> Iterator[Row]:
    ours_file, peers_file = folder / "ours.out", folder / "peer.out"
    for operation in (
        ("expand", "compact", "flatten", "frame", "normalize") if find_spec("pyld") else ()
    ):
        ours = measure(
            script("json_ld", "graphferry.jsonld", operation, source, ours_file), repeats
        )
        theirs = measure(script("json_ld", "pyld.jsonld", operation, source, peers_file), repeats)
        measure(
            script("same_quads" if operation == "normalize" else "same_json", ours_file, peers_file)
        )
        yield _row(operation, ours, "PyLD", theirs, 3)
    ours = measure([GRAPHFERRY, "convert", source, ours_file, "-t", "nquads"], repeats)
    peers = (
        ("PyLD", script("json_ld", "pyld.jsonld", "to_rdf", source, peers_file), 5),
        ("pyoxigraph", script("pyoxigraph_to_nquads", source, peers_file), None),
    )
    for peer, command, goal in peers:
        if find_spec(peer.lower()):
            theirs = measure(command, repeats)
            measure(script("same_quads", ours_file, peers_file))
            yield _row("to N-Quads", ours, peer, theirs, goal)


def start_up(folder: Path) -> Iterator[Row]:
    bare, tiny = measure([sys.executable, "-c", "import msgspec"], 30), Workload(folder, 2)
    for source, target in ("pg", "pg.jsonl"), ("graphml", "pg"), ("cj.json", "graphml"):
        ours = measure([GRAPHFERRY, "convert", tiny.file(source), folder / f"tiny.{target}"], 30)
        ratio = ours.seconds / bare.seconds
        yield (
            f"{source} to {target}",
            ours,
            bare,
            f"{ratio:.2f}",
            "under 3" + ", **missed**" * (ratio >= 3),
        )
