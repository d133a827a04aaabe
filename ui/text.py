"""Shows users' words as they typed them. Left alone, Qt reads `<b>` and `&` as instructions."""

import textwrap
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QLabel, QWidget

from console_app.action.speech import in_feet

from . import theme

UNAVAILABLE = "The connected instrument does not have this"
ASSUMED = "Assumed: the organ has not said where this stands"
TOOLTIP_COLUMNS = 80  # Qt wraps only markup


@lru_cache(maxsize=2048)
def tooltip(*lines: str) -> str:
    """Plain unless Qt might take it for markup: a screen reader is given it, tags and all."""
    if any("<" in line or "&lt;" in line for line in lines):
        import html  # slow to import, and seldom wanted

        return f"<qt>{'<br>'.join(html.escape(line) for line in lines if line)}</qt>"
    return "\n".join(
        line if len(line) <= TOOLTIP_COLUMNS else textwrap.fill(line, TOOLTIP_COLUMNS)
        for line in lines
        if line
    )


def menu_text(words: str) -> str:
    return words.replace("&", "&&")


def announce(widget: QWidget, words: str) -> None:
    """Has a screen reader say them."""
    if words and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, in_feet(words)))


def say(label: QLabel, words: str, warning: bool = False) -> None:
    if warning and words != label.text():
        announce(label, words)
    label.setText(words)
    label.setStyleSheet(f"color: {(theme.TEXT_WARNING if warning else theme.TEXT_SOFT).name()}")


def plain_label(words: str = "", wrap: bool = False) -> QLabel:
    label = QLabel(words)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    return label
