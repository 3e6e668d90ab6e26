"""The engine: one child JVM for each process, started on first use and kept warm."""

from __future__ import annotations

import atexit
import contextlib
import itertools
import logging
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeVar, cast

from hierstack import _java, _protocol
from hierstack._errors import EngineError, as_warning, warn
from hierstack._progress import ProgressBar

T = TypeVar("T")

_SECONDS_TO_CLEAN_UP = 10
_MORE_MEMORY = "To give it more, set HIERSTACK_OPTS=-Xmx8g, or the like, before its first use."
_log = logging.getLogger("hierstack")


class _EngineDiedError(EngineError):
    """The process ended before it answered."""


class Engine:
    """One process. Any number of threads may call it at once.

    Its temporary files are in ``folder``, which whichever process outlives the other removes.
    """

    def __init__(self) -> None:
        self.open_fits: set[str] = set()
        self.opening = threading.Lock()
        self._released: deque[str] = deque()
        self._ids = itertools.count()
        self._waiting: dict[int, queue.SimpleQueue[dict[str, Any] | None]] = {}
        self._writing = threading.Lock()
        self._ended = False
        self._stderr = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self.folder = Path(tempfile.mkdtemp(prefix="hierstack-"))
        try:
            # In its own session, the engine does not get the Ctrl-C that cancels one call.
            self.process = subprocess.Popen(
                [*_java.command("BridgeMain", f"-Djava.io.tmpdir={self.folder}"), self.folder],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                env=_java.environment(),
                start_new_session=True,
            )
        except (OSError, EngineError) as error:
            self.folder.rmdir()
            raise EngineError(f"The engine cannot be started. {error}") from error
        self._requests = cast(IO[bytes], self.process.stdin)
        self._replies = cast(IO[bytes], self.process.stdout)
        threading.Thread(target=self._deliver, name="hierstack-replies", daemon=True).start()

    def is_running(self) -> bool:
        return not self._ended and not self._requests.closed

    def call(self, operation: str, progress: bool | None = None, /, **arguments: Any) -> Any:
        """Return an operation's result, after issuing its warnings."""
        self._free_released_fits()
        request_id = next(self._ids)
        pieces = _protocol.encode({**arguments, "id": request_id, "operation": operation})
        replies = self._waiting[request_id] = queue.SimpleQueue()
        bar = ProgressBar(progress)
        try:
            self._send(pieces)
            reply = self._final_reply(replies, bar)
        except BaseException:
            with contextlib.suppress(EngineError):
                self._send(_protocol.encode({"id": request_id, "operation": "cancel"}))
            raise
        finally:
            del self._waiting[request_id]
            bar.close()
        if reply.get("error") == "memory":
            raise MemoryError(f"{reply['message']} {_MORE_MEMORY}")
        if "error" in reply:
            message = self._without_temporary_paths(reply["message"])
            raise (ValueError if reply["error"] == "input" else EngineError)(message)
        for doubt in reply["warnings"]:
            warn(as_warning(doubt))
        return reply["result"]

    def release(self, handle: str) -> None:
        """Free a fit at the next call. The garbage collector calls this, so it takes no lock."""
        self.open_fits.discard(handle)
        self._released.append(handle)

    def stop(self) -> None:
        """End the process, which tidies up when its input ends."""
        self._requests.close()
        try:
            self.process.wait(_SECONDS_TO_CLEAN_UP)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)

    def disown(self) -> None:
        """In a forked child, close the pipes, or the engine would outlive its real parent."""
        for stream in (self._requests, self._replies, self._stderr):
            stream.close()
        self.process.returncode = 0

    def _free_released_fits(self) -> None:
        with contextlib.suppress(IndexError):
            while True:
                fit = self.folder / self._released.popleft()
                request = {"id": next(self._ids), "operation": "release", "fit": fit}
                self._send(_protocol.encode(request))
                shutil.rmtree(fit, ignore_errors=True)

    def _without_temporary_paths(self, message: str) -> str:
        fit = re.escape(f"{self.folder}{os.sep}") + "[0-9a-f]{32}"
        return re.sub(fit, "The fit", re.sub(fit + re.escape(os.sep), "", message))

    def _send(self, pieces: list[bytes | memoryview]) -> None:
        with self._writing:
            try:
                if self._ended:
                    raise BrokenPipeError
                _protocol.write(self._requests, pieces)
            except (OSError, ValueError):
                raise self._death() from None
            except BaseException:
                # Nothing can follow half a message, so the next call starts another engine.
                self._requests.close()
                raise

    def _final_reply(
        self, replies: queue.SimpleQueue[dict[str, Any] | None], bar: ProgressBar
    ) -> dict[str, Any]:
        while (reply := replies.get()) is not None:
            if "progress" in reply:
                bar.show(*reply["progress"])
            elif "note" in reply:
                _log.info("%s", reply["note"])
            else:
                return reply
        raise self._death()

    def _deliver(self) -> None:
        reader = _protocol.Reader(self._replies)
        try:
            with contextlib.suppress(EOFError):
                while True:
                    reply = reader.read()
                    if replies := self._waiting.get(reply["id"]):
                        replies.put(reply)
        finally:
            self._ended = True
            self._replies.close()
            self.stop()
            for replies in list(self._waiting.values()):
                replies.put(None)

    def _death(self) -> _EngineDiedError:
        self.stop()
        self._stderr.seek(0)
        said = self._stderr.read().decode(errors="replace")[-2000:].strip()
        advice = f"\n{_MORE_MEMORY}" if "OutOfMemoryError" in said else ""
        return _EngineDiedError(
            f"The engine ended with status {self.process.returncode}. {said}{advice}"
        )

    def __del__(self) -> None:
        self._stderr.close()


_engine: Engine | None = None
_starting = threading.Lock()


def current() -> Engine:
    """Return this process's engine, starting one if none is running."""
    global _engine
    with _starting:
        if _engine is None or not _engine.is_running():
            _engine = Engine()
        return _engine


def run(work: Callable[[Engine], T]) -> T:
    """Do some work with the engine, and once more with a new one if it dies."""
    try:
        return work(current())
    except _EngineDiedError as death:
        _log.info("%s Starting another.", death)
    return work(current())


def call(operation: str, progress: bool | None = None, /, **arguments: Any) -> Any:
    """Run an operation that needs no open fit."""
    return run(lambda engine: engine.call(operation, progress, **arguments))


def release(handle: str) -> None:
    """Free a fit that nothing refers to any more."""
    if _engine is not None:
        _engine.release(handle)


@atexit.register
def shutdown() -> None:
    """Stop the engine, to free its memory. Fits stay usable: the next call starts another."""
    if _engine is not None:
        _engine.stop()


def _after_fork() -> None:
    global _engine
    if _engine is not None:
        _engine.disown()
    _engine = None
    _starting.release()


if hasattr(os, "register_at_fork"):
    # A fork waits while an engine starts, so that the child knows all the pipes that it must close.
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork
    )
