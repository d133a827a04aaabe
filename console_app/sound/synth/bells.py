"""The stops that are struck and not blown: chimes, the tuned percussions and the Zimbelstern."""

import re
from itertools import cycle

import numpy as np
from msgspec import Struct

from ...organ.model import Family, Stop
from .blocks import BLOCK, HIGHEST, dying, gain, hertz
from .oscillators import Oscillators, waveforms
from .timbres import plain_name

_SINE = waveforms(np.array([0, -1j]))
_LEVEL = gain(-27)


class Bell(Struct, frozen=True):
    modes: tuple[tuple[float, float, float], ...]
    """Each one's pitch against the key's, its strength, and the seconds for which it rings."""

    def strike(self, note: int, oscillators: Oscillators, rate: int, strength: float = 1) -> None:
        ratios, levels, seconds = np.array(self.modes).T
        pitch = hertz(np.array(note)) * ratios
        heard = np.flatnonzero(pitch < HIGHEST * rate)[: oscillators.free]
        decay = np.array([dying(each, rate) for each in seconds[heard]])
        level = np.tile(levels[heard] * strength * _LEVEL, (2, 1))
        oscillators.start(_SINE, pitch[heard], level, BLOCK / rate, decay)


_TUBE = Bell(((0.62, 0.2, 5), (1.21, 0.35, 5), (2, 1, 4), (2.98, 0.7, 3), (4.14, 0.5, 2)))
_STEEL = Bell(((4, 1, 2), (11.02, 0.3, 0.5), (21.6, 0.1, 0.2)))
_WOOD = Bell(((2, 1.5, 0.45), (6, 0.5, 0.15), (12.4, 0.15, 0.08)))
_FELTED = Bell(((1, 0.8, 2.5), (4, 0.1, 0.6)))
_BELLS = {
    "chime|carillon|campan": _TUBE,
    "glock|bell": _STEEL,
    "xylo|marimba": _WOOD,
    "chrysoglott|harp|celesta|vibra": _FELTED,
}


def bell_of(stop: Stop) -> Bell | None:
    if stop.family is not Family.OTHER:
        return None
    name = plain_name(stop)
    return next((bell for pattern, bell in _BELLS.items() if re.search(pattern, name)), None)


def is_star(stop: Stop) -> bool:
    return stop.family is Family.OTHER and bool(re.search("bel ?st(ern|ar)", plain_name(stop)))


class Star:
    """A Zimbelstern: a ring of small bells that needs no key."""

    def __init__(self, rate: int) -> None:
        self._rate, self._wait = rate, 0.0
        # Five bells against three gaps, so that it does not tick like a clock.
        self._notes, self._gaps = cycle((72, 79, 74, 81, 76)), cycle((0.11, 0.15, 0.13))

    def turn(self, oscillators: Oscillators) -> None:
        self._wait -= BLOCK / self._rate
        if self._wait <= 0:
            self._wait += next(self._gaps)
            _STEEL.strike(next(self._notes), oscillators, self._rate, strength=0.3)
