#!/usr/bin/env python3
"""A replacement for `peephole` that folds constants.

garterc run FILE --with-format json --with peephole='python3 examples/passes/fold.py'
"""

import json
import operator
import sys
from typing import Any

Node = dict[str, Any]

ARITHMETIC = {"Add": operator.add, "Subtract": operator.sub, "Multiply": operator.mul}
INTS = range(-(2**62), 2**62)

# In Anf no two variables share a name, so one table serves the whole program.
constants: dict[str, int] = {}


def rewrite(node: Node) -> Node:
    """Improves one node, whose children have been improved already."""
    match node:
        case {"Let": [name, {"Atom": {"Int": value}}, _place]}:
            constants[name] = value
        case {"Var": name} if name in constants:
            return {"Int": constants[name]}
        case {"Prim": [str(prim), [{"Int": left}, {"Int": right}]]} if prim in ARITHMETIC:
            value = ARITHMETIC[prim](left, right)
            # An overflow must still stop the program, in its turn and at its place.
            if value in INTS:
                return {"Atom": {"Int": value}}
    return node


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    # `json` hands over each object as it ends: inner ones first, and statements in order.
    json.dump(json.load(sys.stdin.buffer, object_hook=rewrite), sys.stdout)
