"""Builds the engine into the wheel: the jars by Maven, and a trimmed Java runtime by jlink."""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

MODULES = [
    "java.logging",
    "java.xml",
    "jdk.charsets",  # Tables in older Asian encodings.
    "jdk.crypto.ec",  # HTTPS, to install CmdStan.
    "jdk.incubator.vector",
    "jdk.unsupported",  # Parquet's decompressors.
]


class EngineBuild(BuildHookInterface[Any]):  # type: ignore[type-arg, unused-ignore]
    """Puts the engine in ``hierstack/_runtime``."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Build it in a temporary folder, or for an editable install beside the source."""
        checkout = Path(self.root).resolve().parent
        if not (checkout / "pom.xml").is_file():
            raise RuntimeError("The package needs the Java source: build it inside a checkout.")
        maven, jlink = find("mvn"), find("jlink")
        self._work = tempfile.TemporaryDirectory(prefix="hierstack-wheel")
        work = Path(self._work.name)
        runtime = work / "runtime"
        run(
            jlink,
            f"--add-modules={','.join(MODULES)}",
            "--strip-java-debug-attributes",
            "--no-header-files",
            "--no-man-pages",
            f"--output={runtime}",
        )
        run(
            maven,
            "--batch-mode",
            "--quiet",
            f"--file={checkout / 'pom.xml'}",
            f"-Dhierstack.target={work / 'maven'}",
            "compile",
            "jar:jar",
            "dependency:copy-dependencies",
            "-DincludeScope=runtime",
            f"-DoutputDirectory={runtime / 'jars'}",
        )
        for jar in (work / "maven").glob("*.jar"):
            shutil.copy(jar, runtime / "jars")
        trim_echarts(next((runtime / "jars").glob("echarts-*.jar")))
        shutil.copy(checkout / "src/build/distribution/bin/jvm.options", runtime)
        shutil.copy(checkout / "LICENSE", runtime / "legal")
        if version == "editable":
            beside_source = Path(self.root, "src", "hierstack", "_runtime")
            shutil.rmtree(beside_source, ignore_errors=True)
            shutil.copytree(runtime, beside_source)
            return
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        build_data["force_include"][str(runtime)] = "hierstack/_runtime"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Remove the temporary folder."""
        self._work.cleanup()


def trim_echarts(jar: Path) -> None:
    """Keep the one script that pages use, and the licences. The rest is a third of the wheel."""
    with zipfile.ZipFile(jar) as whole:
        wanted = ("/echarts.common.min.js", "/LICENSE", "/LICENSE-d3", "/NOTICE")
        kept = {name: whole.read(name) for name in whole.namelist() if name.endswith(wanted)}
    with zipfile.ZipFile(jar, "w", zipfile.ZIP_DEFLATED) as trimmed:
        for name, content in kept.items():
            trimmed.writestr(name, content)


def find(tool: str) -> str:
    """Return a tool's path, preferring the JDK that JAVA_HOME names."""
    home = os.environ.get("JAVA_HOME")
    path = (home and shutil.which(tool, path=os.path.join(home, "bin"))) or shutil.which(tool)
    if not path:
        raise RuntimeError(f"Cannot find {tool}. Building needs Maven and JDK 17 or later.")
    return path


def run(*command: str) -> None:
    """Run a tool, and show what it said only if it fails."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed:\n{done.stdout}{done.stderr}")
