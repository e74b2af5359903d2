"""`arctan2` on NumPy arrays."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._errors import InvalidError, optional
from ._native import atan2_into
from ._rounding import Rounding

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# Elements that are gathered at once from arrays that the kernel cannot use as they lie.
_BUFFER = 1 << 14
# Not `contig`: with it, older versions of NumPy give garbage for a broadcast operand that is cast.
_LAYOUT = ["aligned", "nbo", "overlap_assume_elementwise"]


def _check_integers(numpy: Any, values: Iterable[Any], name: str) -> None:
    integers = (int(it) for it in values if isinstance(it, int | numpy.integer))
    if any(abs(it) > sys.float_info.max or float(it) != it for it in integers):
        raise InvalidError(
            f"`{name}` has an integer that float64 does not hold",
            hints=["`argand.atan2(y, x, into=float)` takes any real numbers exactly"],
        )


def exact_array(numpy: Any, given: Any, name: str) -> Any:
    """An array of real numbers that are all values of float64."""
    if "numpy.ma" in sys.modules and isinstance(given, numpy.ma.MaskedArray):
        raise TypeError(f"`{name}` is masked, and the mask would be lost; use `.filled(nan)`")
    array = numpy.asarray(given)
    is_plain = array.dtype == object and not isinstance(given, numpy.ndarray)
    if is_plain and all(isinstance(it, int | float) for it in array.flat):
        # NumPy has no type for an integer past 64 bits, though float64 may hold it.
        _check_integers(numpy, array.flat, name)
        return array.astype(float)
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in "biuf" or size > 8:
        raise TypeError(
            f"`{name}` is of type {array.dtype}, which float64 does not hold; "
            "`argand.atan2(y, x, into=float)` takes any real numbers exactly"
        )
    # NumPy itself rounds the integers of a list that also holds a float.
    if size == 8 and (kind != "f" or not isinstance(given, numpy.ndarray | float)):
        is_large = (array >= 2**53) | (array <= -(2**53)) if kind != "u" else array >= 2**53
        if is_large.any():
            _check_integers(numpy, numpy.asarray(given, dtype=object)[is_large], name)
    return array


def _operands(numpy: Any, y: Any, x: Any, out: Any) -> tuple[Any, Any, Any]:
    """The inputs, and the type that holds both and the result."""
    arrays = [exact_array(numpy, y, "y"), exact_array(numpy, x, "x")]
    types = [array.dtype for array in arrays]
    is_typed = [type(it) not in (int, float) for it in (y, x)]
    if any(is_typed) or out is not None:
        # As in NumPy, a Python number takes the type of the rest; but here only if it is unchanged.
        for place in (0, 1):
            if not is_typed[place]:
                with numpy.errstate(all="ignore"):
                    narrow = arrays[place].astype(numpy.float32)
                if float(narrow) == arrays[place].item() or narrow != narrow:
                    arrays[place], types[place] = narrow, narrow.dtype
    dtype = numpy.result_type(numpy.float32, *types)
    if out is not None:
        if not isinstance(out, numpy.ndarray) or out.dtype.char not in "fd":
            raise TypeError("`out` must be an array of float32 or float64")
        if out.dtype.itemsize < dtype.itemsize:
            raise TypeError("a float32 `out` needs inputs that float32 holds")
        dtype = out.dtype
    return arrays[0], arrays[1], numpy.dtype(dtype.char)


def _are_alike(numpy: Any, y: Any, x: Any, out: Any) -> bool:
    """Whether the kernel can take the arguments whole. NumPy's iterator would find the same, but
    on cold caches it adds several percent to a million elements."""
    for it in (y, x) if out is None else (y, x, out):
        if type(it) is not numpy.ndarray or it.dtype is not y.dtype or it.shape != y.shape:
            return False
        if not (it.flags.c_contiguous and it.flags.aligned):
            return False
    if not (y.ndim and y.dtype.char in "fd" and y.dtype.isnative):
        return False
    overlaps = numpy.may_share_memory
    return out is None or (out.flags.writeable and not overlaps(out, y) and not overlaps(out, x))


def _fill(numpy: Any, out: Any, ys: Any, xs: Any, round: str) -> None:
    """For arrays of one type and shape: contiguous ones, or one-dimensional with any strides."""
    if out.flags.contiguous and ys.flags.contiguous and xs.flags.contiguous:
        atan2_into(out, ys, xs, round)
        return
    for start in range(0, len(out), _BUFFER):
        part = slice(start, start + _BUFFER)
        angles = out[part] if out.flags.contiguous else numpy.empty_like(out[part])
        some_ys, some_xs = (numpy.ascontiguousarray(it[part]) for it in (ys, xs))
        atan2_into(angles, some_ys, some_xs, round)
        if not out.flags.contiguous:
            out[part] = angles


def arctan2(
    y: ArrayLike,
    x: ArrayLike,
    /,
    out: NDArray[Any] | None = None,
    *,
    round: Rounding = "nearest-even",
) -> NDArray[Any]:
    """The angles of the points (x, y), each the exact value rounded once.

    It broadcasts as `numpy.arctan2` does, and follows C for signed zeros, infinities and NaN.
    Contiguous arrays of the result's type are not copied. Inputs are never rounded: the result is
    float32 if both inputs are of types that float32 holds, and otherwise float64. A Python number
    counts as float32 beside such an array if its value is one.

    Args:
        y: The ordinates.
        x: The abscissas.
        out: Where to put the result, whose type it then sets. It may overlap the inputs.
        round: The rounding mode.

    Returns:
        `out`, or else a new array, or a NumPy scalar if neither input has a dimension.

    >>> arctan2([1.0, -0.0], -1.0)
    array([ 2.35619449, -3.14159265])
    """
    numpy = optional("numpy", "arctan2")
    if _are_alike(numpy, y, x, out):
        whole: NDArray[Any] = numpy.empty_like(y) if out is None else out
        _fill(numpy, whole, y, x, round)
        return whole
    ys, xs, dtype = _operands(numpy, y, x, out)
    with numpy.nditer(
        [ys, xs, out],
        flags=["external_loop", "buffered", "grow_inner", "zerosize_ok", "copy_if_overlap"],
        op_flags=[
            ["readonly", *_LAYOUT],
            ["readonly", *_LAYOUT],
            ["writeonly", "allocate", "no_broadcast", "no_subtype", *_LAYOUT],
        ],
        op_dtypes=[dtype] * 3,
        casting="safe",
        buffersize=_BUFFER,
    ) as pieces:
        for some_ys, some_xs, angles in pieces:
            _fill(numpy, angles, some_ys, some_xs, round)
        result: NDArray[Any] = pieces.operands[2]
        if not pieces.itersize:
            atan2_into(b"", b"", b"", round)  # A wrong mode is an error even with no elements.
    return out if out is not None else result if result.ndim else result[()]
