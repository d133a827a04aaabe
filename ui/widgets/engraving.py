"""Sets a name in type as large as its knob or tablet allows, so that no label is ever clipped."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise

from msgspec import Struct
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QTransform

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

    lines: Sequence[tuple[Line, QTransform]]

    def cut(self, painter: QPainter, face: QRectF, ink: QColor) -> None:
        before, size = painter.transform(), face.width()
        onto = QTransform(size, 0, 0, size, face.center().x(), face.center().y()) * before
        for line, place in self.lines:
            painter.setTransform(place * onto)
            painter.fillPath(_outline(line), ink)
        painter.setTransform(before)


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
    placed = []
    for line, (baseline, reach) in zip(lines, _rows(len(lines)), strict=True):
        width = _width(line)
        room = 1.0 if height else 2 * math.sqrt(max(0.25 - (reach * scale) ** 2, 0))
        stretch = min(scale, room / max(width, 1))
        place = QTransform(stretch, 0, 0, scale, -width * stretch / 2, baseline * scale)
        placed.append((line, place))
    return Engraving(placed)


def letter(painter: QPainter, rect: QRectF, text: Line, ink: QColor, left: bool = False) -> None:
    """One line, as tall as `rect` or as wide, whichever is less."""
    outline, width = _outline(text), _width(text)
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


@cache
def _rows(count: int) -> list[tuple[float, float]]:
    """Each line's baseline, and how far from the centre it reaches."""
    first = CAP_HEIGHT - (CAP_HEIGHT + LEADING * (count - 1)) / 2
    baselines = (first + row * LEADING for row in range(count))
    return [(at, max(abs(at - CAP_HEIGHT), abs(at + DESCENT / 2))) for at in baselines]


def _scale(lines: Sequence[Line], height: float | None, narrowed: float) -> float:
    scale = math.inf
    for line, (_, reach) in zip(lines, _rows(len(lines)), strict=True):
        half = max(_width(line), 1) * narrowed / 2
        if height:
            scale = min(scale, 0.5 / half, height / 2 / (reach + DESCENT / 2))
        else:
            scale = min(scale, 0.5 / math.hypot(half, reach))
    return scale


@lru_cache(maxsize=2048)
def _outline(line: Line) -> QPainterPath:
    """On its baseline."""
    path, x = QPainterPath(), 0.0
    path.setFillRule(Qt.FillRule.WindingFill)
    for text, size, rise in _runs(line):
        path.addText(x, -rise, _font(size)[0], text)
        x += _font(size)[1].horizontalAdvance(text)
    return path


@lru_cache(maxsize=4096)
def _width(line: Line) -> float:
    return sum(_font(size)[1].horizontalAdvance(text) for text, size, _ in _runs(line))


@cache
def _font(size: float) -> tuple[QFont, QFontMetricsF]:
    font = theme.serif(EM * size)
    return font, QFontMetricsF(font)


def _runs(line: Line) -> Iterable[tuple[str, float, float]]:
    return [(line, 1.0, 0.0)] if isinstance(line, str) else _pitch_runs(line)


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
