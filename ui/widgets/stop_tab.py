"""A stop as a rocking tab, for those whose console has tabs."""

from console_app.organ.model import Control

from ..models.parts import PartModel
from .board import Board
from .drawknob import ink_of, legend_of
from .tablet import Tablet


class StopTab(Tablet):
    LARGEST_TYPE = 0.26

    def __init__(self, control: Control, model: PartModel, board: Board) -> None:
        name, footer = legend_of(control)
        super().__init__(name, model, board)
        self.control, self.footer, self.ink = control, footer, ink_of(control)
