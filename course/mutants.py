"""Measures how many wrong ways to fill a hole die on the visible tests of that hole's steps.

usage: python3 course/mutants.py ASSIGNMENT...      (needs Unix, Python 3.11 and cargo-mutants)

The mutants are those that cargo-mutants lists inside the holes and their helper functions, and
three more kinds of slip: a statement left out, an arm of a `match` with the result of the arm
above, and two twins swapped. All are built into one program, and a variable picks the one to run.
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
from itertools import groupby
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/mutants"
PROJECT = WORK / "project"
TOOL = os.environ.get("GARTER_COURSE", "cargo run -q -p garter-course --").split()
# The processor time that a pass, or a step's tests, may take.
SECONDS = 3
RANDOM_PROGRAMS = 30
TWINS = [("left", "right"), ("yes", "no"), ("then", "otherwise"), ("a", "b"), ("Int", "Bool")]
PICKER = """
fn mutant() -> usize {
    static IT: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *IT.get_or_init(|| std::env::var("MUTANT").map_or(0, |it| it.parse().unwrap()))
}
"""


@dataclass(frozen=True)
class Region:
    """Some lines that end a block: a hole, or the body of a helper of these holes."""

    file: Path
    lines: range
    holes: frozenset[str]


@dataclass(frozen=True)
class Mutant:
    """The code of a region, with one change."""

    region: Region
    code: str
    change: str

    def key(self) -> str:
        return hashlib.sha256(f"{self.region.file} {self.code}".encode()).hexdigest()[:16]


def run(*words: str | Path, cwd: Path = ROOT) -> str:
    return subprocess.run(words, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def depth(line: str) -> int:
    return len(line) - len(line.lstrip())


def rest_of_block(lines: list[str], start: int) -> range:
    outside = (at for at in range(start, len(lines)) if lines[at].strip())
    return range(start, next(at for at in outside if depth(lines[at]) < depth(lines[start])))


def regions(file: Path, lines: list[str], holes: set[str]) -> Iterator[Region]:
    for start, line in enumerate(lines):
        if (mark := re.match(r" *// hole (\w+):", line)) and mark[1] in holes:
            yield Region(file, rest_of_block(lines, start + 1), frozenset([mark[1]]))
        elif mark := re.match(r" *// only for (.*)", line):
            helped, at, in_heading = frozenset(mark[1].split(", ")) & holes, start + 1, False
            last_line = " " * depth(line) + r"(?! |//).*[;}]$"
            while helped and not re.match(last_line, lines[at - 1]):
                in_heading |= bool(re.match(r" *(pub\S* )?fn ", lines[at]))
                at += 1
                if in_heading and lines[at - 1].endswith("{\n"):
                    body = rest_of_block(lines, at)
                    yield Region(file, body, helped)
                    at, in_heading = body.stop, False


def statements(lines: list[str], inside: range) -> Iterator[range]:
    """The lines of each statement but a `let`, and of each macro in a list."""
    for first in inside:
        before, line = lines[first - 1].strip(), lines[first].strip()
        follows = before.endswith((";", "{", "}")) or before.startswith("//") or not before
        if re.match(r"\w+!\(.*\),$", line):
            yield range(first, first + 1)
        elif follows and re.match(r"(?!let |use |return |const )[a-z_*(]", line):
            last = first
            while last + 1 in inside and not lines[last].rstrip().endswith(";"):
                if not re.match(" " * depth(lines[first]) + r"[ )}\]]", lines[last + 1]):
                    break
                last += 1
            if lines[last].rstrip().endswith(";"):
                yield range(first, last + 1)


def slips(above: str, line: str) -> Iterator[str]:
    """The line with the result of the arm above it, and with each pair of twins swapped."""
    arms = [re.fullmatch(r"( *[^ r/].*? => )(.*,\n)", it) for it in (above, line)]
    if arms[0] and arms[1]:
        yield arms[1][1] + arms[0][2]
    for one, other in TWINS if not line.lstrip().startswith("//") else []:
        words = re.split(r"(\w+)", line)
        yield "".join({one: other, other: one}.get(word, word) for word in words)


def changes(lines: list[str], inside: range, listed: list[Any]) -> Iterator[tuple[range, str, str]]:
    """Which lines to replace, by what, and the words for that."""
    for mutant in listed:
        start, end = mutant["span"]["start"], mutant["span"]["end"]
        first, last = start["line"] - 1, end["line"] - 1
        if first in inside and last in inside:
            head, tail = lines[first][: start["column"] - 1], lines[last][end["column"] - 1 :]
            words = mutant["name"].split(":", 1)[1]
            yield range(first, last + 1), head + mutant["replacement"] + tail, words
    for gone in statements(lines, inside):
        yield gone, "", f"{gone.start + 1}: delete {lines[gone.start].strip()}"
    for at in inside:
        for slip in slips(lines[at - 1], lines[at]):
            yield range(at, at + 1), slip, f"{at + 1}: write {slip.strip()}"


def balance(code: str) -> list[int]:
    code = re.sub(r'"(\\.|[^"])*"', "", code)
    return [code.count(opener) - code.count(closer) for opener, closer in ("()", "[]", "{}")]


def mutants(source: Path, holes: set[str]) -> Iterator[Mutant]:
    listed = json.loads(run("cargo", "mutants", "--list", "--json", cwd=source))
    for path in sorted(source.rglob("*.rs")):
        file, lines = path.relative_to(source), path.read_text().splitlines(keepends=True)
        here = [mutant for mutant in listed if ROOT / mutant["file"] == path]
        for region in regions(file, lines, holes) if (PROJECT / "src" / file).exists() else []:
            start, stop = region.lines.start, region.lines.stop
            seen = {right := "".join(lines[start:stop])}
            for old, new, words in changes(lines, region.lines, here):
                code = "".join([*lines[start : old.start], new, *lines[old.stop : stop]])
                # One with a bracket too few would keep all the others from being read.
                if code not in seen and balance(code) == balance(right):
                    seen.add(code)
                    yield Mutant(region, code, words)


def prepare(name: str) -> None:
    """Puts the solution in the project, where `ir` stays built."""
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
    with (PROJECT / "src/lib.rs").open("a") as library:
        library.write(PICKER)


def build_tests() -> str:
    """Gives the program of the tests. Some call the pass's functions, so it has the mutants too."""
    build = ("cargo", "test", "-q", "--no-run", "--test=steps", "--message-format=json")
    messages = [json.loads(line) for line in run(*build, cwd=PROJECT).splitlines()]
    return str(next(it for it in messages if it.get("profile", {}).get("test"))["executable"])


def weave(source: Path, file: Path, numbered: dict[int, Mutant]) -> list[int]:
    """Writes a file with each region as a `match` on the mutant. Gives each line's, or 0."""
    lines, done = (source / file).read_text().splitlines(keepends=True), 0
    pieces: list[tuple[int, str]] = []
    for region, group in groupby(numbered.items(), lambda it: it[1].region):
        if region.file == file:
            arms = [(number, f"{number} => {{\n{it.code}}}\n") for number, it in group]
            # The right code comes first, so that it settles the types.
            heading = f"m_ if !({arms[0][0]}..={arms[-1][0]}).contains(&m_) => {{\n"
            right = "".join(lines[region.lines.start : region.lines.stop])
            before = "".join(lines[done : region.lines.start])
            opening = f"{before}match crate::mutant() {{\n{heading}{right}}}\n"
            pieces += [(0, opening), *arms, (0, "_ => unreachable!(),\n}\n")]
            done = region.lines.stop
    pieces.append((0, "".join(lines[done:])))
    (PROJECT / "src" / file).write_text("".join(text for _, text in pieces))
    return [number for number, text in pieces for _ in range(text.count("\n"))]


def build(source: Path, numbered: dict[int, Mutant]) -> None:
    """Builds the pass with all the mutants in it, and drops those that do not compile."""
    files = {it.region.file for it in numbered.values()}
    while True:
        owners = {f"src/{file}": weave(source, file, numbered) for file in files}
        words = ["cargo", "build", "--message-format=short"]
        built = subprocess.run(words, cwd=PROJECT, capture_output=True, text=True, check=False)
        if built.returncode == 0:
            return
        errors = re.findall(r"^(\S+):(\d+):\d+: error", built.stderr, re.MULTILINE)
        faulty = {owners[file][int(line) - 1] for file, line in errors if file in owners} - {0}
        for number in faulty or sys.exit(built.stderr):
            del numbered[number]


def limit() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS + 1))
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def passes(tests: str, step: str, mutant: int) -> bool:
    os.environ["MUTANT"] = str(mutant)
    while True:
        before = sum(os.times()[2:4])
        words = [tests, step]
        ran = subprocess.run(words, cwd=PROJECT, capture_output=True, preexec_fn=limit, check=False)
        # A busy machine must not pass for a loop.
        if b"ran out of time" not in ran.stdout or sum(os.times()[2:4]) - before > 1:
            return ran.returncode == 0


def measure(name: str) -> None:
    assignment = tomllib.loads((ROOT / "course/assignments" / name / "assignment.toml").read_text())
    steps = {
        f"step_{number}_": set(step["holes"])
        for number, step in enumerate(assignment["step"], 1)
        if "holes" in step
    }
    source = ROOT / assignment["source"] / assignment.get("modules", "src")
    prepare(name)
    numbered = dict(enumerate(mutants(source, set().union(*steps.values())), 1))
    build(source, numbered)
    tests = build_tests()
    if not all(passes(tests, step, 0) for step in steps):
        sys.exit(f"the solution of {name} fails its own tests")

    record = WORK / f"{name}.json"
    verdicts: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    for number, mutant in numbered.items():
        own = (step for step in steps if steps[step] & mutant.region.holes)
        if verdicts.get(mutant.key()) != "dead" and not all(
            passes(tests, it, number) for it in own
        ):
            verdicts[mutant.key()] = "dead"
            record.write_text(json.dumps(verdicts))
    living = {number: it.key() for number, it in numbered.items() if it.key() not in verdicts}
    record.write_text(json.dumps(verdicts | (graded(name, living) if living else {})))
    report(name, list(numbered.values()), json.loads(record.read_text()))


def graded(name: str, living: dict[int, str]) -> dict[str, str]:
    """Whether the grader finds fault with each living mutant."""
    shutil.rmtree(WORK / "living", ignore_errors=True)
    for number, key in living.items():
        (WORK / "living" / key).mkdir(parents=True)
        (WORK / "living" / key / "number").write_text(f"{number}\n")
    settings = WORK / "course.toml"
    settings.write_text(f"random = {RANDOM_PROGRAMS}\nseconds = {SECONDS}\n")
    command = f"read MUTANT <number; export MUTANT; exec '{PROJECT}/target/debug/{name}'"
    options = ("--with-format=json", "--csv=-", "--no-wall", f"--course={settings}")
    table = run(*TOOL, "grade", name, WORK / "living", "--command", command, *options)
    return {
        row["submission"]: "still right" if row["score"] == row["max_score"] else "MISSED"
        for row in csv.DictReader(table.splitlines())
    }


def report(name: str, built: list[Mutant], verdicts: dict[str, str]) -> None:
    found = [verdicts[mutant.key()] for mutant in built]
    for mutant, verdict in zip(built, found, strict=True):
        if verdict != "dead":
            print(f"  {verdict}: {mutant.region.file}:{mutant.change}")
    dead, right = found.count("dead"), found.count("still right")
    print(f"{name}: {dead} of {len(found) - right} die; {right} still right", flush=True)


if __name__ == "__main__":
    os.environ.pop("CARGO_TARGET_DIR", None)
    os.environ |= {"CARGO_PROFILE_DEV_DEBUG": "false", "RUST_BACKTRACE": "0"}
    for argument in sys.argv[1:] or sys.exit(__doc__):
        measure(argument)
