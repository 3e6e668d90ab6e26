"""The life of the child JVM."""

import gc
import io
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from support import QUICK, simulated

import hierstack
from hierstack import _engine, _protocol

ENDLESS = {"by": "cells(region)", "engine": "jvm", "draws": 200_000, "adapt_delta": 0.99}


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def is_idle(process):
    return process.cpu_percent(interval=0.5) < 5


def test_threads_get_their_own_answers(fit, new):
    expected = fit.blend(new)["mean"]
    with ThreadPoolExecutor(8) as pool:
        means = pool.map(lambda row: fit.blend(new.iloc[[row % 20]])["mean"].item(), range(100))
    assert list(means) == pytest.approx(list(expected) * 5, abs=1e-6)


def test_the_engine_listens_on_no_socket(fit, new):
    fit.blend(new)
    assert psutil.Process(_engine.current().process.pid).net_connections("inet") == []


def test_an_interrupt_cancels_the_work_and_clears_the_bar(fit, new, monkeypatch):
    class Terminal(io.StringIO):
        def flush(self):
            if self.getvalue().endswith("%"):
                signal.raise_signal(signal.SIGINT)

    engine = _engine.current()
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt):
        hierstack.fit(simulated(5000), "y", progress=True, **ENDLESS)
    assert terminal.getvalue().endswith(" \r")
    process = psutil.Process(engine.process.pid)
    wait_until(lambda: is_idle(process))
    assert len(fit.blend(new)) == len(new)
    assert _engine.current() is engine


def test_a_fit_that_is_dropped_is_freed(fit, new):
    fit.blend(new)
    copy = pickle.loads(pickle.dumps(fit))
    copy.blend(new)
    folder = _engine.current().folder / copy._handle
    assert folder.exists()
    del copy
    gc.collect()
    fit.blend(new)
    assert not folder.exists()


def test_another_protocol_is_refused(monkeypatch):
    monkeypatch.setattr(_protocol, "VERSION", 0)
    with pytest.raises(hierstack.EngineError, match="speaks protocol 1"):
        hierstack.fit(simulated(), "y", **QUICK)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_has_its_own_engine(fit, new):
    expected, engine = fit.blend(new), _engine.current()

    def child():
        assert fit.blend(new).equals(expected)
        assert _engine.current().process.pid != engine.process.pid

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join(120)
    assert process.exitcode == 0
    assert fit.blend(new).equals(expected)
    assert _engine.current() is engine


def test_a_killed_engine_is_replaced_and_its_fits_reloaded(fit, new):
    expected, engine = fit.blend(new), _engine.current()
    engine.process.kill()
    assert fit.blend(new).equals(expected)
    assert _engine.current() is not engine
    wait_until(lambda: not engine.folder.exists())


def test_an_engine_that_cannot_start_says_why(monkeypatch):
    monkeypatch.setattr(_engine, "_engine", None)
    monkeypatch.setenv("HIERSTACK_OPTS", "-Xmxlots")
    with pytest.raises(hierstack.EngineError, match="Invalid maximum heap size"):
        hierstack.fit(simulated(), "y", **QUICK)


def test_what_java_itself_prints_is_passed_over(monkeypatch):
    monkeypatch.setattr(_engine, "_engine", None)
    monkeypatch.setenv("HIERSTACK_OPTS", "--show-version")
    assert hierstack.loo({"a": [-1.0, -2.0]}).lpd_a.tolist() == [-1, -2]
    hierstack.shutdown()


def test_a_busy_engine_ends_with_its_killed_parent_though_a_fork_lives_on():
    program = f"""
import os, sys, hierstack, support
engine = hierstack._engine.current()
if not os.fork():
    sys.stdin.read()
    os._exit(0)
print(engine.process.pid, engine.folder, flush=True)
sys.stderr = sys.stdout
hierstack.fit(support.simulated(5000), "y", progress=True, **{ENDLESS})
"""
    with subprocess.Popen(
        [sys.executable, "-c", program],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as parent:
        pid, folder = parent.stdout.readline().strip().split(" ", 1)
        engine = psutil.Process(int(pid))
        assert parent.stdout.read(1), "The progress bar shows that the engine is busy."
        parent.kill()
        wait_until(lambda: has_ended(engine))
        assert not Path(folder).exists()
