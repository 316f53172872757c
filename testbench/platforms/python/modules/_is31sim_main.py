"""Runs a CircuitPython or MicroPython script as a client of `is31sim python`."""

from __future__ import annotations

import __future__
import ast
import builtins
import collections
import importlib
import importlib.abc
import importlib.machinery
import os
import random
import signal
import sys
import traceback
from collections.abc import Sequence
from types import CodeType, ModuleType

import _is31sim_i2c
import _is31sim_pins
import _is31sim_time
import micropython
from _is31sim_link import FOREVER, is_users, link

# MicroPython's other names for standard modules: utime, ustruct and so on.
_ALIASED = "array asyncio binascii collections errno io json machine os random re struct sys time"
_IDLE = "_is31sim_idle"


class _EmptyLoops(ast.NodeTransformer):
    """Time has to pass in `while True: pass`, as in any loop that waits for an interrupt."""

    def visit_While(self, node: ast.While) -> ast.AST:
        self.generic_visit(node)
        asks_nothing = not any(isinstance(each, ast.Call) for each in ast.walk(node.test))
        is_empty = all(
            isinstance(each, (ast.Pass, ast.Continue))
            or (isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant))
            for each in node.body
        )
        if is_empty and asks_nothing:
            is_endless = ast.Constant(isinstance(node.test, ast.Constant))
            call = ast.Expr(ast.Call(ast.Name(_IDLE, ast.Load()), [is_endless], []))
            node.body = [ast.fix_missing_locations(ast.copy_location(call, node))]
        return node


def _compile(path: str) -> CodeType:
    """A board ignores annotations, so libraries annotate with names that they never import."""
    with open(path, encoding="utf-8-sig", errors="replace") as source:
        tree = _EmptyLoops().visit(ast.parse(source.read(), path))
    code: CodeType = compile(tree, path, "exec", __future__.annotations.compiler_flag)
    return code


class _Loader(importlib.machinery.SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType | None:
        return _compile(self.path) if is_users(self.path) else super().get_code(fullname)

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if module.__name__ == "asyncio":
            vars(module).setdefault("sleep_ms", lambda amount: module.sleep(amount / 1000))


class _Finder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if fullname[0] == "u" and fullname[1:] in _ALIASED.split():
            return importlib.machinery.ModuleSpec(fullname, self)
        spec = importlib.machinery.PathFinder.find_spec(fullname, path)
        if spec and spec.origin and spec.origin.endswith(".py"):
            spec.loader = _Loader(fullname, spec.origin)
        for folder in [] if spec else path or sys.path:
            compiled = os.path.join(folder, fullname.rpartition(".")[2] + ".mpy")
            if os.path.exists(compiled):
                raise ImportError(f"{compiled} is compiled; give its .py source with --lib")
        return spec

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(module.__name__[1:])


def _report(error: BaseException) -> None:
    summary = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in summary.stack if is_users(frame.filename)]
    summary.stack = traceback.StackSummary.from_list(frames)
    sys.stderr.write("".join(summary.format()))
    what = f"{type(error).__name__}: {error}"
    if isinstance(error, ModuleNotFoundError):
        what += " (--lib DIR adds a library)"
    link.name_site([(frame.filename, frame.lineno or 0) for frame in reversed(frames)])
    link.ask(f"crash {link.now} {' '.join(what.split())[:500]}")


def _run(script: str, libraries: list[str]) -> int:
    folder = os.path.dirname(os.path.abspath(script))
    sys.path[1:1] = [os.path.abspath(each) for each in (folder, folder + "/lib", *libraries)]
    sys.meta_path.insert(sys.meta_path.index(importlib.machinery.PathFinder), _Finder())
    sys.argv = [script]
    module = sys.modules["__main__"] = ModuleType("__main__")
    module.__file__ = script
    try:
        exec(_compile(script), vars(module))
        while link.interrupts:  # as at MicroPython's prompt, handlers go on
            link.wait(FOREVER, until_event=True)
    except SystemExit as wish:
        if wish.code is not None and not isinstance(wish.code, int):
            print(wish.code, file=sys.stderr)
        return wish.code if isinstance(wish.code, int) else int(wish.code is not None)
    except Exception as error:
        _report(error)
    return 0


def main() -> None:
    options: dict[str, list[str]] = collections.defaultdict(list)
    for word in sys.argv[1:]:
        name, _, value = word.partition("=")
        options[name].append(value)
    _is31sim_i2c.buses += [_is31sim_i2c.Bus(*map(int, bus.split(","))) for bus in options["--bus"]]
    _is31sim_pins.wired_names += options["--pin"]
    _is31sim_time.install()
    vars(builtins).update({"const": micropython.const, "micropython": micropython})
    vars(builtins)[_IDLE] = lambda is_endless: link.wait(FOREVER) if is_endless else link.poll()
    random.seed(0)  # goldens and sweeps need each run to be the same
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    link.ask("hello 1 resets")
    status = _run(options["--script"][0], options["--lib"])
    if status == 0 and options["--stay"]:
        link.wait(FOREVER)
    link.ask(f"sync {link.now}")
    link.leave(status)


if __name__ == "__main__":
    _self = sys.modules[__name__]  # the script takes this module's name
    main()
