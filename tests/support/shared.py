"""The public suites and specifications, which lie beside the checkout and not in it."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
_ABSENT = "the public suites are not in ../shared"


def shared(*parts):
    """A path under ../shared. Without that folder the test skips, or under CI fails."""
    if not SHARED.is_dir():
        if os.environ.get("CI"):
            pytest.fail(_ABSENT)
        pytest.skip(_ABSENT)
    return SHARED.joinpath(*parts)


def shared_cases(find):
    """Parameters from `find(SHARED)`. Without the folder, one that skips, or under CI an error."""
    if SHARED.is_dir():
        cases = list(find(SHARED))
        assert cases, "the suite has no such cases"
        return cases
    assert not os.environ.get("CI"), _ABSENT
    return [pytest.param(None, marks=pytest.mark.skip(reason=_ABSENT), id="absent")]


def shared_files(*patterns):
    """Parameters for one argument: each file that matches a glob under ../shared."""

    def find(root):
        paths = sorted({path for pattern in patterns for path in root.glob(pattern)})
        return [pytest.param(p, id=str(p.relative_to(root))) for p in paths if p.is_file()]

    return shared_cases(find)
