#!/usr/bin/env python3
"""Scores what `blend` predicts for the test rows, beside the peers. Run it from the project's root.

The arguments after -- go to `fit`, with `--outcome y` and the task's `--group` and `--family`. A
figure is the percentage by which a loss is below that of the greedy ensemble, so higher is better.
`off by` is the test loss less the one that the fit's leaderboard claimed, in standard errors.
"""

import json
import math
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent.parent))
from gating.score import difference, parse, parser_of, read, run, write

LEVELS = [i / 20 for i in range(1, 20)]
PEERS = ("best", "average", "greedy", "linear", "calibrated", "lightgbm")

Row = dict[str, str]
Facts = dict[str, Any]


def blend(folder: Path, task: Facts, mode: str, arguments: list[str]) -> tuple[list[Row], Facts]:
    """The forecasts of the test rows, and the blend's line of the leaderboard."""

    def hidden(column: str) -> bool:
        return mode == "points" and column.startswith(("sd_", "df_"))

    group = ["--group", task["group"]] if task["group"] else []
    family = ["--family", "negative-binomial"] if task["kind"] == "count" else []
    levels = [] if mode == "classes" else ["--quantiles", ",".join(map(str, LEVELS))]
    with tempfile.TemporaryDirectory() as temporary:
        fit, train, new, out = (Path(temporary, n) for n in ("fit", "a.csv", "b.csv", "c.csv"))
        write(train, read(folder / "train.csv.gz"), hidden)
        write(new, read(folder / "test.csv.gz"), lambda column: column == "y" or hidden(column))
        options = ["--outcome", "y", "--seed", 1, "--out", fit, "--json", *group, *family]
        board = json.loads(run("fit", train, *options, *arguments))["leaderboard"]
        run("blend", fit, new, "--out", out, *levels)
        return read(out), next(line for line in board if line["name"] == "this blend")


def losses(forecast: Row, outcome: str, mode: str) -> dict[str, float]:
    """One row's losses. That of the RMSE is still squared."""
    if mode == "classes":
        return {"log_loss": -math.log(max(float(forecast[f"p_{outcome}"]), 1e-6))}
    y = float(outcome)
    errors = [y - float(forecast[f"q{round(100 * level):02}"]) for level in LEVELS]
    return {
        "rmse": (y - float(forecast["mean"])) ** 2,
        "crps": 2 * fmean(max(a * e, (a - 1) * e) for a, e in zip(LEVELS, errors, strict=True)),
        "coverage": errors[0] >= 0 >= errors[-1],
    }


def score(folder: Path, task: Facts, mode: str, peers: Facts, arguments: list[str]) -> list[Facts]:
    """A line for each loss of one task."""
    began, test = time.monotonic(), read(folder / "test.csv.gz")
    forecasts, claimed = blend(folder, task, mode, arguments)
    seconds = time.monotonic() - began
    rows = [losses(f, row["y"], mode) for f, row in zip(forecasts, test, strict=True)]
    groups = [row[task["group"]] for row in test] if task["group"] else range(len(test))
    coverage = None if mode == "classes" else fmean(row.pop("coverage") for row in rows)
    lines = []
    for loss in rows[0]:
        millis = difference([row[loss] for row in rows], [0] * len(rows), groups)
        ours, se = millis["gain"] / 1000, millis["se"] / 1000
        if loss == "rmse":
            ours, se = math.sqrt(ours), se / (2 * math.sqrt(ours))
        everyone = {"ours": ours, **{peer: peers[peer][loss] for peer in PEERS}}
        lines.append(
            {
                "task": folder.name,
                "loss": f"{mode} {loss}",
                "skill": {who: 100 * (1 - v / everyone["greedy"]) for who, v in everyone.items()},
                "off_by": (ours - claimed[loss]) / math.hypot(se, claimed[f"{loss}_se"]),
                "coverage": coverage,
                "seconds": seconds,
            }
        )
    return lines


def summarise(lines: list[Facts]) -> Facts:
    """For each kind of loss: the mean figures, our worst, and how often a peer leads us by 1."""
    kinds = defaultdict(list)
    for line in lines:
        kinds[line["loss"]].append(line["skill"])
    return {
        kind: {
            "tasks": len(skills),
            "mean": {who: fmean(skill[who] for skill in skills) for who in skills[0]},
            "worst": min(skill["ours"] for skill in skills),
            "behind_by_1": sum(s["ours"] < max(s[peer] for peer in PEERS) - 1 for s in skills),
        }
        for kind, skills in kinds.items()
    }


def show(task: str, loss: str, cells: list[str | float]) -> None:
    texts = (f"{cell:>11}" if isinstance(cell, str) else f"{cell:11.2f}" for cell in cells)
    print(f"{task:<12}{loss:<17}" + "".join(texts), flush=True)


def main() -> int:
    parser = parser_of(__doc__, Path(__file__).parent)
    parser.add_argument("--modes", default="classes,spreads,points", metavar="a,b")
    options, tasks = parse(parser)
    lines, failed = [], {}
    if not options.json:
        show("task", "loss", ["ours", *PEERS, "off by", "coverage", "seconds"])
    for name in options.only or tasks:
        folder = options.tasks / "tasks" / name
        for mode, peers in json.loads((folder / "peers.json").read_text()).items():
            if mode not in options.modes.split(","):
                continue
            try:
                own = score(folder, tasks[name], mode, peers, options.extra)
            except (KeyError, RuntimeError, ValueError) as error:
                failed[f"{name} {mode}"] = str(error)
                print(f"{name} {mode} FAILED: {error}", file=sys.stderr)
                continue
            lines += own
            for line in [] if options.json else own:
                checks = [line["off_by"], line["coverage"] or "", line["seconds"]]
                show(name, line["loss"], [*line["skill"].values(), *checks])
    summary = summarise(lines)
    if options.json:
        print(json.dumps({"summary": summary, "failed": failed, "lines": lines}, indent=1))
    else:
        for loss, kind in summary.items():
            show(f"mean of {kind['tasks']}", loss, list(kind["mean"].values()))
        close = sum(abs(line["off_by"]) <= 2 for line in lines)
        print(f"{close} of {len(lines)} claimed losses are within two standard errors of the test.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
