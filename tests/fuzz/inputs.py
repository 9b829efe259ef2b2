"""Texts that are nearly right, and the only outcomes allowed for them.

The tests are quick by default. `make fuzz` sets FUZZ_EXAMPLES, which also bounds time and memory.
"""

import os
import time

import psutil
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

import tsdash

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 0))
SECONDS, BYTES = 10, 500e6  # that one input may cost


def attempt(function, *arguments, **keywords):
    """The result, or None for an `InputError` of one line. Any other error fails the test."""
    start, memory = time.process_time(), EXAMPLES and psutil.Process().memory_info().rss
    try:
        return function(*arguments, **keywords)
    except tsdash.InputError as error:
        message = str(error)
    finally:
        if EXAMPLES:
            assert time.process_time() - start < SECONDS
            assert psutil.Process().memory_info().rss - memory < BYTES
    assert message.endswith(".")
    assert "\n" not in message
    assert len(message) < 1000
    return None


fuzzed = settings(max_examples=EXAMPLES or 60, suppress_health_check=list(HealthCheck))
ODDITIES = st.sampled_from(
    [
        *(
            "",
            " ",
            "\n",
            "\0",
            "-",
            "+",
            ".",
            ",",
            ";",
            ":",
            "(",
            ")",
            "[",
            "]",
            "=",
            "*",
            "/",
            "%",
        ),
        *("0", "1", "-1", "13", "366", "1e999", "1e-999", "nan", "inf", "1_0", "0x1", "9" * 20),
        *("9" * 5000, "(" * 3000, " " * 3000, "1," * 2000, "²", "٣", "１", "İ", "ß", "\ud800"),  # noqa: RUF001
        *("auto", "none", "0001-01-01", "9999-12-31", "2020-02-30", "2020Q5", "24:00", "+99:99"),
    ]
) | st.text(max_size=3)


@st.composite
def mutated(draw, sound):
    """One of the sound texts, with up to three stretches replaced by oddities or others' ends."""
    text = draw(st.sampled_from(sound))
    for _ in range(draw(st.integers(0, 3))):
        at, length = draw(st.integers(0, len(text))), draw(st.sampled_from([0, 1, 1, 2, 4, 99]))
        other = draw(st.sampled_from(sound))
        piece = draw(ODDITIES | st.integers(0, len(other)).map(lambda n, text=other: text[n:]))
        text = text[:at] + piece + text[at + length :]
    return text
