"""Writes the files in this folder with the programs that people use: pandas, PyArrow, Polars and pyreadstat."""
import datetime as dt
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat

frame = pd.DataFrame(
    {
        "site": pd.Categorical(["north", "Süd, by the old mill", None, "north"]),
        "depth": [1.234, None, -2.5, 1000.0],
        "nest": [{"low": row, "tag": "t"} for row in range(4)],
        "serial": [2**62 + row for row in range(4)],
        "price": [Decimal("19.99"), Decimal("-0.10"), None, Decimal("3.00")],
        "seen": pd.date_range("2024-03-01 09:00:00.000250", periods=4, freq="D", tz="Asia/Tokyo"),
        "born": [dt.date(1969, 12, 28 + row) for row in range(4)],
        "clock": [dt.time(row, 30) for row in range(4)],
        "wait": pd.to_timedelta([1.5, 60, 0, 3600], "s"),
        "emb": [[0.5, 1.0], None, [2.0, None], [3.0, 4.0]],
    },
    index=pd.Index([7.5, 3.5, 9.5, 1.5], name="key"),
)
table = pa.Table.from_pandas(frame)
pq.write_table(table, "pyarrow.parquet", compression="gzip", data_page_version="2.0", write_page_checksum=True, write_statistics=False)
with pa.ipc.new_file("pyarrow.feather", table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
    writer.write_table(table, max_chunksize=3)
pl.from_arrow(table).write_parquet("polars.parquet", statistics=False)
pl.from_arrow(table).write_ipc_stream("polars.arrows", compression="lz4")

survey = pd.DataFrame(
    {
        "treatment_arm": [1.0, 2, 3, 1],
        "agreement": [1.0, 2, 9, 3],
        "income": [1200.5, -99, None, 80],
        "town": ["Zürich and around", "?", "b", "b"],
        "visit": [dt.date(2024, 1, day) for day in range(1, 5)],
        "essay": ["é" * 150 + str(row) for row in range(4)],
    }
)
for name, how in {"plain": {}, "bytecode": {"row_compress": True}, "zlib": {"compress": True}}.items():
    pyreadstat.write_sav(
        survey,
        f"{name}.sav",
        variable_value_labels={
            "treatment_arm": {1: "Control", 2: "Thérapie", 3: "Thérapie"},
            "agreement": {1: "never", 3: "always", 9: "refused"},
            "income": {-99: "unknown"},
            "town": {"b": "Bern"},
        },
        missing_ranges={"agreement": [{"lo": 8, "hi": 9}], "income": [-99], "town": ["?"]},
        **how,
    )
