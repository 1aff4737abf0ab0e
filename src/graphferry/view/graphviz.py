"""Running Graphviz.

It gets a process of its own: there Ctrl-C can stop it, a crash in its C code
does not take a notebook with it, and Fontconfig's warnings reach no terminal.
"""

import subprocess
import sys
from typing import Literal

from graphferry import extras
from graphferry.errors import usage_error
from graphferry.names import printable
from graphferry.view.dot import layouts_for, to_dot
from graphferry.view.scene import Scene

_PROGRAM = """
import sys
engine, format, *sys.path[:] = sys.argv[1:]
import pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
if format == "png":
    graph.graph_attr.update(dpi="144", size="40,40")
sys.stdout.buffer.write(graph.draw(format=format, prog=engine))
"""


def require() -> None:
    extras.require("pygraphviz", "view")


def draw(scene: Scene, format: Literal["svg", "png"]) -> bytes:
    require()
    for layout in layouts_for(scene):
        # -P keeps the working folder, which may hold anything, off the import path.
        command = [sys.executable, "-P", "-c", _PROGRAM, layout.engine, format, *sys.path]
        done = subprocess.run(command, input=to_dot(scene, layout).encode(), capture_output=True)
        if done.returncode == 0:
            return done.stdout
    said = done.stderr.decode(errors="replace").splitlines()
    reasons = [line for line in said if not line.startswith("Fontconfig")]
    reason = printable(reasons[-1]) if reasons else f"it ended with status {done.returncode}"
    raise usage_error("layout-failed", f"Graphviz cannot lay out this graph: {reason}")
