"""A rotary speaker: a light horn and a heavy drum, heard from two sides."""

import math
from collections.abc import Mapping

import numpy as np
from msgspec import Struct

from ...organ.tones import Tone
from .blocks import BLOCK, Glide, Shaft, Signal
from .filters import Crossover, Delay
from .overdrive import Overdrive

_HORN_FROM = 800
_SPEED_OF_SOUND = 343
_EARS = np.array([[-0.9], [0.9]])  # radians round the cabinet


class _Build(Struct, frozen=True):
    """Speeds and times are those with their tones at rest. A tone can halve or double each."""

    slow: tuple[Tone, float]  # turns a second
    fast: tuple[Tone, float]
    acceleration: tuple[Tone, float]  # seconds to go two thirds of the way
    deceleration: tuple[Tone, float]
    level: Tone
    radius: float  # metres
    beam: float  # how much louder it is when it faces the ear


_HORN = _Build(
    slow=(Tone.HORN_SLOW, 0.8),
    fast=(Tone.HORN_FAST, 6.7),
    acceleration=(Tone.HORN_ACCELERATION, 0.3),
    deceleration=(Tone.HORN_DECELERATION, 0.5),
    level=Tone.HORN_LEVEL,
    radius=0.15,
    beam=0.45,
)
_WOOFER = _Build(
    slow=(Tone.WOOFER_SLOW, 0.67),
    fast=(Tone.WOOFER_FAST, 5.7),
    acceleration=(Tone.WOOFER_ACCELERATION, 1.8),
    deceleration=(Tone.WOOFER_DECELERATION, 1.5),
    level=Tone.WOOFER_LEVEL,
    radius=0.06,
    beam=0.25,
)


def _trim(tone: Tone, tones: Mapping[Tone, int]) -> float:
    return math.pow(2, tones[tone] / tone.rest - 1)


class _Rotor:
    def __init__(self, build: _Build, rate: int) -> None:
        self._build, self._rate = build, rate
        self._shaft, self._level = Shaft(rate), Glide(0.02, rate)
        self._air = Delay(2 * _HORN.radius / _SPEED_OF_SOUND, rate)
        self._speed: float | None = None

    def throw(self, sound: Signal, tones: Mapping[Tone, int]) -> Signal:
        build = self._build
        facing = np.cos(self._shaft.turn(self._run(tones)) + _EARS)
        level = self._level.towards((tones[build.level] / build.level.rest) ** 2)
        metres = _HORN.radius - build.radius * facing  # both turn about one axis
        heard = self._air.late(sound * level, metres / _SPEED_OF_SOUND)
        beamed: Signal = heard * (1 + build.beam * facing)
        return beamed

    def _run(self, tones: Mapping[Tone, int]) -> float:
        build = self._build
        tone, usual = build.fast if tones[Tone.ROTARY_FAST] else build.slow
        wanted = 0.0 if tones[Tone.ROTARY_BRAKE] else usual * _trim(tone, tones)
        speed = wanted if self._speed is None else self._speed
        tone, seconds = build.acceleration if wanted > speed else build.deceleration
        left = math.exp(-BLOCK / self._rate * _trim(tone, tones) / seconds)
        self._speed = wanted + (speed - wanted) * left
        return self._speed


class RotarySpeaker:
    def __init__(self, rate: int) -> None:
        self._amplifier = Overdrive(rate)
        self._crossover = Crossover(_HORN_FROM / rate, rate // 400)
        self._woofer, self._horn = _Rotor(_WOOFER, rate), _Rotor(_HORN, rate)
        self._in_use = Glide(0.02, rate)

    def play(self, sound: Signal, tones: Mapping[Tone, int]) -> Signal:
        """One channel in, two out."""
        amount = tones[Tone.OVERDRIVE] / Tone.OVERDRIVE.high
        low, high = self._crossover.split(self._amplifier.drive(sound, amount))
        straight = low + high
        turning = self._woofer.throw(low, tones) + self._horn.throw(high, tones)
        return straight + (turning - straight) * self._in_use.towards(tones[Tone.ROTARY])
