#!/usr/bin/env python3
"""Measures how quickly the prompt and the language server answer, and how the server grows.

python3 bench/tools.py target/release/garterc

It counts the processor's time, which it has from Linux's /proc, so a busy machine does no harm.
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

URI = "file:///nowhere/p.gtr"
PART = """\
type Tree{n}[a] = Leaf{n} | Node{n}(Tree{n}[a], a, Tree{n}[a]) in
def insert{n}(tree, x):
  match tree:
    case Leaf{n}: Node{n}(Leaf{n}, x, Leaf{n})
    case Node{n}(left, y, right) if x < y: Node{n}(insert{n}(left, x), y, right)
    case Node{n}(left, y, right): Node{n}(left, y, insert{n}(right, x))
  end
in
let tree{n} = foldl(insert{n}, Leaf{n}, map(lambda(k): k * {n} % 7, range(0, 9))) in
def name{n}(count): if count > {n}: show(tree{n}) ++ "!" else: "small" in
"""
ENTRIES: list[tuple[str, str, Callable[[int], str]]] = [
    ("garter", "a `let` of the one before", lambda n: f"let x{n} = {f'x{n - 1}' if n else 0} + 1"),
    ("garter", "a `def` with lists", lambda n: f"def f{n}(xs): map(lambda(x): x + {n}, xs)"),
    ("garter", "a `type`", lambda n: f"type T{n} = A{n} | B{n}(Int)"),
    (
        "nano-ml",
        "a `val` of the one before",
        lambda n: f"(val x{n} (+ {f'x{n - 1}' if n else 0} 1))",
    ),
]


class Tool:
    """A running `garterc`, with a pipe each way."""

    def __init__(self, *command: str) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.folder = Path("/proc", str(self.process.pid))

    def write(self, text: str) -> None:
        self.input.write(text.encode())
        self.input.flush()

    def milliseconds(self) -> float:
        """Its time so far, once it has gone to sleep, which is when the kernel counts."""
        threads = list(self.folder.glob("task/*"))
        while any((it / "stat").read_text().split()[2] == "R" for it in threads):
            pass
        return sum(int((it / "schedstat").read_text().split()[0]) for it in threads) / 1e6

    def megabytes(self) -> float:
        return int((self.folder / "statm").read_text().split()[1]) * resource.getpagesize() / 2**20

    def send(self, method: str, params: object, **more: int) -> dict[str, Any]:
        """Sends a message to the server, and gives the next one that comes back."""
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more})
        self.write(f"Content-Length: {len(body)}\r\n\r\n{body}")
        length = int(self.output.readline().split()[1])
        self.output.readline()
        return dict(json.loads(self.output.read(length)))

    def edit(self, line: int, old: int, new: str) -> int:
        """Replaces the first characters of a line, and gives the number of diagnostics."""
        start, end = ({"line": line, "character": column} for column in (0, old))
        change = {"range": {"start": start, "end": end}, "text": new}
        params = {"textDocument": {"uri": URI, "version": 0}, "contentChanges": [change]}
        return len(self.send("textDocument/didChange", params)["params"]["diagnostics"])

    def close(self) -> None:
        self.input.close()
        self.process.wait()


def program(lines: int) -> str:
    return "".join(PART.format(n=n) for n in range(lines // PART.count("\n"))) + "name0(1)"


def server(garterc: str, text: str) -> Tool:
    tool = Tool(garterc, "lsp")
    tool.send("initialize", {"capabilities": {}}, id=0)
    opened = tool.send("textDocument/didOpen", {"textDocument": {"uri": URI, "text": text}})
    assert opened["params"]["diagnostics"] == []
    return tool


def prompt(garterc: str) -> None:
    print("| each entry is | entries 6 to 15 | 996 to 1,005 | ratio |\n|---|---|---|---|")
    for language, name, entry in ENTRIES:
        tool, times = Tool(garterc, "repl", "--lang", language), []
        for n in range(1005):
            before = tool.milliseconds()
            tool.write(entry(n) + "\n")
            for _ in range(1 + entry(n).count("|")):
                assert b" : " in tool.output.readline()
            times.append(tool.milliseconds() - before)
        tool.close()
        early, late = statistics.median(times[5:15]), statistics.median(times[995:])
        print(f"| {name} | {early:.2f} ms | {late:.2f} ms | {late / early:.1f} |")


def edits(garterc: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "p.gtr").write_text(program(1000))
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        for _ in range(10):
            subprocess.run([garterc, "check", "p.gtr"], cwd=folder, capture_output=True, check=True)
        check = (sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before) * 100
    print(
        f"\n| an edit of 1,000 lines that leaves | median | worst | to `check`'s {check:.0f} ms |"
    )
    print("|---|---|---|---|")
    tool = server(garterc, program(1000))
    kinds = [
        ("no fault", 2, "  let k = 1 in "),
        ("a syntax error", 2, "  let k = (1 + in "),
        ("an unbound name", 2, "  let k = nowhere in "),
        ("a type error", 2, "  let k = x + true in "),
        ("a missing case", 3, "//"),
    ]
    for name, line, text in kinds:
        times = []
        for part in range(0, 1000, 100):
            before = tool.milliseconds()
            assert tool.edit(part + line, 0, text) == (name != "no fault")
            times.append(tool.milliseconds() - before)
            tool.edit(part + line, len(text), "")
        median = statistics.median(times)
        print(f"| {name} | {median:.0f} ms | {max(times):.0f} ms | {median / check:.1f} |")
    tool.close()


def growth(garterc: str) -> None:
    tool, old = server(garterc, program(50)), ""
    print("\n| edits of 50 lines, each with a new name | resident |\n|---|---|")
    for n in range(1, 10_001):
        new = [f"let new{n} = {n} in ", f"def new{n}(x): x + ", f"let _ = new{n} in "][n % 3]
        tool.edit(0, len(old), new)
        old = new
        if n in (100, 1000, 10_000):
            print(f"| {n:,} | {tool.megabytes():.1f} MB |", flush=True)
    tool.close()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for measure in (prompt, edits, growth):
        measure(str(Path(sys.argv[1]).resolve()))
