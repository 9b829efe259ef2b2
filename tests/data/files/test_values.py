"""Marks on numbers, codes for missing ones, and which column comes first."""

import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.data.writing import as_text
from tests.support import no_warning, noise, refused, warned
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.files.missing_codes import missing_codes
from tsdash.data.table import parse_table

NAN = float("nan")


def yearly(cells, *notes, name="v"):
    return as_text([["year", name], *enumerate(cells, 2001), [], *([note] for note in notes)], ";")


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("143.9#|12.1*|7.2 p|8.5", [143.9, 12.1, 7.2, 8.5]),
        ("1.5p|2.5 (r)|3.5²|4.5 [note 3]|r 5.5|6.5E|7.5", [1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5]),
        ("1,5 b|2,5|: c|4,5 ep", [1.5, 2.5, NAN, 4.5]),
        ("5.2% p|4.1%|3.3%", [5.2, 4.1, 3.3]),
        ("950|1.2K|3.45M|1.1B", [950, 1200, 3_450_000, 1_100_000_000]),
        ("630K|-12.5K|700K", [630_000, -12_500, 700_000]),
        ("$1.2m|$0.9m|($1.1m)", [1_200_000, 900_000, -1_100_000]),
        ("12|30|1.2k|25", [12, 30, 1200, 25]),
        ("273.1 K|280.4 K|275.0 K", [273.1, 280.4, 275]),
        ("1.5m|2.5m|3.5m", [1.5, 2.5, 3.5]),
        ("1|*****|3|-----|5", [1, NAN, 3, NAN, 5]),
        ("28:30|5:15|100:00", [28.5, 5.25, 100]),
        ("1 day, 4:30:00|3:00:00|2 days, 0:15:00", [28.5, 3, 48.25]),
    ],
)
def test_what_is_stuck_to_a_number(write, cells, values):
    np.testing.assert_array_equal(tsdash.read(write(yearly(cells.split("|")))), values)


@pytest.mark.parametrize(
    "cells", ["£1.20|85p|£1.10", "2 min|30 s|3 min", "20C|68F|21C|70F", "5|6 kg|7"]
)
def test_another_unit_is_no_flag(write, cells):
    with refused("which is not a number"):
        tsdash.read(write(yearly(cells.split("|"))))


COUNTS = [2, 4, "-", 8, 1, "-", 3]


@pytest.mark.parametrize(
    ("legend", "dash"),
    [
        ("- nichts vorhanden", 0),
        ("Note: a dash (-) represents zero.", 0),
        ("'-' indicates nil or negligible; .. not available", 0),
        ("Zero is shown as -", 0),
        ("- = not available; 0 = less than half", NAN),
    ],
)
def test_a_legend_says_what_a_dash_is(write, legend, dash):
    with no_warning():
        series = tsdash.read(write(yearly(COUNTS, legend)))
    np.testing.assert_array_equal(series, [dash if x == "-" else x for x in COUNTS])


def test_a_dash_that_might_be_zero_is_asked_about(write):
    path = write(yearly(COUNTS, "Net-zero plan - final"))
    with warned('"-" in 2 rows could mean zero, or missing: set dashes to missing or zero'):
        assert tsdash.read(path).isna().sum() == 2
    with no_warning():
        assert (tsdash.read(path, dashes="zero") == 0).sum() == 2
        assert tsdash.read(path, dashes="missing").isna().sum() == 2
        for unlikely in ([0, *COUNTS], [101.5, "-", 99.2, 100.4]):
            assert tsdash.read(write(yearly(unlikely))).isna().any()


@pytest.mark.parametrize(
    ("code", "others"),
    [
        (-200, 100 + noise(40)),
        (-200, np.arange(2, 900, 20)),
        (-1, np.arange(0, 200, 5)),
        (5000, noise(40)),
    ],
)
def test_a_repeated_far_value_is_never_silent(write, code, others):
    path = write(yearly([*others[:20], code, code, *others[20:]]))
    with warned(f"{code} lies far from the other values.*set codes to") as caught:
        series = tsdash.read(path)
    assert caught[0].filename == __file__
    with no_warning():
        assert tsdash.read(path, codes="missing").isna().sum() == 2
        tsdash.fit(tsdash.read(path, codes="numbers"), "AR(1)")
    with warned(f"{code} lies far.*replace it with NaN"):
        tsdash.fit(series.to_numpy(), "AR(1)")


@pytest.mark.parametrize(
    "codes", [[-999, -888, -888], [-999, -999, -998], [-9999, -999], [-99.9, 999.9]]
)
def test_one_code_does_not_hide_another(write, codes):
    series = tsdash.read(write(yearly([*codes, *range(101, 112)])), codes="missing")
    assert series.isna().sum() == len(codes)


def test_a_code_that_the_notes_name_need_not_lie_far_out(write):
    values = [*np.round(30 * noise(60), 1).clip(-70, 70), -99.99]
    with warned("-99.99"):
        tsdash.read(write(yearly(values, "Missing data are written -99.99 here.")))


def test_ordinary_series_are_seldom_suspected():
    rng = np.random.default_rng(0)
    kinds = (
        lambda n: rng.poisson(rng.uniform(0.1, 30), n),
        lambda n: np.round(rng.normal(8, 5, n)),
        lambda n: np.round(rng.standard_t(3, n), 1),
        lambda n: np.round(rng.lognormal(3, 1, n)),
        lambda n: rng.normal(1000, 20, n) * (np.arange(n) % 7 > 0),
    )
    flagged = [
        missing_codes(1.0 * kind(n)) for kind in kinds for n in (30, 200) for _ in range(100)
    ]
    assert sum(map(bool, flagged)) <= 2
    tables = [example.table() for example in EXAMPLES.values() if not example.simulate]
    assert not any(table.warnings(table.columns) for table in tables)


DAYS = pd.date_range("2021-01-25", periods=45)
LABELS = {
    "#": range(1, 46),
    "index": range(45),
    "S.No.": range(1, 46),
    "CustomerID": np.arange(45) * 37 % 101,
    "Order number": np.arange(45) * 3 + 1000,
    "ZIP": np.arange(45) * 7919 % 90_000 + 10_000,
    "weekday": DAYS.day_of_week,
    "d": DAYS.day,
    "frac": np.round(2021 + DAYS.day_of_year / 365, 3),
    "station": [260] * 45,
}


@pytest.mark.parametrize("name", LABELS)
def test_a_label_is_not_the_series_but_can_be_named(write, name):
    frame = pd.DataFrame({name: LABELS[name], "date": DAYS, "sales": noise(45)})
    path = write(frame.to_csv(index=False))
    assert tsdash.read(path).name == "sales"
    assert tsdash.read(path, name).tolist() == list(LABELS[name])


def test_the_first_view_passes_over_labels_constants_and_flags():
    frame = pd.DataFrame(
        LABELS | {"open": np.arange(45) % 2, "sales": noise(45), "cost": noise(45, 1)}, DAYS
    )
    assert parse_table(frame.rename_axis("date").to_csv().encode()).opening == "sales"
    stacked = pd.concat([frame[["ZIP", "sales"]].assign(shop=shop) for shop in "NS"])
    assert parse_table(stacked.rename_axis("date").to_csv().encode()).series_names == [
        "N: sales",
        "S: sales",
    ]


def test_an_empty_column_is_told_of_and_the_years_do_not_take_its_place(write):
    rows = [["Year", "Total", "Net"], *([2000 + n, "", n * n] for n in range(9))]
    assert 'nothing in "Total"' in parse_table(as_text(rows).encode()).notes("Net")
    with refused('times in "Year" but no numbers in "Total"'):
        tsdash.read(write(as_text([row[:2] for row in rows])))
