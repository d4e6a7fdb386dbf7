"""Measures how many wrong ways to fill a hole die on the visible tests of that hole's steps.

usage: python3 course/mutants.py ASSIGNMENT...      (needs Unix, Python 3.11 and cargo-mutants)

The mutants are those that cargo-mutants lists inside the holes, and three more kinds of slip: a
statement left out, an arm of a `match` with the result of the arm above, and two twins swapped.
One that lives is then graded on every test, and on more random programs. If it loses a mark
there, the visible tests have missed it. If not, it is printed, for a person to read.

Verdicts are kept in target/mutants, so a second run tries only the mutants that lived.
"""

import csv
import hashlib
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/mutants"
PROJECT = WORK / "project"
TOOL = os.environ.get("GARTER_COURSE", "cargo run -q -p garter-course --").split()
# The processor time that a pass, or a step's tests, may take.
SECONDS = 6
RANDOM_PROGRAMS = 60
TWINS = [("left", "right"), ("yes", "no"), ("then", "otherwise"), ("a", "b"), ("Int", "Bool")]


@dataclass
class Mutant:
    """One file of a pass, with one change in one hole."""

    hole: str
    file: Path
    text: str
    change: str


def run(*words: str | Path, cwd: Path = ROOT) -> str:
    return subprocess.run(words, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def depth(line: str) -> int:
    return len(line) - len(line.lstrip())


def holes_by_line(lines: list[str], holes: set[str]) -> dict[int, str]:
    """The hole that each line is in. A hole takes the rest of its block."""
    found = {}
    for start, line in enumerate(lines):
        if (mark := re.match(r" *// hole (\w+):", line)) and mark[1] in holes:
            for index in range(start + 1, len(lines)):
                if lines[index].strip() and depth(lines[index]) < depth(line):
                    break
                found[index] = mark[1]
    return found


def statements(lines: list[str], inside: dict[int, str]) -> Iterator[tuple[int, int]]:
    """The first and last line of each statement but a `let`, and of each macro in a list."""
    for first in inside:
        before, line = lines[first - 1].strip(), lines[first].strip()
        follows = before.endswith((";", "{", "}")) or before.startswith("//") or not before
        if re.match(r"\w+!\(.*\),$", line):
            yield first, first
        elif follows and re.match(r"(?!let |use |return |const )[a-z_*(]", line):
            last = first
            while last + 1 in inside and not lines[last].rstrip().endswith(";"):
                if not re.match(r" {%d}[ )}\]]" % depth(lines[first]), lines[last + 1]):
                    break
                last += 1
            if lines[last].rstrip().endswith(";"):
                yield first, last


def slips(above: str, line: str) -> Iterator[str]:
    """The line with the result of the arm above it, and with each pair of twins swapped."""
    arms = [re.fullmatch(r"( *[^ r/].*? => )(.*,\n)", it) for it in (above, line)]
    if arms[0] and arms[1]:
        yield arms[1][1] + arms[0][2]
    for one, other in TWINS if not line.lstrip().startswith("//") else []:
        words = re.split(r"(\w+)", line)
        yield "".join({one: other, other: one}.get(word, word) for word in words)


def mutants(source: Path, holes: set[str]) -> Iterator[Mutant]:
    listed = json.loads(run("cargo", "mutants", "--list", "--json", cwd=source.parent))
    for path in sorted(source.rglob("*.rs")):
        file, lines = path.relative_to(source), path.read_text().splitlines(keepends=True)
        inside = holes_by_line(lines, holes) if (PROJECT / "src" / file).exists() else {}
        for mutant in (it for it in listed if ROOT / it["file"] == path):
            start, end = mutant["span"]["start"], mutant["span"]["end"]
            first, last = start["line"] - 1, end["line"] - 1
            if first in inside:
                head = "".join(lines[:first]) + lines[first][: start["column"] - 1]
                tail = lines[last][end["column"] - 1 :] + "".join(lines[last + 1 :])
                text = head + mutant["replacement"] + tail
                yield Mutant(inside[first], file, text, mutant["name"].split(":", 1)[1])
        for first, last in statements(lines, inside):
            text = "".join(lines[:first] + lines[last + 1 :])
            yield Mutant(inside[first], file, text, f"{first + 1}: delete {lines[first].strip()}")
        for at, hole in inside.items():
            for slip in (it for it in slips(lines[at - 1], lines[at]) if it != lines[at]):
                text = "".join([*lines[:at], slip, *lines[at + 1 :]])
                yield Mutant(hole, file, text, f"{at + 1}: write {slip.strip()}")


def prepare(name: str) -> str:
    """Puts the solution in the project, where `ir` stays built. Gives the program of its tests."""
    with tempfile.TemporaryDirectory() as fresh:
        run(*TOOL, "skeleton", name, "--solution", "-o", fresh)
        for folder in ("src", "tests", "ir", "kit"):
            for path in (it for it in (PROJECT / folder).rglob("*") if it.is_file()):
                if folder == "src" or not (fresh / path.relative_to(PROJECT)).exists():
                    path.unlink()
        for path in (it for it in Path(fresh).rglob("*") if it.is_file()):
            home = PROJECT / path.relative_to(fresh)
            if not home.exists() or home.read_bytes() != path.read_bytes():
                home.parent.mkdir(parents=True, exist_ok=True)
                home.write_bytes(path.read_bytes())
    build = ("cargo", "test", "-q", "--no-run", "--test=steps", "--message-format=json")
    messages = [json.loads(line) for line in run(*build, cwd=PROJECT).splitlines()]
    return str(next(it for it in messages if it.get("profile", {}).get("test"))["executable"])


def limit() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS + 1))
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def passes(tests: str, step: str) -> bool:
    while True:
        before = sum(os.times()[2:4])
        words = [tests, step]
        ran = subprocess.run(words, cwd=PROJECT, capture_output=True, preexec_fn=limit, check=False)
        # A busy machine must not pass for a loop.
        if b"ran out of time" not in ran.stdout or sum(os.times()[2:4]) - before > 1:
            return ran.returncode == 0


def build(mutant: Mutant) -> bool:
    path = PROJECT / "src" / mutant.file
    original = path.read_text()
    path.write_text(mutant.text)
    built = subprocess.run(["cargo", "build"], cwd=PROJECT, capture_output=True, check=False)
    path.write_text(original)
    return built.returncode == 0


def measure(name: str) -> None:
    assignment = tomllib.loads((ROOT / "course/assignments" / name / "assignment.toml").read_text())
    steps = {
        f"step_{number}_": step["holes"]
        for number, step in enumerate(assignment["step"], 1)
        if "holes" in step
    }
    tests, program = prepare(name), PROJECT / "target/debug" / name
    if not all(passes(tests, step) for step in steps):
        sys.exit(f"the solution of {name} fails its own tests")
    shutil.rmtree(WORK / "living", ignore_errors=True)
    living, killed = {}, 0
    holes = {hole for holes in steps.values() for hole in holes}
    for mutant in mutants(ROOT / assignment["source"] / "src", holes):
        key = hashlib.sha256(mutant.text.encode()).hexdigest()[:16]
        dead, unbuilt, kept = (WORK / name / f"{key}.{it}" for it in ("dead", "unbuilt", "pass"))
        kept.parent.mkdir(exist_ok=True)
        if not dead.exists() and not unbuilt.exists():
            if kept.exists():
                program.unlink()
                shutil.copy(kept, program)
            elif not build(mutant):
                unbuilt.touch()
                continue
            if all(passes(tests, step) for step in steps if mutant.hole in steps[step]):
                living[key] = f"{mutant.hole}, {mutant.file}:{mutant.change}"
                (WORK / "living" / key).mkdir(parents=True)
                shutil.copy(program, kept)
                os.link(kept, WORK / "living" / key / "pass")
            else:
                dead.touch()
                kept.unlink(missing_ok=True)
        killed += dead.exists()

    missed = wrong(name) if living else set()
    for key, change in living.items():
        print(f"  {'MISSED' if key in missed else 'still right'}: {change}")
    right = len(living) - len(missed)
    print(f"{name}: {killed} of {killed + len(missed)} die; {right} still right", flush=True)


def wrong(name: str) -> set[str]:
    """The living mutants that the grader finds fault with."""
    settings = WORK / "course.toml"
    settings.write_text(f"random = {RANDOM_PROGRAMS}\nseconds = {SECONDS}\n")
    options = ("--command=./pass", "--with-format=json", "--csv=-", f"--course={settings}")
    rows = csv.DictReader(run(*TOOL, "grade", name, WORK / "living", *options).splitlines())
    return {row["submission"] for row in rows if row["score"] != row["max_score"]}


if __name__ == "__main__":
    os.environ.pop("CARGO_TARGET_DIR", None)
    os.environ["CARGO_PROFILE_DEV_DEBUG"] = "false"
    for argument in sys.argv[1:] or sys.exit(__doc__):
        measure(argument)
