"""Sets a name in type as large as its knob or tablet allows, so that no label is ever clipped."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

from msgspec import Struct
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QTransform

from console_app.organ.pitch import Pitch

from .. import theme

# Type is set once at this size, and scaled to fit.
EM = 100.0
LEADING, CAP_HEIGHT, DESCENT = 0.93 * EM, 0.68 * EM, 0.16 * EM
NARROWEST = 0.82  # an engraver condenses one long word before shrinking every line
MOST_LINES, MOST_WORDS = 4, 9
NUMERATOR = 0.64

# Not before the numeral of "Diapason II", which alone on a line would read as ranks.
_BREAK = re.compile(r"(?<=[ -])(?![IVX\d]+$)")

Line = str | Pitch


class Engraving(Struct, frozen=True):
    """Lettering centred on the origin, to fit a face one unit wide."""

    path: QPainterPath

    def cut(self, painter: QPainter, face: QRectF, ink: QColor) -> None:
        painter.save()
        painter.translate(face.center())
        painter.scale(face.width(), face.width())
        painter.fillPath(self.path, ink)
        painter.restore()


@lru_cache(maxsize=1024)
def engrave(
    name: str, footer: Line | None = None, height: float | None = None, largest: float = 0.255
) -> Engraving:
    """For a round face, or one `height` widths tall. `largest` is the type size to stop at."""
    tail = [footer] if footer else []
    options = [[*lines, *tail] for lines in _line_breaks(name)]

    def size(lines: Sequence[Line], narrowed: float) -> float:
        return min(largest / EM, _scale(lines, height, narrowed))

    # Between equals, prefer the breaks that need the least condensing, then the fewest lines.
    lines = max(options, key=lambda each: (size(each, NARROWEST), size(each, 1), -len(each)))
    scale = size(lines, NARROWEST)
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for line, (baseline, reach) in zip(lines, _rows(len(lines)), strict=True):
        outline, width = _set(line)
        room = 1.0 if height else 2 * math.sqrt(max(0.25 - (reach * scale) ** 2, 0))
        stretch = min(scale, room / max(width, 1))
        place = QTransform(stretch, 0, 0, scale, -width * stretch / 2, baseline * scale)
        path.addPath(place.map(outline))
    return Engraving(path)


def letter(painter: QPainter, rect: QRectF, text: Line, ink: QColor, left: bool = False) -> None:
    """One line, as tall as `rect` or as wide, whichever is less."""
    outline, width = _set(text)
    scale = min(rect.height() / EM, rect.width() / max(width * NARROWEST, 1))
    stretch = min(scale, rect.width() / max(width, 1))
    x = rect.left() if left else rect.center().x() - width * stretch / 2
    place = QTransform(stretch, 0, 0, scale, x, rect.center().y() + CAP_HEIGHT * scale / 2)
    painter.fillPath(place.map(outline), ink)


def _line_breaks(name: str) -> Iterator[list[str]]:
    words = _BREAK.split(name, MOST_WORDS - 1)
    for count in range(min(len(words), MOST_LINES)):
        for cuts in combinations(range(1, len(words)), count):
            lines = ("".join(words[a:b]) for a, b in pairwise((0, *cuts, len(words))))
            yield [plain for line in lines if (plain := line.strip())]


def _rows(count: int) -> Iterator[tuple[float, float]]:
    """Each line's baseline, and how far from the centre it reaches."""
    first = CAP_HEIGHT - (CAP_HEIGHT + LEADING * (count - 1)) / 2
    for row in range(count):
        baseline = first + row * LEADING
        yield baseline, max(abs(baseline - CAP_HEIGHT), abs(baseline + DESCENT / 2))


def _scale(lines: Sequence[Line], height: float | None, narrowed: float) -> float:
    scale = math.inf
    for line, (_, reach) in zip(lines, _rows(len(lines)), strict=True):
        half = max(_set(line)[1], 1) * narrowed / 2
        if height:
            scale = min(scale, 0.5 / half, height / 2 / (reach + DESCENT / 2))
        else:
            scale = min(scale, 0.5 / math.hypot(half, reach))
    return scale


@lru_cache(maxsize=2048)
def _set(line: Line) -> tuple[QPainterPath, float]:
    """A line's outline on its baseline, and its width."""
    runs = [(line, 1.0, 0.0)] if isinstance(line, str) else list(_pitch_runs(line))
    path, x = QPainterPath(), 0.0
    path.setFillRule(Qt.FillRule.WindingFill)
    for text, size, rise in runs:
        font = theme.serif(EM * size)
        path.addText(x, -rise, font, text)
        x += QFontMetricsF(font).horizontalAdvance(text)
    return path, x


def _pitch_runs(pitch: Pitch) -> Iterator[tuple[str, float, float]]:
    """Built from figures, since no font has a glyph for every fraction that a builder uses."""
    whole, fraction = pitch.parts
    if whole:
        yield str(whole), 1.0, 0.0
    if fraction:
        yield f"\N{HAIR SPACE}{fraction.numerator}", NUMERATOR, CAP_HEIGHT * (1 - NUMERATOR)
        yield "\N{FRACTION SLASH}", 1.0, 0.0
        yield str(fraction.denominator), NUMERATOR, 0.0
    yield "′", 1.0, 0.0
