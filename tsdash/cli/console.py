"""Output that survives any console: what its encoding lacks is written in plain letters."""

import codecs
import io
import sys

from anyascii import anyascii

_HANDLER = "tsdash-transliterate"
_SPELT_OUT = {
    "σ": "sigma",
    "λ": "lambda",
    "²": "^2",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt ",
}


def _transliterated(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_SPELT_OUT.get(x) or anyascii(x) or "?" for x in lacking), error.end


def tolerate_any_encoding() -> None:
    codecs.register_error(_HANDLER, _transliterated)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
