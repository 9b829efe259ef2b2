"""Model text, across the table of families."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsdash
from tests.support import refused
from tsdash.arima.spec import ArimaSpec
from tsdash.fitting import parse_model
from tsdash.stats.differencing import Differencing


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        (" arma ( 1 , 1 ) ", "ARMA(1,1)"),
        ("ARIMA(2,0,0)", "AR(2)"),
        ("sarima(0,1,1)(0,1,1)[12]", "ARIMA(0,1,1)(0,1,1)[12]"),
        ("GARCH(3,0)", "ARCH(3)"),
        ("garch(1,1) normal", "GARCH(1,1)"),
    ],
)
def test_case_and_spaces_are_free(text, canonical):
    assert str(parse_model(text)) == canonical


@given(*[st.integers(0, 2)] * 6)
def test_model_text_reads_back(p, d, q, P, D, Q):
    spec = ArimaSpec(p, q, P, Q, differencing=Differencing(d, D, 12))
    assert parse_model(str(spec), period=12) == spec


ORDERS = st.integers(0, 2)
SOUND_TEXTS = (
    st.builds(
        "ARIMA({},{},{}){}".format,
        ORDERS | st.just("[1,4]"),
        ORDERS,
        ORDERS,
        st.sampled_from(["", "(1,0,1)[4]", "(0,1,[2])[12]"]),
    )
    | st.builds(
        "{}{}".format,
        st.sampled_from(["", "AR(2)-", "ARIMA(0,1,1)(1,0,0)[4]-"]),
        st.sampled_from(["ARCH(2)", "igarch(1,1) t", "gjr(1,2)-M skewt", "EGARCH(2,1)-MSD ged"]),
    )
    | st.sampled_from(["SV", "ARIMA(0,1,0)-SV"])
)


@given(SOUND_TEXTS)
def test_the_text_of_every_family_reads_back(text):
    spec = parse_model(text)
    assert parse_model(str(spec)) == spec


def test_a_text_with_one_slip_is_another_model_or_is_refused_in_a_sentence():
    outcomes = Counter()

    @settings(max_examples=400)
    @given(
        SOUND_TEXTS,
        st.integers(0, 40),
        st.integers(0, 1),
        st.sampled_from(["", *"AMRV()[],-013 t"]),
    )
    def check(text, at, dropped, added):
        at %= len(text)
        slipped = text[:at] + added + text[at + dropped :]
        try:
            spec = parse_model(slipped)
        except tsdash.InputError:
            with refused("."):
                parse_model(slipped)
            outcomes["refused"] += 1
        else:
            assert parse_model(str(spec), spec.differencing.period) == spec
            outcomes["read"] += 1

    check()
    assert min(outcomes["read"], outcomes["refused"]) >= 30
