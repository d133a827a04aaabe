"""Voices a stop: how strong each harmonic is on each key, and which chorus it stands in."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from fractions import Fraction

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from ...organ.flags import Flag
from ...organ.model import Family, Stop
from .blocks import HIGHEST, Signal, gain, hertz
from .mixtures import NOTES, compose, rank_count
from .oscillators import HARMONICS
from .timbres import Timbre, plain_name, timbre_of

MIDDLE_C = 261.63

_OPEN_DIAPASON = -30  # decibels from full scale, for one pipe at middle C
_QUIET = re.compile("echo|lieblich")
_QUIETER, _MUTATION, _MIXTURE_RANK = -4, -3, -4
_HIGHEST_SHARED = 16  # a rank further up than this would have too few harmonics left


class Kind(Enum):
    FOUNDATION = auto()
    UPPERWORK = auto()
    REED = auto()
    SHARP_CELESTE = auto()
    FLAT_CELESTE = auto()


class Stand(Struct, frozen=True):
    """Pipes that speak and are tuned together, so that one waveform serves them all."""

    kind: Kind
    root: Fraction
    """The pitch of which they are all harmonics: 1 at 8', and 1/2 at 16'."""


class Pipework(Struct, frozen=True, eq=False):
    stand: Stand
    power: Signal
    """By note, then by harmonic of the stand's root."""
    chiff: float
    """The share of that power with which it starts to speak."""


def voice(stop: Stop, flag: Flag, rate: int) -> Iterator[Pipework]:
    timbre, name = timbre_of(stop, flag), plain_name(stop)
    decibels = _OPEN_DIAPASON + timbre.loudness + (_QUIETER if _QUIET.search(name) else 0)
    if stop.family is Family.MIXTURE:
        root, ranks, kinds = Fraction(1), compose(stop, flag), [Kind.UPPERWORK]
        decibels += _MIXTURE_RANK
    else:
        ratio = 8 / stop.pitch.feet if stop.pitch else Fraction(1)
        harmonic = ratio.numerator if ratio.numerator <= _HIGHEST_SHARED else 1
        root, ranks = ratio / harmonic, [np.full(len(NOTES), harmonic)]
        kinds = _kinds(stop, f"{name} {flag.name.lower()}", ratio)
        decibels += _MUTATION if harmonic.bit_count() > 1 else 0
    power = np.sum([_rank(timbre, root, harmonics, rate) for harmonics in ranks], axis=0)
    power = (power * gain(decibels) ** 2).astype(np.float32)
    for kind in kinds:
        yield Pipework(Stand(kind, root), power, gain(timbre.chiff) ** 2)


def _kinds(stop: Stop, names: str, ratio: Fraction) -> list[Kind]:
    if stop.family is Family.REED:
        return [Kind.REED]
    in_tune = Kind.UPPERWORK if ratio > 2 and ratio.denominator == 1 else Kind.FOUNDATION
    if not re.search(r"celest|\bunda\b|schweb", names):
        return [in_tune]
    celeste = Kind.FLAT_CELESTE if "unda" in names else Kind.SHARP_CELESTE
    # A celeste of two ranks brings its own partner to beat with.
    return [celeste, in_tune] if (rank_count(stop) or 1) > 1 else [celeste]


def _rank(timbre: Timbre, root: Fraction, harmonics: NDArray[np.integer], rate: int) -> Signal:
    partials = np.arange(1, HARMONICS // harmonics.min() + 1)
    pitch = (hertz(NOTES) * float(root) * harmonics)[:, None]
    octaves = np.clip(np.log2(pitch / MIDDLE_C), -3, 6)
    # Basses are richer than trebles, and the air takes the edge off the highest partials.
    decibels = timbre.decibels(len(partials)) - 0.9 * octaves * np.log2(partials)
    power = 10 ** (decibels / 10) / (1 + (pitch * partials / 7000) ** 4)
    # The ear needs more of a bass than of a treble to hear them as one stop.
    power *= 10 ** (-0.17 * octaves) / power.sum(axis=1, keepdims=True)
    places = harmonics[:, None] * partials
    notes, kept = np.nonzero((places <= HARMONICS) & (pitch * partials < HIGHEST * rate))
    table = np.zeros((len(NOTES), HARMONICS + 1))
    table[notes, places[notes, kept]] = power[notes, kept]
    return table
