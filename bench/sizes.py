#!/usr/bin/env python3
"""Measures how the compiler's time and memory grow with the size of a program.

python3 bench/sizes.py target/release/garterc
"""

import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

CAP = 2 << 30


def each(pattern: str, count: int, between: str = "") -> str:
    """Repeats the pattern, with {0} counting from 0 and {1} from 1."""
    return between.join(pattern.format(n, n + 1) for n in range(count))


def parameters(count: int) -> str:
    names, total = each("x{}", count, ", "), each("x{}", count, " + ")
    return f"def f({names}): {total} in f({each('input()', count, ', ')})"


START = "let x0 = input() in\n"
SHAPES: list[tuple[str, int, Callable[[int], str]]] = [
    ("bindings", 10_000, lambda n: START + each("let x{1} = x{0} + 1 in\n", n) + f"x{n}"),
    ("`else: if` arms", 10_000, lambda n: START + each("if x0 == {0}: {1} else:\n", n) + "0"),
    ("nested pairs", 1_000, lambda n: "(1, " * n + "1" + ")" * n),
    ("nested lambdas", 1_000, lambda n: each("lambda(x{}): ", n) + "x0"),
    ("parameters", 100, parameters),
    ("doubling types", 1_000, lambda n: START + each("let x{1} = (x{0}, x{0}) in\n", n) + "0"),
]
JOBS = [["p.gtr"], ["p.gtr", "--dump-after", "infer", "-o", "p.ron"], ["check", "p.ron"]]


def measure(command: list[str], folder: str) -> str:
    """Runs a command, and gives its CPU time and its peak memory."""
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss // 1024} MB"


def main(garterc: Path) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    print("| program | to an executable | to a Typed dump | `check` of that dump |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, size, make in SHAPES:
            for count in (size, 10 * size):
                Path(folder, "p.gtr").write_text(make(count))
                figures = [measure([str(garterc), *job], folder) for job in JOBS]
                print(f"| {count:,} {name} | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
