"""How time and memory grow with size."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import GRAPHFERRY, Cost, measure
from benchmarks.workload import WRITERS, Workload

Row = tuple[object, ...]

# Each format, with the extension of its file; or None for a folder.
STREAMING = {
    "graphml": "graphml",
    "gexf": "gexf",
    "pg": "pg",
    "pg-json": "pg.json",
    "pg-jsonl": "pg.jsonl",
    "cj": "cj.json",
    "jgf": "jgf.json",
    "node-link": "node-link.json",
    "csv": None,
    "parquet": None,
}


def _file(graph: Workload, format: str) -> Path:
    if (extension := STREAMING[format]) in WRITERS:
        return graph.file(extension)
    if not (path := graph.path(extension or f"{format}-folder")).exists():
        measure([GRAPHFERRY, "convert", graph.file("pg"), path, "-t", format])
    return path


def memory(graph: Workload, formats: list[str], commands: list[str]) -> Iterator[Row]:
    for format in formats:
        source, output = _file(graph, format), [graph.folder / f"copy-{format}", "-t", format]
        lines = ([name, source, *(output if name == "convert" else [])] for name in commands)
        yield format, *(measure([GRAPHFERRY, *line]) for line in lines)
    cost = measure([GRAPHFERRY, "convert", graph.file("nt"), "-t", "nquads"])
    yield "ntriples to nquads", *(cost if name == "convert" else "" for name in commands)


def _hub(folder: Path, edges: int, shift: int) -> Path:
    """Parallel edges between two nodes. Half of them differ from those of another shift."""
    path = folder / f"hub-{edges}-{shift}.pg"
    with path.open("w") as file:
        file.writelines(f"a -> b :r n:{n + shift * (n % 2) * edges}\n" for n in range(edges))
    return path


def comparing(graph: Workload) -> Iterator[Row]:
    def costs(size: int) -> dict[str, Cost]:
        sized = Workload(graph.folder, size)
        one, other = sized.file("pg"), sized.file("pg.jsonl")
        hubs = [_hub(graph.folder, size, shift) for shift in (0, 1)]
        return {
            "hash": measure([GRAPHFERRY, "hash", one]),
            "diff, PG with PG-JSONL": measure([GRAPHFERRY, "diff", one, other]),
            "hash, that many parallel edges": measure([GRAPHFERRY, "hash", hubs[0]]),
            "diff, half of them changed": measure([GRAPHFERRY, "diff", *hubs], statuses=[1]),
        }

    small, large = costs(graph.size // 10), costs(graph.size)
    for job in small:
        yield job, small[job], large[job], f"{large[job].seconds / small[job].seconds:.1f}"
