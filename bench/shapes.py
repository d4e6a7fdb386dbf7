"""Programs of a given size, each stressing one way in which a program can be long."""

from collections.abc import Callable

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
    "members of a group": lambda n: (
        "let k = input() in def "
        + " and\n".join(
            f"f{i}(x): if x < 1: k else: if x % 2 == 0: f{(i + 1) % n}(x - 1)"
            f" else: f{(i * 7 + 3) % n}(x - 2)"
            for i in range(n)
        )
        + " in f0(k)"
    ),
    "negations": lambda n: (
        "let c0 = input() > 0 in "
        + "".join(f"let c{i} = !c{i - 1} in\n" for i in range(1, n))
        + f"let _ = if c{n - 1}: print(1) else: 0 in\n" * n
        + "0"
    ),
    "arms of a loop": lambda n: (
        "".join(f"let v{i} = input() in\n" for i in range(n))
        + "def f(i, a): if i < 1: a else: "
        + "".join(f"if i == {i + 2}: f(i - 1, a + v{i}) else:\n" for i in range(n))
        + "f(i - 1, a) in f(input(), 0)"
    ),
    "continuations": lambda n: (
        "def then(x, k): if x < 0: then(-x, k) + 1 else: k(x + 1) in\n"
        + "".join(f"then(input(), lambda(v{i}):\n" for i in range(n))
        + " + ".join(f"v{i}" for i in range(n))
        + ")" * n
    ),
    "uses of a large type": lambda n: (
        f"lambda({', '.join(f'x{i}' for i in range(n))}): lambda(y):\n"
        + f"let p = {'(y, ' * n}y{')' * n} in\n"
        + "".join(f"let b{i} = x{i} == p in\n" for i in reversed(range(n)))
        + "0"
    ),
}
