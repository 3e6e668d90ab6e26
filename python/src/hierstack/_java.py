"""How to start the Java side, for the engine and for the ``hierstack`` command."""

from __future__ import annotations

import locale
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from hierstack._errors import EngineError

_RUNTIME = Path(__file__).parent / "_runtime"
_SOURCES_OF_FLAGS = ("HIERSTACK_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")


def command(main_class: str, *flags: str) -> list[str]:
    """Return the command that runs a class, on the wheel's runtime or on a checkout's build."""
    if _RUNTIME.is_dir():
        java, classpath = str(_RUNTIME / "bin" / "java"), str(_RUNTIME / "jars" / "*")
        options = _RUNTIME / "jvm.options"
    elif classpath := os.environ.get("HIERSTACK_CLASSPATH", ""):
        home = os.environ.get("JAVA_HOME")
        java = os.path.join(home, "bin", "java") if home else "java"
        options = _RUNTIME.parents[3] / "src/build/distribution/bin/jvm.options"
    else:
        raise EngineError(
            "This copy of hierstack has no engine. Install the package with pip,"
            " or set HIERSTACK_CLASSPATH to the library's class path."
        )
    # Java refuses to start with two collectors, so the user's choice replaces ours.
    chosen = " ".join(os.environ.get(name, "") for name in _SOURCES_OF_FLAGS)
    collector = [] if re.search(r"-XX:\+Use\w+GC\b", chosen) else ["-XX:+UseSerialGC"]
    own = shlex.split(os.environ.get("HIERSTACK_OPTS", ""))
    main = f"io.hierstack.cli.{main_class}"
    return [java, f"@{options}", *collector, *flags, *own, "-cp", classpath, main]


def environment() -> dict[str, str]:
    """Return our environment, but never in an ASCII locale, where Java cannot name other files."""
    is_ascii = locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX") and os.name == "posix"
    return {**os.environ, **({"LC_ALL": "C.UTF-8"} if is_ascii else {})}


def main() -> None:
    """Run the command line."""
    arguments = command("Main") + sys.argv[1:]
    if os.name == "posix":
        os.execvpe(arguments[0], arguments, environment())
    sys.exit(subprocess.call(arguments))
