"""Arrays on a GPU, which come and go by DLPack and are computed where they are."""

import sys
from typing import Any

import numpy as np

from . import _arrays, _core
from ._operands import ARRAY, DEVICE, LIST, Dialect
from ._results import RAISE, refuse_unknown
from ._sessions import Lease
from ._types import InputError, InputTypeError

_CUDA, _CUDA_MANAGED = 2, 13
_LEGACY_STREAM = 1


def _borrow(array: Any, kind: str, p: int) -> _core.GpuRows:
    if array.__dlpack_device__()[0] not in (_CUDA, _CUDA_MANAGED):
        raise InputTypeError("the array is on a device that is not CUDA's; copy it to the host")
    try:
        capsule = array.__dlpack__(stream=_LEGACY_STREAM, max_version=(1, 0))
    except TypeError:
        capsule = array.__dlpack__(stream=_LEGACY_STREAM)
    rows = _core.borrow_from_gpu(capsule)
    if kind == "integer" and rows.axes != 1:
        raise InputError("an array of integers has shape (records,)")
    if kind != "integer" and p != 2 and rows.axes != 2:
        raise InputError("an array over Z_p has shape (records, width)")
    # The host cannot look for negative values, or for coefficients in the place of words.
    if rows.signed and (kind == "integer" or p >= 2**63 or (p == 2 and rows.width > 1)):
        raise InputTypeError("on a GPU this operand must be uint64, since int64 could be misread")
    return rows


def _in_framework_of(model: Any, result: Any) -> Any:
    """JAX and CuPy name their namespace, and PyTorch is the package of the class. Any other gets bare DLPack."""
    if hasattr(model, "__array_namespace__"):
        return model.__array_namespace__().from_dlpack(result)
    for base in type(model).__mro__:
        package = sys.modules.get(base.__module__.partition(".")[0])
        if package is not None and hasattr(package, "from_dlpack"):
            return package.from_dlpack(result)
    return result


def compute(
    name: str, lease: Lease, dialect: Dialect, kinds: list[str], operands: list[tuple[int, Any]], unknown: Any
) -> list[Any]:
    if dialect.target is not None:
        raise InputError(
            "results on a GPU cannot be written in a notation; copy them to the host for pb.format"
        )
    if unknown is not RAISE and not isinstance(unknown, bool | np.bool_):
        raise InputTypeError("for an array on a GPU, unknown must be True or False")
    rows: list[_core.Rows | _core.GpuRows] = []
    flat = dialect.p == 2
    for kind, (form, value) in zip(kinds, operands, strict=True):
        if form == DEVICE:
            if kind != "integer":
                dialect.require_every_term()
            borrowed = _borrow(value, kind, dialect.p)
            rows.append(borrowed)
            flat = flat and borrowed.axes == 1
            continue
        if kind == "integer":
            rows.append(_core.read_integers(value) if form <= LIST else _arrays.integer_rows(value))
        else:
            rows.append(dialect.read(lease.session, form, value))
        flat = flat and (form != ARRAY or value.ndim == 1)

    model = next(value for form, value in operands if form == DEVICE)
    signed = all(operand.signed for operand in rows if isinstance(operand, _core.GpuRows))
    job = _core.compute_on_gpu(
        lease.session, name, rows, flat, signed, unknown is not RAISE and bool(unknown)
    )
    results, first_unknown = lease.finish(job)
    if first_unknown is not None and unknown is RAISE:
        refuse_unknown(first_unknown)
    return [_in_framework_of(model, result) for result in results]
