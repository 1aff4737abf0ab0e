"""The runner. It goes on after a find, and keeps one input for each place that fails."""

import argparse
import gc
import multiprocessing
import sys
import tempfile
import traceback
import warnings
import zlib
from pathlib import Path
from random import Random
from types import FunctionType

import atheris  # type: ignore[import-untyped]

from fuzz.mutation import mutated_json, mutated_text, words_in
from fuzz.targets import HEADER_SIZE, TARGETS, modules
from graphferry import LossWarning

_GENERATED_SEEDS = 24
_LONGEST_INPUT = 4096
_SECONDS_FOR_ONE_INPUT = 20


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description="See docs/fuzzing.md.")
    parser.add_argument("target")
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--folder", type=Path, help="keeps the corpus and the finds between runs")
    parser.add_argument("--replay", type=Path, metavar="FILE", help="run this one input")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", LossWarning)
    if arguments.target not in TARGETS:
        parser.error(f"the targets are {', '.join(TARGETS)}")
    if arguments.replay:
        TARGETS[arguments.target].run(arguments.replay.read_bytes())
        return 0
    folder = (arguments.folder or Path(tempfile.mkdtemp(prefix="fuzz-"))) / arguments.target
    # libFuzzer ends the process that it runs in.
    child = multiprocessing.get_context("fork").Process(
        target=_fuzz, args=(arguments.target, folder, arguments.seconds)
    )
    child.start()
    child.join()
    finds = [path for path in folder.glob("finds/*") if path.suffix != ".txt"]
    print(f"{len(finds)} finds in {folder / 'finds'}")
    return 1 if finds or child.exitcode else 0


def _fuzz(name: str, folder: Path, seconds: int) -> None:
    target, corpus, finds = TARGETS[name], folder / "corpus", folder / "finds"
    corpus.mkdir(parents=True, exist_ok=True)
    finds.mkdir(exist_ok=True)
    under_test = modules(target.patterns)
    words = words_in(under_test.values())
    _instrument(set(under_test))

    def run(data: bytes) -> None:
        try:
            target.run(data)
        except Exception as error:
            _keep(data, error, finds)

    def mutate(data: bytes, most: int, seed: int) -> bytes:
        rng, body = Random(seed), data[HEADER_SIZE:]
        header = data[:1] + rng.randbytes(1)
        if target.is_json and rng.random() < 0.9 and (changed := mutated_json(body, words, rng)):
            return (header + changed)[:most]
        if rng.random() < 0.6:
            return (header + mutated_text(body, words, rng))[:most]
        return header + bytes(atheris.Mutate(body, most - HEADER_SIZE))

    for number, seed in enumerate(target.seeds(_GENERATED_SEEDS)):
        if len(seed) < _LONGEST_INPUT:
            (corpus / f"seed-{number}").write_bytes(seed)
        run(seed)  # so that importing is not counted in the time
    flags = {
        "max_total_time": seconds,
        "max_len": _LONGEST_INPUT,
        "timeout": _SECONDS_FOR_ONE_INPUT,
        "artifact_prefix": f"{finds}/",
        "verbosity": 0,
        "print_final_stats": 1,
    }
    command = [sys.argv[0], str(corpus), *(f"-{flag}={value}" for flag, value in flags.items())]
    atheris.Setup(command, run, custom_mutator=mutate)
    atheris.Fuzz()


def _instrument(names: set[str]) -> None:
    """Trace these modules alone, whether they have been imported yet or not."""
    for found in gc.get_objects():
        if type(found) is FunctionType and found.__globals__.get("__name__") in names:
            atheris.instrument_func(found)
    others = list(modules(["**/*"]).keys() - names)
    # The hook stays in place, because the package imports its readers late.
    atheris.instrument_imports(include=["graphferry"], exclude=others).__enter__()


def _keep(data: bytes, error: Exception, finds: Path) -> None:
    """Keep the shortest input for each place and kind of failure, beside its traceback."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    codes = sorted({entry.code for entry in getattr(error, "diagnostics", ())})
    what = str(error).partition("\n")[0] if isinstance(error, AssertionError) else codes
    mark = zlib.crc32(f"{frame.filename} {frame.name} {what}".encode())
    path = finds / f"{type(error).__name__}-{mark:08x}.input"
    if not path.exists() or len(data) < path.stat().st_size:
        path.write_bytes(data)
        trace = "".join(traceback.format_exception(error))
        path.with_suffix(".txt").write_text(trace, "utf-8", "backslashreplace")


if __name__ == "__main__":
    sys.exit(main())
