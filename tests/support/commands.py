"""Running the real command."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "graphferry"]


def graphferry(*arguments, input=None, **how):
    text = not isinstance(input, bytes)
    command = [*COMMAND, *map(str, arguments)]
    result = subprocess.run(
        command, input=input, capture_output=True, text=text, timeout=120, **how
    )
    assert "Traceback" not in str(result.stderr), result.stderr
    return result
