"""The bytes of a file, and the arrays in them."""

import io
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._errors import InputError

MOST_BYTES = 2**31


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"is beyond the limit of {MOST_BYTES // 2**30} GiB")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def load_array(data: bytes, kinds: str) -> Array:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError) as error:
        pickled = "allow_pickle" in str(error)
        raise InputError(
            "holds pickled objects, which are never loaded" if pickled else "is a damaged .npy file"
        ) from None
    if array.dtype.kind not in kinds:
        raise InputError(f"holds values of type {array.dtype}, not {'real ' * ('c' not in kinds)}numbers")
    return array
