"""What an operator can set, by a flag or by the environment."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from tsdash.base.errors import InputError, one_of, quoted
from tsdash.base.storage import usual_data_folder


@dataclass(frozen=True)
class Options:
    data_dir: Path
    prefix: str = "/"  # with a slash at both ends
    password: str = ""
    quota_mb: float = 5000
    expiry_days: float = math.inf
    cache_mb: float = 150
    log_level: str = "info"
    allowed_host: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: Mapping[str, object] | None = None) -> "Options":
        """The options in `given`, and otherwise in environment variables like TSDASH_PREFIX."""
        values: dict[str, Any] = {"data_dir": usual_data_folder()}
        for name in (entry.name for entry in fields(cls)):
            if value := (given or {}).get(name) or os.environ.get(f"TSDASH_{name.upper()}"):
                text = ",".join(value) if isinstance(value, list | tuple) else str(value)
                values[name] = _checked(name, text)
        return cls(**values)


def _checked(name: str, text: str) -> object:
    flag = f"--{name.replace('_', '-')}"
    if name == "prefix":
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*/?", f"/{text.lstrip('/')}", re.ASCII):
            raise InputError(f"{flag} cannot be {quoted(text)}: give a path, like /tsdash.")
        return f"/{text.strip('/')}/".replace("//", "/")
    if name == "allowed_host":
        names = tuple(text.replace(",", " ").split())
        if wrong := [x for x in names if not re.fullmatch(r"\*|[\w.:\[\]-]+", x, re.ASCII)]:
            raise InputError(
                f"{flag} cannot be {quoted(wrong[0])}: give a name, like stats.example.org."
            )
        return names
    if name == "log_level":
        return one_of(flag, text, ("debug", "info", "warning", "error"))
    if name in ("data_dir", "password"):
        return Path(text) if name == "data_dir" else text
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) or not float(text):
        raise InputError(f"{flag} cannot be {quoted(text)}: give a number above 0.")
    return float(text)
