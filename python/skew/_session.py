"""Sessions."""

from __future__ import annotations

import functools
import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from . import _values
from ._errors import Error, pass_on
from ._native import Interpreter


class Session:
    """An interpreter, with its variables and its random sequence. Threads that share one take turns."""

    __module__ = "skew"

    def __init__(self, seed: int | None = None) -> None:
        """With a seed, the session draws what `skew --seed` does."""
        if seed is not None and not 0 <= operator.index(seed) < 2**64:
            raise ValueError("a seed is an integer from 0 to 2**64 - 1")
        self._interpreter = Interpreter(seed)
        self._lock = threading.RLock()

    @contextmanager
    def _turn(self) -> Iterator[Interpreter]:
        with self._lock:
            yield self._interpreter

    def run(self, code: str) -> str:
        """Runs code, and returns what it prints. If it fails or is interrupted, the variables stay as they were."""
        printed: list[str] = []

        def listen(kind: str, text: str) -> None:
            if kind == "text":
                printed.append(text)
            else:
                pass_on(kind, text)

        try:
            with self._turn() as interpreter:
                interpreter.run(code, "<input>", listen, False)
        except Error as error:
            error.output = "".join(printed)
            raise
        return "".join(printed)

    def eval(self, code: str) -> Any:
        """Runs code, and returns the value of its last statement. `print` writes to `sys.stdout` as it goes."""
        with self._turn() as interpreter:
            return _values.to_python(interpreter.eval(code), self)

    def help(self, subject: str | None = None) -> str:
        """What `:help` says about a function, a topic or a module."""
        with self._turn() as interpreter:
            return interpreter.help(subject)

    def __getitem__(self, name: str) -> Any:
        """A variable, or any function."""
        try:
            with self._turn() as interpreter:
                return _values.to_python(interpreter.get(name), self)
        except Error as error:
            raise KeyError(f"{error.message}; {error.hint}") from None

    def __setitem__(self, name: str, value: object) -> None:
        raw = _values.from_python(value, self)
        with self._turn() as interpreter:
            interpreter.set(name, raw)

    def __contains__(self, name: str) -> bool:
        try:
            with self._turn() as interpreter:
                interpreter.get(name)
        except Error:
            return False
        return True

    def __reduce__(self) -> NoReturn:
        raise TypeError("a session cannot be pickled; send its values, and set them in a new one")


@functools.cache
def shared() -> Session:
    """The home of values that come from a pickle or from Sage."""
    return Session()
