"""The tone of each kind of pipe, and which kind a stop is."""

import re
import unicodedata

import numpy as np
from msgspec import Struct

from ...organ.flags import Flag
from ...organ.model import Family, Stop
from .blocks import Signal

# All in decibels, at middle C: loudness beside an Open Diapason; the first eight harmonics; their
# fall in each octave above those; and the chiff beside the pipe's own tone.
_TABLE = """
major     |   3 |   0  -5 -12 -17 -23 -28 -33 -37 | 20 | -24
principal |   0 |   0  -4 -10 -14 -20 -24 -29 -32 | 18 | -19
second    |  -2 |   0  -5 -10 -16 -21 -26 -30 -34 | 18 | -19
geigen    |  -3 |   0  -2  -7 -11 -15 -19 -23 -26 | 16 | -22
wood      |   1 |   0 -11 -17 -26 -31 -38 -42 -47 | 22 | -24
gemshorn  |  -5 |   0  -8 -16 -23 -27 -34 -39 -44 | 20 | -19
open      |  -3 |   0 -13 -22 -33 -40 -48 -54 -60 | 24 | -19
harmonic  |  -2 |   0 -11 -26 -31 -44 -48 -58 -62 | 24 | -21
stopped   |  -5 |   0 -40 -16 -48 -31 -56 -43 -64 | 24 | -14
chimney   |  -5 |   0 -32 -16 -35 -21 -44 -39 -56 | 24 | -13
quintaden |  -6 |   0 -34  -3 -38 -17 -46 -28 -54 | 22 | -14
tibia     |   1 |   0 -42 -23 -54 -42 -64 -56 -70 | 24 | -30
dolce     | -10 |   0 -14 -22 -30 -38 -45 -51 -56 | 24 | -26
gamba     |  -5 |  -2   0  -2  -5  -7 -10 -12 -15 | 13 | -32
string    |  -8 |   0  -1  -4  -7 -10 -13 -15 -18 | 14 | -32
viole     |  -6 |  -4  -1   0  -2  -3  -5  -7  -9 | 12 | -34
dulciana  | -12 |   0  -5 -10 -14 -18 -22 -25 -28 | 15 | -32
tuba      |   8 |   0   0  -1  -2  -4  -6  -9 -12 | 17 |
fanfare   |   7 |  -5  -2   0   0   0  -1  -2  -3 | 12 |
bombarde  |   5 |  -1   0  -1  -1  -3  -4  -5  -7 | 12 |
trombone  |   3 |   0   0  -2  -3  -5  -8 -10 -13 | 15 |
trumpet   |   2 |  -2   0   0  -1  -3  -4  -6  -8 | 14 |
cornopean |   0 |   0   0  -2  -4  -6  -9 -12 -15 | 17 |
horn      |  -1 |   0  -2  -7 -13 -19 -25 -31 -36 | 24 |
fagott    |  -3 |  -4   0  -1  -5  -9 -11 -15 -18 | 15 |
oboe      |  -5 |  -5  -4   0  -1  -3  -9 -13 -15 | 16 |
anglais   |  -5 |  -6  -2   0  -3 -12 -15 -11 -16 | 17 |
clarinet  |  -3 |   0 -24  -2 -20  -6 -17 -11 -21 | 18 |
krummhorn |  -3 |  -2 -17   0 -13  -1 -11  -5 -13 | 13 |
regal     |  -6 | -10  -7  -3  -4   0  -3  -1  -4 | 10 |
vox       |  -8 |  -6  -5   0  -4 -11 -13  -7  -3 | 16 |
"""

# The first pattern to match wins. A stop's own name is finer than its place in the profile.
_FLUES_BY_NAME = {
    "tibia": "tibia",
    "rohr|chimney|chemin": "chimney",
    "gedac|gedec|bourdon|lieblich": "stopped",
    "dulciana|aeolin": "dulciana",
    r"\bviole\b": "viole",
    "gemshorn": "gemshorn",
    "wood": "wood",
    "double open": "second",
}
_REEDS_BY_NAME = {
    "anglais": "anglais",
    "clarinet": "clarinet",
    "saxophon": "fagott",
    "oboe|hautb": "oboe",
    "cornopean": "cornopean",
}
_BY_FLAG = {
    "Major": "major",
    "Wood": "wood",
    "Principal 2": "second",
    "Principal 3": "geigen",
    "Gemshorn|Spitz": "gemshorn",
    r"Stopped|Flute \d|(32|21 1/3|10 2/3)' Flute": "stopped",
    "Koppel": "chimney",
    "Quintaden": "quintaden",
    "Dulcet|Flute Celeste": "dolce",
    "Traverse|Piccolo": "harmonic",
    "Flute|Cornet|Septième|None|' Tierce": "open",
    "Gamba": "gamba",
    "Unda": "dulciana",
    "String": "string",
    "Tuba": "tuba",
    "Festive": "fanfare",
    "Bombarde": "bombarde",
    "Trombone|Reed": "trombone",
    "Trumpet|Clarion": "trumpet",
    "Cornopean": "cornopean",
    "Horn": "horn",
    "Fagott": "fagott",
    "Oboe|Schalmei": "oboe",
    "Anglais": "anglais",
    "Clarinet": "clarinet",
    "Krummhorn": "krummhorn",
    "Regal|Rankett": "regal",
    "Vox": "vox",
}


class Timbre(Struct, frozen=True):
    loudness: float
    first_harmonics: tuple[float, ...]
    fall: float
    chiff: float

    def decibels(self, count: int) -> Signal:
        """The strength of each of its first `count` harmonics."""
        harmonics = np.arange(1, count + 1)
        # The seventh leads the odd ones and the eighth the even, so a hollow tone stays hollow.
        leader = np.minimum(harmonics, 8 - harmonics % 2)
        given = np.array(self.first_harmonics)[leader - 1]
        levels: Signal = given - self.fall * np.log2(harmonics / leader)
        return levels


def _timbre(row: str) -> tuple[str, Timbre]:
    name, loudness, harmonics, fall, chiff = (cell.strip() for cell in row.split("|"))
    levels = tuple(map(float, harmonics.split()))
    return name, Timbre(float(loudness), levels, float(fall), float(chiff or "-inf"))


_TIMBRES = dict(map(_timbre, _TABLE.strip().splitlines()))


def plain_name(stop: Stop) -> str:
    """In lower case, without accents."""
    return unicodedata.normalize("NFKD", stop.name).encode("ascii", "ignore").decode().lower()


def timbre_of(stop: Stop, flag: Flag) -> Timbre:
    by_name = _REEDS_BY_NAME if stop.family is Family.REED else _FLUES_BY_NAME
    for patterns, text in ((by_name, plain_name(stop)), (_BY_FLAG, flag.title)):
        for pattern, kind in patterns.items():
            if re.search(pattern, text):
                return _TIMBRES[kind]
    return _TIMBRES["principal"]
