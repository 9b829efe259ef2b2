"""Reading a file, beside pandas told exactly how to read it: time and peak memory."""

import io
import tracemalloc
from functools import partial

import pandas as pd
import xlsxwriter

from tests.benchmarks.timing import print_head, print_row, race
from tests.support import noise
from tsdash.data.table import parse_table


def files(rows):
    """Each kind's bytes, and pandas' reader for them."""
    times, values = pd.date_range("2020-01-01", periods=rows, freq="min"), 5000 * noise(rows)
    series = pd.Series(values.round(2), times, name="value").rename_axis("time")
    yield "clean CSV", series.to_csv().encode(), partial(pd.read_csv, index_col=0, parse_dates=True)

    dressed = series.map("{:,.2f}".format).str.translate(str.maketrans(".,", ",."))
    form = {"sep": ";", "date_format": "%d.%m.%Y %H:%M"}
    peer = partial(
        pd.read_csv,
        index_col=0,
        parse_dates=True,
        decimal=",",
        thousands=".",
        skiprows=2,
        dtype={"time": str},
        **form,
    )
    yield "German CSV", f"Title\n\n{dressed.to_csv(**form)}".encode(), peer

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["time", *times.to_pydatetime()])
        sheet.write_column(0, 1, ["value", *series])
    yield "workbook", file.getvalue(), partial(pd.read_excel, index_col=0, engine="calamine")


def ours(content):
    return parse_table(content).series()


def peak_megabytes(read, content):
    tracemalloc.start()
    read(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.0f}"


def main():
    print_head(
        "Reading. Pairs are tsdash / pandas.", "file", "rows", "MB", "seconds", "ratio", "peak MB"
    )
    for rows in (100_000, 1_000_000):
        for kind, content, peer in files(rows):
            readers = ours, lambda content, peer=peer: peer(io.BytesIO(content))
            (own, other), (series, frame) = race(readers, content, 2)
            assert series.tolist() == frame["value"].tolist()
            memory = " / ".join(peak_megabytes(read, content) for read in readers)
            print_row(
                kind,
                f"{rows:,}",
                f"{len(content) / 1e6:.1f}",
                f"{own:.2f} / {other:.2f}",
                f"{own / other:.1f}",
                memory,
            )


if __name__ == "__main__":
    main()
