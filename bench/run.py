#!/usr/bin/env python3
"""Builds the benchmarks beside their peers, checks every output, and prints ratios.

bench/run.py [NAME ...]             CPU time, peak memory and compile time, against OCaml
bench/run.py --passes [NAME ...]    what each optional pass is worth
bench/run.py --scaling              compile time at 5,000 of a thing, over that at 500
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

BENCH = Path(__file__).resolve().parent
Command = Sequence[str | Path]

# Programs of a given size, each stressing one way in which a program can be long.
SHAPES: dict[str, Callable[[int], str]] = {
    "definitions": lambda n: (
        "def f0(x): x in\n"
        + "".join(
            f"def f{i}(x): if x < {i}: f{i - 1}(x + 1) else: f{i // 2}(x - 1) * 2 in\n"
            for i in range(1, n + 1)
        )
        + f"f{n}(input())"
    ),
    "constructors": lambda n: (
        f"type T = {' | '.join(f'C{i}(Int)' if i % 2 else f'C{i}' for i in range(n))} in\n"
        + "def f(t): match t:\n"
        + "".join(f"case C{i}(x): x + {i}\n" if i % 2 else f"case C{i}: {i}\n" for i in range(n))
        + "end in map(f, [C0, C1(input())])"
    ),
    "cases": lambda n: (
        "match input():\n"
        + "".join(f"case {i * 7919 % 10007}: print({i})\n" for i in range(n))
        + "case _: 0 end"
    ),
    "elements": lambda n: f"let x = input() in [{', '.join(f'Some(x + {i})' for i in range(n))}]",
    "types": lambda n: (
        "type T0 = C0 in def f0(t): 0 in\n"
        + "".join(
            f"type T{i} = C{i} | D{i}(T{i - 1}) in\n"
            f"def f{i}(t): match t: case C{i}: {i} case D{i}(u): 1 + f{i - 1}(u) end in\n"
            for i in range(1, n + 1)
        )
        + f"f{n}(if input() < 0: C{n} else: D{n}(C{n - 1}))"
    ),
    "bindings": lambda n: (
        "let v0 = input()"
        + "".join(f",\n v{i} = (v{i - 1} * 3 + v{i // 2}) % 1009" for i in range(1, n + 1))
        + f" in v{n}"
    ),
    "else: if arms": lambda n: (
        "def f(x):\n"
        + "".join(f" if x == {i}: x * {i} + 1 else:\n" for i in range(n))
        + " 0 in print(f(input())) + f(input())"
    ),
}


@dataclass
class Settings:
    garterc: Path
    runs: int
    scratch: Path


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def row(cells: Iterable[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    row(cells)
    row("---" for _ in cells)


def build(command: Command, settings: Settings, runs: int = 1) -> float:
    """The least wall time of a compiler's command, in seconds."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, cwd=settings.scratch, check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def cpu_time(name: str, command: Command) -> float:
    """Runs a program once on the benchmark's input, and insists on the expected output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with (BENCH / name / "input").open() as given:
        output = subprocess.run(command, stdin=given, stdout=subprocess.PIPE, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if output != (BENCH / name / "expected").read_bytes():
        sys.exit(f"{name}: wrong output from {command[-1]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def race(name: str, commands: dict[str, Command], runs: int) -> dict[str, float]:
    """Each command's least CPU time. They take turns, so that they share the machine's moods."""
    rounds = [{who: cpu_time(name, it) for who, it in commands.items()} for _ in range(runs)]
    return {who: min(times[who] for times in rounds) for who in commands}


def peak_megabytes(name: str, command: Command, settings: Settings) -> float:
    """GNU time measures it, since a child of Python starts out as large as Python."""
    report = settings.scratch / "peak"
    cpu_time(name, ["time", "-f", "%M", "-o", report, *command])
    return int(report.read_text()) / 1024


def against_peers(names: list[str], settings: Settings) -> None:
    heading("program", "garterc s", "OCaml s", "over OCaml", "over Chez", "over C",
            "MB", "OCaml MB", "compile ms", "over ocamlopt")  # fmt: skip
    speeds, compiles = [], []
    for count, name in enumerate(names, 1):
        progress(f"[{count}/{len(names)}] {name}")
        source, exe = BENCH / name / name, settings.scratch / name
        shutil.copy(f"{source}.ml", settings.scratch)
        ocamlopt = ["ocamlopt", "-O3", "-unsafe", "-inline", "200", f"{name}.ml", "-o", f"{exe}-ml"]
        ours = build([settings.garterc, f"{source}.gtr", "-o", exe], settings, settings.runs)
        theirs = build(ocamlopt, settings, settings.runs)
        commands: dict[str, Command] = {"garter": [exe], "ocaml": [f"{exe}-ml"]}
        if shutil.which("scheme") and Path(f"{source}.ss").exists():
            commands["chez"] = ["scheme", "--optimize-level", "3", "--program", f"{source}.ss"]
        if shutil.which("gcc") and Path(f"{source}.c").exists():
            build(["gcc", "-O2", f"{source}.c", "-o", f"{exe}-c"], settings)
            commands["c"] = [f"{exe}-c"]
        times = race(name, commands, settings.runs)
        ratios = {who: f"{times['garter'] / seconds:.2f}" for who, seconds in times.items()}
        peaks = [peak_megabytes(name, commands[who], settings) for who in ("garter", "ocaml")]
        cells = [name, f"{times['garter']:.3f}", f"{times['ocaml']:.3f}"]
        cells += [ratios.get(who, "") for who in ("ocaml", "chez", "c")]
        cells += [f"{peak:.1f}" for peak in peaks]
        row([*cells, f"{ours * 1000:.0f}", f"{ours / theirs:.2f}"])
        speeds.append(times["garter"] / times["ocaml"])
        compiles.append(ours / theirs)
    row(["**geometric mean**", "", "", f"**{geometric_mean(speeds):.2f}**", "", "", "", "", "",
         f"**{geometric_mean(compiles):.2f}**"])  # fmt: skip


def optional_passes(settings: Settings) -> list[str]:
    """Those that `--without` accepts, by the name that stands for all their runs."""
    listed = subprocess.check_output([settings.garterc, "--list-passes"], text=True)
    names = [line.split()[0] for line in listed.splitlines()]
    probe: Command = [settings.garterc, "-e", "0", "-S", "--without"]
    return [
        name
        for name in names
        if not name[-1].isdigit()
        and subprocess.run([*probe, name], capture_output=True, check=False).returncode == 0
    ]


def worth_of_passes(names: list[str], settings: Settings) -> None:
    passes = optional_passes(settings)
    slowdowns: dict[str, dict[str, float]] = {it: {} for it in passes}
    for count, name in enumerate(names, 1):
        progress(f"[{count}/{len(names)}] {name}")
        executables = {it: settings.scratch / f"{name}-{it}" for it in ["all", *passes]}
        for left_out, exe in executables.items():
            flags = [] if left_out == "all" else ["--without", left_out]
            build([settings.garterc, BENCH / name / f"{name}.gtr", "-o", exe, *flags], settings)
        whole = executables["all"].read_bytes()
        changed: dict[str, Command] = {
            it: [exe] for it, exe in executables.items() if it == "all" or exe.read_bytes() != whole
        }
        times = race(name, changed, settings.runs)
        for it in passes:
            slowdowns[it][name] = times.get(it, times["all"]) / times["all"]
    heading("left out", "time, geometric mean", "the program that loses most")
    for it, by_program in slowdowns.items():
        worst = max(by_program, key=by_program.__getitem__)
        mean = geometric_mean(by_program.values())
        loser = f"{worst}, {by_program[worst]:.2f}x" if by_program[worst] > 1 else "none"
        row([f"`{it}`", f"{mean:.2f}x", loser])


def scaling(settings: Settings) -> None:
    heading("what grows", "ms at 500", "ms at 5,000", "ratio")
    for shape, program in SHAPES.items():
        progress(shape)
        times = []
        for size in (500, 5000):
            (settings.scratch / "long.gtr").write_text(program(size))
            times.append(build([settings.garterc, "long.gtr"], settings, settings.runs))
        row([shape, *(f"{it * 1000:.0f}" for it in times), f"{times[1] / times[0]:.1f}x"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, all of them")
    parser.add_argument("--passes", action="store_true", help="leave out each pass in turn")
    parser.add_argument("--scaling", action="store_true", help="time the compiler on long programs")
    parser.add_argument("--runs", type=int, default=5, help="the best of so many counts")
    parser.add_argument("--garterc", type=Path, help="by default, a release build of this checkout")
    arguments = parser.parse_args()

    known = sorted(path.parent.name for path in BENCH.glob("*/expected"))
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"no benchmark is called {unknown[0]}: there are {', '.join(known)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    needs_peers = not (arguments.passes or arguments.scaling)
    if needs_peers and not (shutil.which("ocamlopt") and shutil.which("time")):
        sys.exit("ocamlopt and GNU time are needed: install the packages ocaml-nox and time")
    if not arguments.garterc:
        subprocess.run(["cargo", "build", "--release"], cwd=BENCH.parent, check=True)
    target = Path(os.environ.get("CARGO_TARGET_DIR", BENCH.parent / "target"))
    garterc = (arguments.garterc or target / "release" / "garterc").resolve()
    # OCaml recurses on the system's stack.
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    with tempfile.TemporaryDirectory() as scratch:
        settings = Settings(garterc, arguments.runs, Path(scratch))
        if arguments.scaling:
            scaling(settings)
        elif arguments.passes:
            worth_of_passes(arguments.names or known, settings)
        else:
            against_peers(arguments.names or known, settings)


if __name__ == "__main__":
    main()
