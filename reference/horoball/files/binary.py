"""The bytes of a file or of standard input, and the NumPy arrays in them."""

import io
import sys
import zipfile
import zlib
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._errors import InputError

MOST_BYTES = 2**31
STANDARD_INPUT = Path("-")
_TOO_LARGE = f"is beyond the limit of {MOST_BYTES // 2**30} GiB"


def read_bytes(path: Path) -> bytes:
    try:
        if path == STANDARD_INPUT:
            chunks = iter(partial(sys.stdin.buffer.read, 2**24), b"")
            data = b"".join(islice(chunks, MOST_BYTES // 2**24 + 1))
        elif path.stat().st_size > MOST_BYTES:
            raise InputError(_TOO_LARGE)
        else:
            data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(_TOO_LARGE)
    return data


def _load(data: bytes) -> Array:
    try:
        return np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError) as error:
        pickled = "allow_pickle" in str(error)
        raise InputError(
            "holds pickled objects, which are never loaded" if pickled else "is a damaged .npy file"
        ) from None


def load_arrays(data: bytes) -> dict[str, Array] | None:
    """The arrays of a .npz file by name, or the one of a .npy file. None means another format."""
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return {"": _load(data)}
    if data[:1] == b"\x80" and data.endswith(b".") and b"\0" in data[:12]:
        raise InputError("holds pickled objects, which are never loaded")
    try:
        with zipfile.ZipFile(io.BytesIO(data if data.startswith(b"PK") else b"")) as archive:
            members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
            if sum(member.file_size for member in members) > MOST_BYTES:
                raise InputError(f"{_TOO_LARGE}, once it is unpacked")
            return {member.filename.removesuffix(".npy"): _load(archive.read(member)) for member in members} or None
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError, EOFError):
        return None


def require_numbers(array: Array, kinds: str) -> Array:
    if array.dtype.kind not in kinds:
        raise InputError(f"holds values of type {array.dtype}, not {'real ' * ('c' not in kinds)}numbers")
    return array
