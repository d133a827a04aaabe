"""The DegerPipes electronic bagpipe chanter, which only transmits."""

from collections.abc import Iterator
from typing import Any

from mido import Message
from msgspec.structs import replace

from ..action.commands import Command
from ..action.functions import functions
from ..action.positions import Key, Voicing, note_name
from ..midi.messages import CENTRE, channel_of, is_down, is_note
from ..notice import Notice
from ..organ.model import Division, Organ, Role
from ..organ.tones import Tone
from .base import Device
from .meanings import Bulletin, Meaning, Remark
from .settings import Choice, Setting, Values

LOWER_HAND, UPPER_HAND, BUTTONS, LOW_BATTERY = 16, 17, 18, 82
CHANNELS = range(1, 5)
SENSORS_A_HAND = 4
BUTTON_NAMES = ("minus", "plus", "drones", "pitch", "met", "sound")  # the first two are inferred
OFF = "off"


class Fingering(Bulletin, frozen=True):
    """Sensors count from 1, at the bottom of the lower hand."""

    covered: frozenset[int] = frozenset()
    pressed: frozenset[str] = frozenset()
    bend: int = 0
    battery_low: bool = False


def _voice(organ: Organ, channel: int) -> Choice:
    first = organ.division_for(Role.GREAT) or organ.divisions[0]
    options = {OFF: "Nothing", **{division.id: division.name for division in organ.divisions}}
    label = f"Channel {channel} plays"
    return Choice(key=f"voice.{channel}", label=label, default=first.id, options=options)


def _button(organ: Organ, name: str) -> Choice:
    titles = {key: function.title for key, function in functions(organ).items()}
    default = {"minus": "previous", "plus": "next"}.get(name, OFF)
    options = {OFF: "Nothing", **titles}
    return Choice(
        key=f"button.{name}", label=name.upper(), default=default, options=options, group="Buttons"
    )


class DegerPipes(Device):
    title = "DegerPipes chanter"
    summary = "An electronic bagpipe chanter. Its sensors and buttons show only in its RAW mode."

    def __init__(self, organ: Organ, values: Values) -> None:
        super().__init__(organ, values)
        divisions, known = {each.id: each for each in organ.divisions}, functions(organ)
        self._voices = {
            channel: divisions.get(values[_voice(organ, channel)]) for channel in CHANNELS
        }
        self._buttons = {name: known.get(values[_button(organ, name)]) for name in BUTTON_NAMES}
        self._fingering = Fingering("")
        self._held: set[tuple[int, Division, int]] = set()

    @classmethod
    def settings(cls, organ: Organ) -> Iterator[Setting[Any]]:
        yield from (_voice(organ, channel) for channel in CHANNELS)
        yield from (_button(organ, name) for name in BUTTON_NAMES)
        yield from super().settings(organ)

    def decode(self, message: Message, now: float) -> Iterator[Meaning]:
        channel = channel_of(message)
        if channel is None or channel not in CHANNELS:
            return
        if is_note(message):
            yield self._note(channel, message.note, is_down(message))
        elif message.type == "pitchwheel":
            yield self._show(f"Bend {message.pitch:+}", bend=message.pitch)
            if division := self._voices[channel]:
                yield Voicing(division, Tone.BEND, message.pitch + CENTRE)
        elif message.is_cc(LOWER_HAND) or message.is_cc(UPPER_HAND):
            first = 1 if message.control == LOWER_HAND else 1 + SENSORS_A_HAND
            hand = range(first, first + SENSORS_A_HAND)
            covered = self._fingering.covered.difference(hand) | {
                hand[n] for n in _touched(message.value, len(hand))
            }
            yield self._show(
                f"Sensors {' '.join(map(str, sorted(covered))) or 'all open'}", covered=covered
            )
        elif message.is_cc(BUTTONS):
            yield from self._press(
                {BUTTON_NAMES[n] for n in _touched(message.value, len(BUTTON_NAMES))}
            )
        elif message.is_cc(LOW_BATTERY):
            if message.value and not self._fingering.battery_low:
                yield Notice("The chanter's battery is low", warning=True)
            yield self._show("Battery low", battery_low=bool(message.value))

    def encode(self, change: Command, now: float) -> Iterator[Message]:
        yield from ()

    def lose_input(self) -> Iterator[Meaning]:
        self._held.clear()
        yield self._show("", covered=frozenset(), pressed=frozenset())

    def _note(self, channel: int, note: int, down: bool) -> Meaning:
        if not (division := self._voices[channel]):
            return Remark(f"{note_name(note)} on channel {channel}, which plays nothing")
        (self._held.add if down else self._held.discard)((channel, division, note))
        # Two drones may be on one note, and it lasts until both have stopped.
        return Key(division, note, any((each, division, note) in self._held for each in CHANNELS))

    def _press(self, pressed: set[str]) -> Iterator[Meaning]:
        fresh = pressed - self._fingering.pressed
        words = f"Buttons {' '.join(sorted(pressed)).upper() or 'released'}"
        yield self._show(words, pressed=frozenset(pressed))
        yield from (function.press for name in sorted(fresh) if (function := self._buttons[name]))

    def _show(self, words: str, **changes: Any) -> Fingering:
        self._fingering = replace(self._fingering, words=words, **changes)
        return self._fingering


def _touched(value: int, count: int) -> Iterator[int]:
    """Active low: a cleared bit is a touch."""
    return (bit for bit in range(count) if not value >> bit & 1)
