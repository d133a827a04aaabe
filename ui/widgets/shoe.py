"""An expression shoe. Dragged up, its toe tilts away and the box opens."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from .. import theme
from ..models.parts import PartModel
from .engraving import letter
from .paint import downward, mark_assumed, outline, show_focus, slab, smooth
from .slider import Slider

RIBS, LAMPS = 9, 8


class ShoeSlider(Slider):
    def __init__(self, name: str, model: PartModel, maximum: int, parent: QWidget) -> None:
        super().__init__(model, maximum, parent)
        self._name = name

    @property
    def caption(self) -> str:
        return self._name

    def travel(self) -> float:
        return -0.8 * self.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        rect = QRectF(self.rect())
        caption = min(0.17 * rect.height(), 0.3 * rect.width())
        well = rect.adjusted(1, 1, -1, -caption - 3)
        gauge = 0.13 * well.width()
        with smooth(self) as painter:
            slab(painter, well, 4, QColor("#070504"))
            outline(painter, well, 4, theme.faded(theme.BRASS, 0.34), 1)
            self._paint_tread(painter, well.adjusted(4, 4, -gauge - 7, -4))
            self._paint_gauge(
                painter, QRectF(well.right() - gauge - 4, 5, gauge, well.height() - 8)
            )
            legend = QRectF(0, rect.bottom() - caption - 1, rect.width(), caption)
            letter(painter, legend, self.caption, theme.ON_WOOD)
            if self.model.assumed:
                radius = 0.1 * well.width()
                mark_assumed(painter, well.topLeft() + QPointF(radius + 3, radius + 3), radius)
            show_focus(painter, self, 4)

    def _paint_tread(self, painter: QPainter, room: QRectF) -> None:
        """Closed, the toe is nearest and the tread stands tall; open, it lies back."""
        tilt = self.value() / self.maximum()
        top = room.top() + 0.3 * tilt * room.height()
        toe, heel = (0.5 - 0.2 * tilt) * room.width(), (0.4 + 0.1 * tilt) * room.width()

        def edge(along: float, reach: float) -> QPointF:
            half, y = toe + (heel - toe) * along, top + (room.bottom() - top) * along
            return QPointF(room.center().x() + half * reach, y)

        tread = QPolygonF([edge(0, -1), edge(0, 1), edge(1, 1), edge(1, -1)])
        near, far = QColor("#55504a"), QColor("#191715")
        ends = (0.0, far if tilt > 0.5 else near), (1.0, near if tilt > 0.5 else far)
        painter.setBrush(QBrush(downward(room, *ends)))
        brass = QPen(theme.BRASS, max(1.5, room.width() / 24))
        brass.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(brass)
        painter.drawPolygon(tread)
        painter.setPen(QPen(theme.shadow(0.7), max(1, room.height() / 45)))
        for rib in range(1, RIBS):
            painter.drawLine(edge(rib / RIBS, -0.75), edge(rib / RIBS, 0.75))
        painter.setPen(Qt.PenStyle.NoPen)

    def _paint_gauge(self, painter: QPainter, room: QRectF) -> None:
        step = room.height() / LAMPS
        for lamp in range(LAMPS):
            lit = self.value() > lamp * self.maximum() / LAMPS
            place = QRectF(
                room.left(), room.bottom() - (lamp + 0.9) * step, room.width(), 0.75 * step
            )
            slab(painter, place, 1, theme.GLOW if lit else theme.faded(theme.GLOW, 0.14))


class CrescendoShoe(ShoeSlider):
    @property
    def caption(self) -> str:
        return f"Cresc. {self.value()}" if self.value() else "Cresc."
