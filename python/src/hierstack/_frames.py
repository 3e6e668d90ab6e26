"""Data frames of any library, on their way to the engine and back."""

from __future__ import annotations

import datetime
import importlib.util
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import NDArray

from hierstack._protocol import doubles

Frame: TypeAlias = Any
"""A pandas or polars DataFrame, an Arrow Table, or a dict of columns."""

Column: TypeAlias = dict[str, Any]

# Beyond this a double would merge neighbouring whole numbers, such as long ids.
_LARGEST_EXACT = 2**53


def encode(data: Frame, argument: str = "data") -> list[Column]:
    """Return a frame's columns as the protocol has them."""
    if isinstance(data, Mapping):
        return [_any_column(str(name), values) for name, values in data.items()]
    if nw.dependencies.is_pandas_dataframe(data):
        # Narwhals would take longer than the engine does to blend one row.
        return [_pandas_column(str(name), series) for name, series in data.items()]
    frame: Any = nw.from_native(data, pass_through=True)
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(
            f"{argument} must be a pandas or polars DataFrame, an Arrow Table or a dict of columns,"
            f" but is a {type(data).__name__}. Collect a lazy frame, and read a file, first."
        )
    return [_narwhals_column(frame[name]) for name in frame.columns]


def _any_column(name: str, values: Any) -> Column:
    if nw.dependencies.is_pandas_series(values):
        return _pandas_column(name, values)
    if nw.dependencies.is_into_series(values):
        return _narwhals_column(nw.from_native(values, series_only=True).alias(name))
    return _array_column(name, np.atleast_1d(values))


def _array_column(name: str, values: NDArray[Any]) -> Column:
    if values.ndim != 1:
        raise ValueError(f"The column '{name}' must have one dimension, but has {values.ndim}.")
    kind = values.dtype.kind
    if kind == "f" or (kind in "iu" and _are_exact(values)):
        return {"name": name, "values": values}
    if kind == "m":
        return {"name": name, "values": values / np.timedelta64(1, "D")}
    return _text_column(name, (values.astype("M8[us]") if kind == "M" else values).tolist())


def _are_exact(integers: NDArray[Any]) -> bool:
    return not (np.abs(integers.astype(float)) >= _LARGEST_EXACT).any()


def _pandas_column(name: str, series: Any) -> Column:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind != "O":
        return _array_column(name, series.to_numpy())
    if series.dtype.kind == "f":
        return _array_column(name, series.to_numpy(float, na_value=np.nan))
    cells = series.to_numpy(dtype=object)
    missing = nw.dependencies.get_pandas().isna(cells)
    return _text_column(name, np.where(missing, None, cells), series.dtype.name == "category")


def _narwhals_column(series: nw.Series[Any]) -> Column:
    dtype = series.dtype
    if dtype.is_float() or (dtype.is_integer() and not series.null_count()):
        return _array_column(series.name, series.to_numpy())
    return _text_column(series.name, series.to_list(), dtype in (nw.Categorical, nw.Enum))


def _text_column(name: str, cells: Collection[Any], is_category: bool = False) -> Column:
    """Send each distinct value once. The engine reads the texts as it reads a file's cells."""
    positions: dict[Any, int] = {}
    try:
        values = [positions.setdefault(cell, len(positions)) for cell in cells]
    except TypeError:
        # Lists and other containers cannot be inputs, but must not stop the use of the rest.
        return _text_column(name, [None if cell is None else repr(cell) for cell in cells])
    # Whoever keeps digits as text, as in a postcode, does not mean them as amounts.
    are_codes = all(not cell or (isinstance(cell, str) and cell.isdigit()) for cell in positions)
    column = {"name": name, "values": np.array(values, float), "texts": list(map(text, positions))}
    return column | {"labels": True} if is_category or (are_codes and any(positions)) else column


def text(cell: object) -> str:
    """Return a value as the engine reads it. Empty text is a missing value."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, datetime.datetime):
        is_date = cell.tzinfo is None and cell.time() == datetime.time()
        return cell.date().isoformat() if is_date else cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        return str(cell / datetime.timedelta(days=1))
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def decode(columns: Mapping[str, bytearray | list[str]]) -> dict[str, NDArray[Any]]:
    """Return the engine's columns as arrays."""
    return {
        name: doubles(values) if isinstance(values, bytearray) else np.array(values, object)
        for name, values in columns.items()
    }


def library_of(data: Frame) -> str:
    """Return the name of the library whose frames answer this one."""
    if data is not None and not isinstance(data, Mapping):
        return str(nw.get_native_namespace(nw.from_native(data)).__name__)
    installed = (name for name in ("pandas", "polars", "pyarrow") if importlib.util.find_spec(name))
    return next(installed, "dict")


def build(columns: Mapping[str, Any], library: str) -> Frame:
    """Return a new frame of one library."""
    if library == "dict":
        return dict(columns)
    plain = {
        name: values.tolist() if getattr(values, "dtype", None) == np.dtype(object) else values
        for name, values in columns.items()
    }
    return nw.from_dict(plain, backend=importlib.import_module(library)).to_native()


def from_records(records: Sequence[Mapping[str, Any]], library: str) -> Frame:
    """Return a frame with a row for each JSON object. A nested one gives columns KEY_INNER."""
    rows = [dict(_flatten(record)) for record in records]
    names = dict.fromkeys(name for row in rows for name in row)
    return build({name: [row.get(name) for row in rows] for name in names}, library)


def _flatten(record: Mapping[str, Any], prefix: str = "") -> Iterable[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, Mapping):
            yield from _flatten(value, "w_" if key == "weights" else f"{prefix}{key}_")
        elif not isinstance(value, list):
            is_number = value in ("Inf", "-Inf") or isinstance(value, float)
            yield prefix + key, float(value) if is_number else value


def answer(data: Frame, result: Mapping[str, Any]) -> Frame:
    """Return the engine's columns in the same kind of frame as the data that they answer.

    The result's ``rows``, if it has them, are their positions in the data. Its ``keys`` name the
    columns that it copied from the data, which keep their own types. A result about another number
    of ``observations`` than the data has rows, as from a long table, gets a new frame.
    """
    columns = decode(result["columns"])
    if "class" in columns and result.get("classes"):
        columns["class"] = _typed_classes(columns["class"], result["classes"])
    if data is None or result["observations"] != _length(data):
        return build(columns, "dict" if isinstance(data, Mapping) else library_of(data))
    rows = doubles(result["rows"]).astype(np.intp) if "rows" in result else None
    rows = None if rows is None or len(rows) == result["observations"] else rows
    keys = result.get("keys", ())
    kept = [name for name in _names(data) if name in keys] if keys else []
    if isinstance(data, Mapping):
        chosen = slice(None) if rows is None else rows
        return columns | {name: np.atleast_1d(data[name])[chosen] for name in kept}
    if nw.dependencies.is_pandas_dataframe(data):
        source = data if rows is None else data.iloc[rows]
        columns |= {name: source[name].array for name in kept}
        return nw.dependencies.get_pandas().DataFrame(columns, index=source.index)
    frame = nw.from_native(build(columns, library_of(data)), eager_only=True)
    own = [nw.from_native(data, eager_only=True)[name] for name in kept]
    return frame.with_columns(*(c if rows is None else c[rows] for c in own)).to_native()


def _typed_classes(likeliest: NDArray[Any], classes: Sequence[str]) -> NDArray[Any]:
    """Classes are texts in the engine, and here become truth values or integers again."""
    if set(classes) == {"TRUE", "FALSE"}:
        return np.array(likeliest == "TRUE", bool)
    are_integers = all(name.removeprefix("-").isdigit() and len(name) < 16 for name in classes)
    return likeliest.astype(np.int64) if are_integers else likeliest


def _length(data: Frame) -> int:
    return len(np.atleast_1d(next(iter(data.values()))) if isinstance(data, Mapping) else data)


def _names(data: Frame) -> list[Any]:
    if isinstance(data, Mapping) or nw.dependencies.is_pandas_dataframe(data):
        return list(data)
    return list(nw.from_native(data, eager_only=True).columns)
