"""Messages to and from the engine. The Javadoc of ``io.hierstack.bridge.Bridge`` defines them."""

from __future__ import annotations

import json
import os
import struct
from collections.abc import Iterable, Mapping
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

VERSION = 1
_LENGTH = struct.Struct(">i")
_LARGEST_PART = 2**31 - 16
_SMALL_MESSAGE = 2**16


def encode(request: Mapping[str, Any]) -> list[bytes | memoryview]:
    """Return a request as pieces to write. Each array becomes a part of its own."""
    parts: list[bytes | memoryview] = []

    def substitute(value: object) -> object:
        if not isinstance(value, np.ndarray):
            return str(value)
        parts.append(np.ascontiguousarray(value, "<f8").reshape(-1).view(np.uint8).data)
        if len(parts[-1]) > _LARGEST_PART:
            raise ValueError("An array of over 2 GB cannot be passed. Thin it, or pass a file.")
        return {"part": len(parts)}

    head = json.dumps({"protocol": VERSION, **given(request)}, default=substitute)
    pieces: list[bytes | memoryview] = [_LENGTH.pack(1 + len(parts))]
    for part in [head.encode(), *parts]:
        pieces += [_LENGTH.pack(len(part)), part]
    return [b"".join(pieces)] if sum(map(len, pieces)) < _SMALL_MESSAGE else pieces


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out None and False: the engine only asks whether an argument is there."""
    return {k: value for k, value in arguments.items() if value is not None and value is not False}


def write(stream: IO[bytes], pieces: Iterable[bytes | memoryview]) -> None:
    """Write to an unbuffered stream, which may take less than it is given."""
    for piece in pieces:
        rest = memoryview(piece)
        while rest:
            rest = rest[stream.write(rest) :]


class Reader:
    """Reads messages from a pipe.

    It has its own buffer, because a fork copies the lock of Python's buffered reader while the
    reading thread holds it, and the child could then never close the pipe.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._buffer = bytearray()

    def read(self) -> dict[str, Any]:
        """Return the next message, with bytes in place of its parts, or raise EOFError."""
        # A message starts with a zero byte. Anything else is text that a flag of Java's printed.
        while self._take(1) != b"\0":
            pass
        count = int.from_bytes(self._take(_LENGTH.size - 1), "big")
        parts = [self._take(self._length()) for _ in range(count)]

        def substitute(found: dict[str, Any]) -> object:
            is_part = len(found) == 1 and type(found.get("part")) is int
            return parts[found["part"]] if is_part else found

        message: dict[str, Any] = json.loads(parts[0], object_hook=substitute)
        return message

    def _length(self) -> int:
        return int(_LENGTH.unpack(self._take(_LENGTH.size))[0])

    def _take(self, count: int) -> bytearray:
        while len(self._buffer) < count:
            more = os.read(self._stream.fileno(), _SMALL_MESSAGE)
            if not more:
                raise EOFError
            self._buffer += more
        taken = self._buffer[:count]
        del self._buffer[:count]
        return taken


def doubles(part: bytearray) -> NDArray[np.float64]:
    """Return a part that holds numbers as an array."""
    return np.frombuffer(part, "<f8")
