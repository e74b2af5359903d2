"""Calls the function under audit on the engine's batches of inputs."""

import importlib.util
import math
import numbers
import struct
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

from ._errors import InvalidError, optional

Calling: TypeAlias = Literal["arrays", "scalars"]
Catch: TypeAlias = type[Exception] | tuple[type[Exception], ...]

# The code of each format, in `struct` and in NumPy.
CODES = {"binary16": "e", "binary32": "f", "binary64": "d"}


class Subject:
    """A callable as a function from the bits of inputs to the bits of results."""

    def __init__(
        self, call: Callable[..., Any], format: str, on: Calling | None, nan_on: Catch
    ) -> None:
        if not callable(call):
            raise TypeError(f"expected a callable to audit, not {type(call).__name__}")
        if on not in ("arrays", "scalars", None):
            raise InvalidError("`on` must be `arrays`, `scalars` or None")
        caught = nan_on if isinstance(nan_on, tuple) else (nan_on,)
        if not all(isinstance(it, type) and issubclass(it, Exception) for it in caught):
            raise TypeError("`nan_on` must be a class of exceptions, or a tuple of them")
        self.call, self.format, self.on, self.nan_on = call, format, on, nan_on
        self.code = CODES[format]

    def __call__(self, arity: int, inputs: bytes) -> bytes:
        if self.on is None and importlib.util.find_spec("numpy"):
            try:
                results = self.on_arrays(arity, inputs)
            except Exception:
                # Should this fail too, the traceback shows both exceptions.
                self.on = "scalars"
                return self.on_scalars(arity, inputs)
            self.on = "arrays"
            return self.array_bits(results)
        if self.on == "arrays":
            return self.array_bits(self.on_arrays(arity, inputs))
        return self.on_scalars(arity, inputs)

    def on_arrays(self, arity: int, inputs: bytes) -> Any:
        numpy = optional("numpy", "audit")
        rows = numpy.frombuffer(inputs, "<" + self.code).reshape(-1, arity)
        # The inputs are meant to overflow and to be invalid.
        with numpy.errstate(all="ignore"):
            results = numpy.asarray(self.call(*(it.astype(self.code) for it in rows.T)))
        if results.shape != (len(rows),):
            raise InvalidError(f"the callable gave the shape {results.shape} for {len(rows)} rows")
        return results

    def array_bits(self, results: Any) -> bytes:
        if results.dtype.char == self.code:
            return bytes(results.astype("<" + self.code).tobytes())
        return b"".join(map(self.bits, results.tolist()))

    def on_scalars(self, arity: int, inputs: bytes) -> bytes:
        results = []
        for row in struct.iter_unpack(f"<{arity}{self.code}", inputs):
            try:
                try:
                    result = self.call(*row)
                except self.nan_on:
                    result = math.nan
                results.append(self.bits(result))
            except Exception as error:
                error.add_note(f"argand.audit called it on ({', '.join(map(repr, row))})")
                raise
        return b"".join(results)

    def bits(self, result: Any) -> bytes:
        """Refuses to round, which would measure this rounding and not the callable's."""
        is_complex = isinstance(result, numbers.Complex) and not isinstance(result, numbers.Real)
        if is_complex or not hasattr(result, "__float__"):
            raise TypeError(f"the callable gave {type(result).__name__}, not a real number")
        try:
            bits = struct.pack("<" + self.code, float(result))
            (stored,) = struct.unpack("<" + self.code, bits)
            if stored == result or math.isnan(stored):
                return bits
        except OverflowError:
            pass
        hint = "round it in the callable, or audit in a wider format"
        problem = f"the callable gave {result!r}, which is not a value of {self.format}"
        raise InvalidError(problem, hints=[hint])
