"""The shortcuts that play the console, and so have no button on the tool bar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction

from console_app.action.aids import Aid
from console_app.action.commands import Advance, Cancel, Nudge, PressPiston, Reverse
from console_app.action.positions import Accessory
from console_app.action.speech import spoken_registration
from console_app.organ.model import Piston

from .regions import focus_next
from .shortcuts import Shortcuts
from .usual_keys import GENERALS

if TYPE_CHECKING:
    from ..window import ConsoleWindow


def add_playing_keys(shortcuts: Shortcuts, window: "ConsoleWindow") -> None:
    submit, key = window.loft.submit, shortcuts.add

    def leave() -> None:
        submit(Accessory(Aid.SETTER, 0))
        window.console.setFocus()

    def leap() -> None:
        panels = window.service_dock, window.playing_dock, window.sound_dock, window.monitor
        focus_next([window.console, *panels, window.tools])

    def press(piston: Piston) -> None:
        if piston in window.model.pistons:
            submit(PressPiston(piston))

    key("say-the-registration", lambda: window.say(spoken_registration(window.model.state)))
    key("find-a-stop", lambda: window.seeker.begin())
    key("find-the-next-like-it", lambda: window.seeker.again())
    key("go-to-the-next-panel", leap)
    key("leave-set-or-the-stop-that-has-the-focus", leave)
    for name, forward in (("next", True), ("previous", False)):
        turn = key(name, partial(submit, Advance(forward)))
        # Only during a service: otherwise, scrolling a table would change the sound.
        window.playing_dock.visibilityChanged.connect(partial(_reach_dialogs, turn))
    for number in GENERALS:
        key(f"general-{number}", partial(press, Piston(None, number)))
    key("general-cancel", partial(submit, Cancel()))
    key("tutti", partial(submit, Reverse(Aid.TUTTI)))
    key("level-up", partial(submit, Nudge(Aid.LEVEL, 1)))
    key("level-down", partial(submit, Nudge(Aid.LEVEL, -1)))


def _reach_dialogs(action: QAction, on: bool) -> None:
    context = Qt.ShortcutContext
    action.setShortcutContext(context.ApplicationShortcut if on else context.WindowShortcut)
