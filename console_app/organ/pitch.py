"""A stop's pitch in feet, as it is typed and as it is engraved."""

import re
import unicodedata
from fractions import Fraction

from msgspec import Struct

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_FEET = re.compile(r"\s*(?:['′’`´]|ft\.?|feet|foot)\s*$", re.IGNORECASE)  # noqa: RUF001
_NUMBER = re.compile(r"(?:(\d{1,3})(?:[\s.-]+|$))?(?:(\d{1,2})/([1-9]\d?))?")


class Pitch(Struct, frozen=True, order=True):
    feet: Fraction

    @classmethod
    def parse(cls, text: str) -> "Pitch":
        """Read `8`, `8'`, `8 ft`, `2 2/3`, `2-2/3` or `2⅔′`. Anything else is a ValueError."""
        plain = _VULGAR.sub(lambda glyph: f" {glyph[0]}", _FEET.sub("", text))
        plain = unicodedata.normalize("NFKC", plain).replace("\N{FRACTION SLASH}", "/").strip()
        if match := _NUMBER.fullmatch(plain):
            whole, above, below = match.groups()
            if feet := int(whole or 0) + Fraction(int(above or 0), int(below or 1)):
                return cls(feet)
        raise ValueError(f'"{text}" is not a pitch; write it like "8" or "2 2/3"')

    @property
    def parts(self) -> tuple[int, Fraction]:
        """Whole feet, and the fraction left over."""
        return divmod(self.feet, 1)

    def __str__(self) -> str:
        return " ".join(str(part) for part in self.parts if part)
