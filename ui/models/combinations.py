"""Combinations against stops, as a table that is edited in place."""

from collections.abc import Sequence
from functools import partial

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from console_app.action import edits
from console_app.action.memory import STAGES, TUTTI, Address, piston_at
from console_app.organ.drawbars import PUSHED_IN, parse_levels, spaced
from console_app.organ.model import Combination, Control, Division, Piston, drawbars_id

from .. import theme
from ..text import tooltip
from .console import ConsoleModel
from .traffic import Index

ON, OFF, LEFT_ALONE = "●", "·", "–"
_ROOT, _Role = QModelIndex(), Qt.ItemDataRole


class Column(Struct, frozen=True):
    heading: str
    address: Address[Combination]
    piston: Piston | None = None
    """None for the crescendo and tutti, which only add, and so have no scope."""


class CombinationTable(QAbstractTableModel):
    """A row is a control, or a division standing for its drawbars."""

    def __init__(self, console: ConsoleModel) -> None:
        super().__init__()
        self.console = console
        self.rows: list[Control | Division] = []
        self.columns: list[Column] = []
        self._level: int | None = None
        console.remembered.connect(self._refresh)
        console.changed.connect(self._follow_level)

    def show_pistons(self, reaches: Sequence[Division | None]) -> None:
        organ, self._level = self.console.organ, self.console.level
        pistons = [each for reach in reaches for each in organ.pistons_of(reach)]
        columns = [
            Column(p.title.replace(" ", "\n"), piston_at(self._level, p), p) for p in pistons
        ]
        self._show([*organ.controls_of(reaches[0]), *organ.drawbars_of(reaches[0])], columns)

    def show_crescendo(self) -> None:
        organ, self._level = self.console.organ, None
        stages = [Column(str(n), STAGES[n]) for n in range(1, organ.crescendo_stages + 1)]
        self._show(list(organ.controls), [Column("Tutti", TUTTI), *stages])

    def cycle(self, index: Index) -> None:
        """Off, on, left alone."""
        control, column = self.rows[index.row()], self.columns[index.column()]
        if isinstance(control, Division) or not self._reaches(column, control):
            return
        mark = self._mark(column, control)
        if column.address.shelf == STAGES:
            self.console.submit(
                edits.edit_crescendo(int(column.address.key), control.id, mark != ON)
            )
            return
        on = {ON: None if column.piston else False, LEFT_ALONE: False}.get(mark, True)
        change = partial(edits.with_control, id=control.id, on=on)
        self.console.submit(edits.edit_combination(_title(column), column.address, change))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role != _Role.DisplayRole:
            return None
        if orientation is Qt.Orientation.Horizontal:
            return self.columns[section].heading
        return _name(self.rows[section])

    def flags(self, index: Index) -> Qt.ItemFlag:
        part, flag = self.rows[index.row()], Qt.ItemFlag
        if not self._reaches(self.columns[index.column()], part):
            return flag.NoItemFlags
        usable = flag.ItemIsEnabled | flag.ItemIsSelectable
        return usable | flag.ItemIsEditable if isinstance(part, Division) else usable

    def data(self, index: Index, role: int = 0) -> object:
        part, column = self.rows[index.row()], self.columns[index.column()]
        if not self._reaches(column, part):
            return theme.shadow(0.45) if role == _Role.BackgroundRole else None
        if role in (_Role.DisplayRole, _Role.EditRole):
            return self._mark(column, part)
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.ForegroundRole:
            return {OFF: theme.TEXT_FAINT, LEFT_ALONE: theme.TEXT_NOTE}.get(
                self._mark(column, part), theme.TEXT_BRIGHT
            )
        if role in (_Role.ToolTipRole, _Role.AccessibleTextRole):
            mark = self._mark(column, part)
            state = {ON: "on", OFF: "off", LEFT_ALONE: "left alone", "": "not set"}.get(mark, mark)
            words = f"{' '.join(column.heading.split())}, {_name(part)}: {state}"
            return tooltip(words) if role == _Role.ToolTipRole else words
        return None

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        """Nine figures for the drawbars; or none, to leave them alone."""
        division, column, text = (
            self.rows[index.row()],
            self.columns[index.column()],
            str(value).strip(" –-"),
        )
        try:
            levels = parse_levels(text) if text else None
        except ValueError:
            return False
        if not isinstance(division, Division):
            return False
        change = partial(edits.with_drawbars, division=division, levels=levels)
        self.console.submit(edits.edit_combination(_title(column), column.address, change))
        return True

    def _reaches(self, column: Column, part: Control | Division) -> bool:
        organ, reach = self.console.organ, column.piston.division if column.piston else None
        return reach is None or part in organ.controls_of(reach) or part in organ.drawbars_of(reach)

    def _mark(self, column: Column, part: Control | Division) -> str:
        held = self.console.memory[column.address]
        if held is None:
            return ""
        if (drawbars_id(part) if isinstance(part, Division) else part.id) in held.left_alone:
            return LEFT_ALONE
        if isinstance(part, Division):
            return spaced(held.drawbars.get(part.id, PUSHED_IN))
        return ON if part.id in held.drawn else OFF

    def _show(self, rows: list[Control | Division], columns: list[Column]) -> None:
        self.beginResetModel()
        self.rows, self.columns = rows, columns
        self.endResetModel()

    def _follow_level(self) -> None:
        if self._level not in (None, level := self.console.level):
            self._level = level
            self.columns = [
                replace(c, address=piston_at(level, c.piston)) for c in self.columns if c.piston
            ]
            self._refresh()

    def _refresh(self) -> None:
        if self.rows and self.columns:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.rows) - 1, len(self.columns) - 1)
            )


def _name(part: Control | Division) -> str:
    return f"{part.name} drawbars" if isinstance(part, Division) else part.title


def _title(column: Column) -> str:
    return f"{column.piston.title if column.piston else column.heading} edited"
