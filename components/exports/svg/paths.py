"""Points in pixels as path data, whose length depends on the plot's size and not on the data's."""

import re
from collections.abc import Iterable

import numpy as np


def line_path(x: np.ndarray, y: np.ndarray, width: float) -> str:
    """A line through the points, broken at each NaN, in a plot `width` pixels wide."""
    known = np.flatnonzero(np.isfinite(x + y))
    if not len(known):
        return ""
    x, y = x[known], y[known]
    columns = np.floor(x).clip(-1, width + 1)
    # A gap within one column of pixels could not be seen.
    starts = np.append(True, (np.diff(known) > 1) & (np.diff(columns) != 0))
    kept = _visible(columns, y, starts, width)
    steps = np.diff(np.round([x[kept], y[kept]], 1), prepend=0).T
    # A first "m" is absolute, and the pairs after any "m" are lines.
    return _short(
        f"{'m' if start else ' '}{across:z.1f} {down:z.1f}"
        for start, (across, down) in zip(starts[kept], steps.tolist(), strict=True)
    )


def _visible(columns: np.ndarray, y: np.ndarray, starts: np.ndarray, width: float) -> np.ndarray:
    """The highest and lowest point in each column of pixels, and the ends of each stretch."""
    is_first = starts | np.append(True, np.diff(columns) != 0)
    is_last = np.roll(is_first, -1)
    by_height = np.lexsort((y, is_first.cumsum()))
    is_outside = (columns < 0) | (columns > width)
    ends = starts | np.roll(starts, -1) | (is_outside & (is_first | is_last))
    return np.union1d(by_height[is_first | is_last], np.flatnonzero(ends))


def bars_path(x: np.ndarray, bottoms: np.ndarray, tops: np.ndarray) -> str:
    """An upright stroke for each bar; bars in one column of pixels become one."""
    known = np.isfinite(x + bottoms + tops)
    x, ends = x[known], np.sort([bottoms[known], tops[known]], axis=0)
    firsts = np.flatnonzero(np.diff(np.floor(x), prepend=np.nan))
    if not len(firsts):
        return ""
    upper, lower = np.minimum.reduceat(ends[0], firsts), np.maximum.reduceat(ends[1], firsts)
    strokes = zip(x[firsts].tolist(), upper.tolist(), lower.tolist(), strict=True)
    return _short(f"M{at:.1f} {a:.1f}v{b - a:.1f}" for at, a, b in strokes)


def marks_path(x: np.ndarray, y: np.ndarray, outline: str) -> str:
    """The relative path `outline` at each point, once to a pixel."""
    known = np.isfinite(x + y)
    points = zip(x[known].tolist(), y[known].tolist(), strict=True)
    apart = {(round(across), round(down)): (across, down) for across, down in points}
    return "".join(f"M{across:.1f} {down:.1f}{outline}" for across, down in apart.values())


def _short(commands: Iterable[str]) -> str:
    """Commands whose numbers have one decimal, without the zeros and spaces that SVG can spare."""
    path = re.sub(r"(?<!\d)0(?=\.)", "", "".join(commands).replace(".0", ""))
    return re.sub(r" (?=-)|(?<=\.\d) (?=\.)", "", path)
