"""What each rank of a mixture sounds on each key, as a harmonic of the 8' pitch."""

import re

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from ...organ.flags import Flag
from ...organ.model import Stop
from .blocks import hertz

NOTES = np.arange(128)

_BOTTOM_C = 36
_SMALLEST_PIPE = 9000  # in hertz; a rank that would pass it drops an octave
_MOST_RANKS = 10
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")

_QUINTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48)
_TIERCES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20)


class _Composition(Struct, frozen=True):
    series: tuple[int, ...]
    top: int
    """The highest rank at bottom C. The others follow it down the series."""
    usual_ranks: int
    breaks_every: int = len(NOTES)
    """Semitones. At a break every rank falls one place in the series."""


_COMPOSITIONS = {
    "Low Mixture": _Composition(_QUINTS, 12, 4, 16),
    "Mid Mixture": _Composition(_QUINTS, 16, 4, 12),
    "High Mixture": _Composition(_QUINTS, 32, 3, 9),
    "Tierce Mixture": _Composition(_TIERCES, 12, 4, 16),
    "String Mixture": _Composition(_TIERCES, 6, 3),
    "Cornet": _Composition(_TIERCES, 5, 5),
    "Sesquialtera": _Composition((3, 5), 5, 2),
}


def rank_count(stop: Stop) -> int | None:
    """The most that its engraving promises: 6 for `IV-VI`, or for `4-6`."""
    words = re.findall(r"\b[IVX]+\b|\d\d?", (stop.ranks or "").upper())
    counts = [int(word) for word in words if word.isdigit()]
    counts += [_NUMERALS.index(word) + 1 for word in words if word in _NUMERALS]
    return min(max(counts, default=0), _MOST_RANKS) or None


def compose(stop: Stop, flag: Flag) -> list[NDArray[np.integer]]:
    """For each rank, its harmonic on every note."""
    plan = _COMPOSITIONS.get(flag.name, _COMPOSITIONS["Mid Mixture"])
    series, count = np.array(plan.series), rank_count(stop) or plan.usual_ranks
    top = plan.series.index(plan.top)
    if stop.pitch and plan.series is _QUINTS:  # an engraved pitch is that of the lowest rank
        top = int(np.abs(series - float(8 / stop.pitch.feet)).argmin()) + count - 1
    breaks = np.maximum(NOTES - _BOTTOM_C, 0) // plan.breaks_every
    places = (np.clip(top - rank - breaks, 0, len(series) - 1) for rank in range(count))
    return [_within_reach(series[place]) for place in places]


def _within_reach(harmonics: NDArray[np.integer]) -> NDArray[np.integer]:
    while (high := (harmonics % 2 == 0) & (harmonics * hertz(NOTES) > _SMALLEST_PIPE)).any():
        harmonics = np.where(high, harmonics // 2, harmonics)
    return harmonics
