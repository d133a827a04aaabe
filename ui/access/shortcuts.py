"""Every shortcut, with whatever keys the organist has given it."""

from collections.abc import Callable

from msgspec import Struct
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from console_app.errors import StopjambError
from console_app.library.library import Library
from console_app.words import unique_id

from ..text import tooltip

PREFERENCE = "shortcuts"
# The console has its own uses for these.
RESERVED = ("Space", "Tab", "Shift+Tab", "Return", "Enter", "Left", "Right", "Up", "Down")


class Shortcut(Struct, frozen=True):
    action: QAction
    usual: str
    hint: str

    @property
    def title(self) -> str:
        return self.action.text().rstrip("…")


class Shortcuts:
    def __init__(self, library: Library, window: QWidget) -> None:
        self._library, self._window = library, window
        self._chosen: dict[str, str] = library.preference(PREFERENCE, {})
        self.all: dict[str, Shortcut] = {}

    def add(
        self,
        action: QAction,
        keys: str,
        hint: str = "",
        do: Callable[[], object] | None = None,
    ) -> QAction:
        """Its keys are stored under the action's words, so rewording one needs a migration."""
        name = unique_id(action.text(), set())
        self.all[name] = Shortcut(action, keys, hint)
        action.setAutoRepeat(False)
        if do:
            action.triggered.connect(lambda: do())
        self._window.addAction(action)
        self._bind(name)
        return action

    def change(self, name: str, keys: QKeySequence) -> None:
        """Empty `keys` leave it with none. Raises StopjambError if they are taken."""
        text = keys.toString()
        if text in RESERVED or (len(text) == 1 and text.isalnum()):
            raise StopjambError(f"{text} works the console itself; add Ctrl or Alt to it")
        for other, each in self.all.items():
            if text and other != name and each.action.shortcut() == keys:
                raise StopjambError(f"{text} is already {each.title}; change that first")
        self._store({**self._chosen, name: text})

    def reset(self) -> None:
        self._store({})

    def _store(self, chosen: dict[str, str]) -> None:
        self._chosen = chosen
        self._library.store_preference(PREFERENCE, chosen)
        for name in self.all:
            self._bind(name)

    def _bind(self, name: str) -> None:
        shortcut = self.all[name]
        keys = QKeySequence(str(self._chosen.get(name, shortcut.usual)))
        shortcut.action.setShortcut(keys)
        shown = keys.toString(QKeySequence.SequenceFormat.NativeText)
        shortcut.action.setToolTip(tooltip(shortcut.hint or shortcut.title, shown))
