"""Writes this folder's Parquet files and workbooks. Run it here."""
import datetime as dt
from decimal import Decimal

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

rows = range(300)
series = pa.table({
    "whole": [None if i % 7 == 0 else i * i * (-1) ** i for i in rows],
    "real": [i / 8 for i in rows],
    "text": [f"név{i // 3}" for i in rows],
    "truth": [i % 3 == 0 for i in rows],
})
for codec in "brotli", "lz4":
    pq.write_table(series, f"{codec}.parquet", compression=codec, row_group_size=170)
for name, text in ("delta", "DELTA_BYTE_ARRAY"), ("lengths", "DELTA_LENGTH_BYTE_ARRAY"):
    encodings = {"whole": "DELTA_BINARY_PACKED", "real": "BYTE_STREAM_SPLIT", "text": text, "truth": "RLE"}
    pq.write_table(series, f"{name}.parquet", compression="none", use_dictionary=False,
                   column_encoding=encodings, data_page_version="2.0")
duckdb.sql("copy series to 'duckdb-v2.parquet' (parquet_version v2)")

pq.write_table(pa.table({
    "list": [[1, 2], None],
    "struct": [{"a": 1}, None],
    "half": np.array([0.5, -np.inf], "f2"),
    "id": pa.array([2**64 - 1, 1], pa.uint64()),
    "money": [Decimal("-12.34"), Decimal("0.10")],
    "int96": [dt.datetime(1969, 12, 31, 6), dt.datetime(2020, 3, 1)],
}), "types.parquet", compression="none", use_deprecated_int96_timestamps=True)
pd.DataFrame({"x": [0.5, 1.5]}, index=pd.RangeIndex(10, 14, 2, name="id")).to_parquet("index.parquet")

book = openpyxl.Workbook(iso_dates=True)
book.active.append(["Author", "A. N. Other"])
for name in "train", "test":
    sheet = book.create_sheet(name)
    for row in (["g", "day", "x"], [name, dt.date(2020, 3, 1), 1], ["NA", dt.date(2020, 3, 2), 2], [],
                ["Source: simulated"]):
        sheet.append(row)
book.save("sheets.xlsx")

with xlsxwriter.Workbook("1904.xlsx", {"date_1904": True, "constant_memory": True}) as book:
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["day", "length", "formula"])
    sheet.write_datetime(1, 0, dt.datetime(2020, 3, 1, 6), book.add_format({"num_format": "d mmm yy"}))
    sheet.write(1, 1, 1.25, book.add_format({"num_format": '0.0 "days"'}))
    sheet.write_formula(1, 2, "=B2*2")
pl.DataFrame({"g": ["a", "b"], "x": [1, 2]}).write_excel("totals.xlsx", column_totals=True)

months = pd.period_range("2020-01", periods=2, freq="M")
waits = pd.to_timedelta([1, 2], unit="D")
typed = pa.Table.from_pandas(pd.DataFrame({"x": [1, 2], "month": months, "wait": waits}))
pq.write_table(typed.append_column("in", pa.StructArray.from_arrays([pa.array(waits), [3, 4]], ["wait", "n"])),
               "arrow-types.parquet")

book = openpyxl.Workbook()
for row in [["g", "h", "x"], ["a", "u", 1], [None, None, 2], [None, "v", None], ["b", "w", 4], [None, None, 5]]:
    book.active.append(row)
for cells in ["A2:A4", "B2:B3", "B5:B6"]:
    book.active.merge_cells(cells)
book.save("merged.xlsx")
