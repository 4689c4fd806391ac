"""Writes the Parquet files and workbooks in this folder, with pyarrow and openpyxl."""

import datetime as dt
import decimal
import json

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

plain = pa.table({"size": [1234.5, -2, 3], "kind": ["thé", "red", "thé"], "y": [1, 2.5, 4]})
for codec in ["snappy", "zstd", "gzip", "lz4", "brotli"]:
    pq.write_table(plain, f"{codec}.parquet", compression=codec, row_group_size=2, store_schema=False)

noon = dt.datetime(2001, 7, 2, 12)
typed = pa.table({
    "a.b": pa.array([0.1, None], pa.float32()),
    "big": pa.array([4_000_000_000, 2], pa.uint32()),
    "price": pa.array([decimal.Decimal("1.234"), decimal.Decimal("2.000")]),
    "stamp": pa.array([noon, noon], pa.timestamp("ns", "UTC")),
    "local": pa.array([noon, noon], pa.timestamp("ms")),
    "clock": pa.array([dt.time(6, 30), dt.time(0)]),
    "flag": [True, False],
    "label": pa.array(['a,"b"', "c\nd"]).dictionary_encode(),
    "y": [0.1 + 0.2, 1e-300],
    "day": [dt.date(2001, 1, 1), dt.date(2002, 1, 1)],
    "__index_level_1__": [7, 8],
}).replace_schema_metadata({"pandas": json.dumps({"index_columns": ["day", "__index_level_1__"]})})
pq.write_table(typed, "typed.parquet")
nested = pa.table({"stamp": [noon], "list": [[1, 2]], "a.b": [5], "pair": [{"u": 1}], "y": [2]})
pq.write_table(nested, "nested.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
pq.write_table(pa.table({name: pa.nulls(70_000_000, pa.int8()) for name in "abc"}), "vast.parquet",
               compression="zstd", row_group_size=70_000_000, max_rows_per_page=70_000_000)

book = openpyxl.Workbook()
book.active.title = "Cover"
book.active.append(["Made up for tests"])
sheet = book.create_sheet("Sizes")
for row in [[None, "Sizes, 2024"], [], [None, "size", "kind", "y"], [None, "mm", None, "kg"], [None, 1234.5, "thé", 1],
            [None, -2, "red", 2.5], [None, "3", "thé", 4], [None, "Total", None, 7.5], [], [None, "Source: made up"]]:
    sheet.append(row)
sheet["B5"].number_format = '#,##0 "days"'
sheet = book.create_sheet("Dates")
for row in [["day", "stamp", "clock", "share", "y"], [dt.date(2001, 1, 1), noon, dt.time(6, 30), 0.05, 1],
            [dt.date(2002, 1, 1), noon, dt.time(0), "#N/A", 2]]:
    sheet.append(row)
sheet["D2"].number_format = "0%"
sheet = book.create_sheet("Faults")
for row in [["x", "y"], [1, 2], [], ["oops", 3], [4, 5], [6, 7]]:
    sheet.append(row)
book.create_sheet("Formulas").append([1, "=A1+1"])
book.save("book.xlsx")
