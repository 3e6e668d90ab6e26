"""The keyword arguments that several functions share. Their defaults are the engine's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, Literal, TypeAlias, TypedDict

from hierstack._frames import text

MissingModels: TypeAlias = Literal["renormalise", "drop"]


class ReadingOptions(TypedDict, total=False):
    """How to read the models' columns."""

    models: Sequence[str]
    missing_models: MissingModels
    group: str
    family: str | Mapping[str, str]
    positive: object
    counts: bool
    lower: float


class Options(ReadingOptions, total=False):
    """How to learn the weights. :func:`hierstack.fit` describes each key."""

    metric: str
    calibrate: bool
    series: str | Sequence[str]
    origin: str
    target_date: str
    row_weights: str
    recency: float
    coding: Literal["reference", "symmetric"]
    engine: Literal["auto", "cmdstan", "jvm"]
    seed: int
    chains: int
    warmup: int
    draws: int
    adapt_delta: float
    max_depth: int


def flags(options: Mapping[str, Any], allowed: type, /, **named: Any) -> list[dict[str, Any]]:
    """Return a function's arguments as the command line's flags, which the engine parses.

    The function has the ``named`` ones in its signature, and takes the keys of ``allowed`` too.
    """
    known = list(allowed.__annotations__)
    for name in options.keys() - known:
        nearest = get_close_matches(name, [*known, *named], 1)
        advice = "".join(f" Did you mean '{other}'?" for other in nearest)
        raise TypeError(f"There is no argument '{name}'.{advice}")
    return [
        {"name": "--" + name.replace("_", "-"), "values": texts(value)}
        for name, value in {**options, **named}.items()
        if value is not None
    ]


def texts(value: object) -> list[str]:
    """Return an argument's values: one, a list of them, or a dict's as KEY=VALUE."""
    if isinstance(value, Mapping):
        return [f"{key}={item}" for key, item in value.items()]
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return [text(item) for item in (value if is_list else [value])]  # type: ignore[attr-defined]
