#!/usr/bin/env python3
"""Builds the benchmarks beside their peers, checks every output, and prints ratios.

bench/run.py [NAME ...]             CPU time, peak memory and compile time, against OCaml
bench/run.py --passes [NAME ...]    what each optional pass is worth
bench/run.py --scaling [SHAPE ...]  compile time and memory at 5,000 of a thing, over those at 500
bench/run.py --against GARTERC      compile time, over that of another build of garterc
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from shapes import SHAPES

BENCH = Path(__file__).resolve().parent
Command = Sequence[str | Path]


@dataclass
class Settings:
    garterc: Path
    flambda: Path | None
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


def used_by_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu_time(name: str, command: Command) -> float:
    """Runs a program once on the benchmark's input, and insists on the expected output."""
    before = used_by_children()
    with (BENCH / name / "input").open() as given:
        output = subprocess.run(command, stdin=given, stdout=subprocess.PIPE, check=True).stdout
    if output != (BENCH / name / "expected").read_bytes():
        sys.exit(f"{name}: wrong output from {command[-1]}")
    return used_by_children() - before


def race(name: str, commands: dict[str, Command], runs: int) -> dict[str, float]:
    """Each command's least CPU time. They take turns, so that they share the machine's moods."""
    rounds = [{who: cpu_time(name, it) for who, it in commands.items()} for _ in range(runs)]
    return {who: min(times[who] for times in rounds) for who in commands}


def peak_megabytes(name: str, command: Command, settings: Settings) -> float:
    """GNU time measures it, since a child of Python starts out as large as Python."""
    report = settings.scratch / "peak"
    cpu_time(name, ["time", "-f", "%M", "-o", report, *command])
    return int(report.read_text()) / 1024


def has_data_types(name: str) -> bool:
    return bool(re.search(r"^[^/]*\bmatch\b", source_of(name).read_text(), re.MULTILINE))


def source_of(name: str) -> Path:
    return BENCH / name / f"{name}.gtr"


def build_peers(name: str, settings: Settings) -> tuple[dict[str, Command], float]:
    """The command that runs each peer, and the time that plain ocamlopt took."""
    source, exe = BENCH / name / name, settings.scratch / name
    shutil.copy(f"{source}.ml", settings.scratch)
    flags = ["-O3", "-unsafe", f"{name}.ml", "-o"]
    seconds = build(["ocamlopt", "-inline", "200", *flags, f"{exe}-ml"], settings, settings.runs)
    commands: dict[str, Command] = {"ocaml": [f"{exe}-ml"]}
    if settings.flambda:
        build([settings.flambda, *flags, f"{exe}-flambda"], settings)
        commands["flambda"] = [f"{exe}-flambda"]
    if shutil.which("scheme") and Path(f"{source}.ss").exists():
        commands["chez"] = ["scheme", "--optimize-level", "3", "--program", f"{source}.ss"]
    if shutil.which("gcc") and Path(f"{source}.c").exists():
        build(["gcc", "-O2", f"{source}.c", "-o", f"{exe}-c"], settings)
        commands["c"] = [f"{exe}-c"]
    return commands, seconds


def against_peers(names: list[str], settings: Settings) -> None:
    heading("program", "garterc s", "over the faster OCaml", "over OCaml", "over flambda", "over C",
            "over Chez", "MB", "OCaml MB", "compile ms", "over ocamlopt")  # fmt: skip
    for with_data in (True, False):
        speeds, compiles = [], []
        for name in (it for it in names if has_data_types(it) == with_data):
            exe = settings.scratch / name
            ours = build([settings.garterc, source_of(name), "-o", exe], settings, settings.runs)
            commands, theirs = build_peers(name, settings)
            commands["garter"] = [exe]
            times = race(name, commands, settings.runs)
            faster = min({"ocaml", "flambda"} & times.keys(), key=times.__getitem__)
            speeds.append(times["garter"] / times[faster])
            compiles.append(ours / theirs)
            ratios = {who: f"{times['garter'] / seconds:.2f}" for who, seconds in times.items()}
            peaks = [peak_megabytes(name, commands[who], settings) for who in ("garter", faster)]
            cells = [name, f"{times['garter']:.3f}"]
            cells += [ratios.get(who, "") for who in (faster, "ocaml", "flambda", "c", "chez")]
            cells += [f"{peak:.1f}" for peak in peaks]
            row([*cells, f"{ours * 1000:.0f}", f"{ours / theirs:.2f}"])
        if speeds:
            title = f"**geometric mean, {'with' if with_data else 'without'} data types**"
            speed, compile_ = (f"**{geometric_mean(it):.2f}**" for it in (speeds, compiles))
            row([title, "", speed, *[""] * 7, compile_])


def against_build(other: Path, names: list[str], settings: Settings) -> None:
    heading("program", "compile ms", "over the other")
    ratios = []
    for name in (it for it in names if not has_data_types(it)):
        turns = [
            [build([it, source_of(name), "-o", name], settings) for it in (settings.garterc, other)]
            for _ in range(settings.runs)
        ]
        ours, theirs = map(min, zip(*turns, strict=True))
        ratios.append(ours / theirs)
        row([name, f"{ours * 1000:.0f}", f"{ours / theirs:.2f}"])
    row(["**geometric mean**", "", f"**{geometric_mean(ratios):.2f}**"])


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


def simulate(exe: Path, given: bytes) -> tuple[int, int]:
    """The instructions that an executable runs, and the branches that Cachegrind mispredicts."""
    report = exe.with_suffix(".counts")
    flags = ["--cache-sim=no", "--branch-sim=yes", f"--cachegrind-out-file={report}"]
    command: Command = ["valgrind", "--tool=cachegrind", *flags, exe]
    subprocess.run(command, input=given, capture_output=True, check=True, env={"PATH": os.defpath})
    instructions, _, missed, _, missed_indirect = map(int, report.read_text().split()[-5:])
    return instructions, missed + missed_indirect


def counts(source: Command, given: bytes, exe: Path, settings: Settings) -> list[int]:
    """Those two, and the bytes that the program allocates."""
    command: Command = [settings.garterc, "run", *source, "--after", "emit", "--stats"]
    stats = subprocess.run(command, input=given, capture_output=True, check=True).stderr
    return [*simulate(exe, given), int(stats.split()[-2])]


def worth_of_passes(names: list[str], settings: Settings) -> None:
    passes, exe = optional_passes(settings), settings.scratch / "program"
    build([settings.garterc, "-e", "0", "-o", exe], settings)
    start_up = counts(["-e", "0"], b"", exe, settings)
    losses: dict[str, dict[str, list[float]]] = {it: {} for it in passes}
    for name in names:
        progress(name)
        given, seen = (BENCH / name / "small.input").read_bytes(), {}
        for left_out in ["", *passes]:
            source: Command = [source_of(name), *(["--without", left_out] if left_out else [])]
            build([settings.garterc, *source, "-o", exe], settings)
            if (code := exe.read_bytes()) not in seen:
                found = zip(counts(source, given, exe, settings), start_up, strict=True)
                # A hundred more of each, so that next to nothing over nothing is no great loss.
                seen[code] = [count - idle + 100 for count, idle in found]
            if left_out:
                whole = next(iter(seen.values()))
                losses[left_out][name] = [a / b for a, b in zip(seen[code], whole, strict=True)]
    heading("left out", "instructions, mean", "instructions", "mispredictions", "bytes allocated")
    for left_out, by_name in losses.items():
        worst = [max((it[kind], name) for name, it in by_name.items()) for kind in range(3)]
        cells = [f"{loss:.2f}x {name}" if loss >= 1.03 else "" for loss, name in worst]
        mean = geometric_mean(it[0] for it in by_name.values())
        row([f"`{left_out}`", f"{mean:.2f}x", *cells])


def scaling(shapes: list[str], settings: Settings) -> None:
    heading("what grows", "ms at 500", "ms at 5,000", "time", "memory")
    report = settings.scratch / "peak"
    command: Command = ["time", "-f", "%M", "-o", report, settings.garterc, "long.gtr"]
    for shape in shapes:
        times, peaks = [], []
        for size in (500, 5000):
            (settings.scratch / "long.gtr").write_text(SHAPES[shape](size))
            times.append(min(compile_time(command, settings) for _ in range(settings.runs)))
            peaks.append(int(report.read_text()))
        ratios = (f"{large / small:.1f}x" for small, large in (times, peaks))
        row([shape, *(f"{it * 1000:.0f}" for it in times), *ratios])


def compile_time(command: Command, settings: Settings) -> float:
    before = used_by_children()
    build(command, settings)
    return used_by_children() - before


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, all of them")
    parser.add_argument("--passes", action="store_true", help="leave out each pass in turn")
    parser.add_argument("--scaling", action="store_true", help="time the compiler on long programs")
    parser.add_argument("--against", type=Path, help="another garterc, to time beside this one")
    parser.add_argument("--flambda", type=Path, help="the ocamlopt that build-flambda made")
    parser.add_argument("--runs", type=int, default=5, help="the best of so many counts")
    parser.add_argument("--garterc", type=Path, help="by default, a release build of this checkout")
    arguments = parser.parse_args()

    programs = sorted(path.parent.name for path in BENCH.glob("*/expected"))
    known = list(SHAPES) if arguments.scaling else programs
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"no benchmark is called {unknown[0]}: there are {', '.join(known)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    needed = {"valgrind": "valgrind"} if arguments.passes else {"time": "time"}
    if not (arguments.passes or arguments.scaling or arguments.against):
        needed["ocamlopt"] = "ocaml-nox"
    for tool, package in needed.items():
        if not shutil.which(tool):
            sys.exit(f"{tool} is needed: install the package {package}")
    if not arguments.garterc:
        subprocess.run(["cargo", "build", "--release"], cwd=BENCH.parent, check=True)
    target = Path(os.environ.get("CARGO_TARGET_DIR", BENCH.parent / "target"))
    garterc = (arguments.garterc or target / "release" / "garterc").resolve()
    # OCaml recurses on the system's stack.
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    with tempfile.TemporaryDirectory() as scratch:
        flambda = arguments.flambda and arguments.flambda.resolve()
        settings = Settings(garterc, flambda, arguments.runs, Path(scratch))
        if arguments.scaling:
            scaling(arguments.names or known, settings)
        elif arguments.against:
            against_build(arguments.against.resolve(), arguments.names or known, settings)
        elif arguments.passes:
            worth_of_passes(arguments.names or known, settings)
        else:
            against_peers(arguments.names or known, settings)


if __name__ == "__main__":
    main()
