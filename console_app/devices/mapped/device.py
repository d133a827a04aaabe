"""A device that is a set of bindings: a preset's, with whatever has been learned laid over them."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, ClassVar

from mido import Message

from ...action.commands import Command, ReleaseKeys, Silence
from ...action.keys import Keying
from ...action.positions import Draw, Drawbar, Expression, Key, Position
from ...midi.messages import ALL_NOTES_OFF, controller, is_down, is_note, note_on
from ...midi.stream import split
from ...notice import Notice
from ...organ.model import Coupler, Organ
from ..assignments import ASSIGN, Assignments
from ..base import COUPLERS, Device
from ..meanings import CatchUp, Confirmation, Meaning, Remark, Reply
from ..settings import Choice, Setting, Values
from .bindings import LEARNED, parts_of
from .events import Events, is_fragment, is_program
from .preset import Preset
from .reader import Reader, event_for
from .toggles import Toggles

KEY_DOWN = 64
WILL_RETIRE = (
    "cannot say what is drawn. The first stop that you move here makes it match the screen"
)
CANNOT_RETIRE = "can only toggle its stops. Make them match the screen, then press Resynchronise"


class AllOff(Command, frozen=True):
    """Retires every stop of a toggling console, and draws again those that it should have."""

    words = "All stops off"


def _nature(preset: Preset) -> Choice:
    options = {
        "console": "A console: tell it what is drawn",
        "engine": "A sound engine: tell it what sounds",
    }
    return Choice(
        key="is", label="It is", default="engine" if preset.engine else "console", options=options
    )


class MappedDevice(Device):
    preset: ClassVar[Preset]
    learns = True

    def __init__(self, organ: Organ, values: Values) -> None:
        super().__init__(organ, values)
        preset, self._parts, self._events = self.preset, parts_of(organ), Events()
        self.makes_sound = values[_nature(preset)] == "engine"
        self.keying = Keying.TRANSPOSED if values[COUPLERS] == "device" else Keying.COUPLED
        learned = {id: each for id, each in values[LEARNED].items() if id in self._parts}
        # What has been learned also takes its messages away from the preset's guesses.
        unclaimed = {event for binding in learned.values() for event in binding}.isdisjoint
        usual = preset.bindings(organ, self.channels)
        self.bindings = {id: each for id, each in usual.items() if unclaimed(each)} | learned
        triggers = {key: each for key, each in preset.triggers(organ).items() if unclaimed(each)}
        self._assignments = Assignments(organ, {**triggers, **values[ASSIGN]})
        self._ids = {self._parts[id].key: id for id in self.bindings}
        self._reader, self._toggles = Reader(self.bindings, self._parts), Toggles()
        self._all_off, self._aside = bytes.fromhex(preset.all_off), bytes.fromhex(preset.aside)
        self._has_toggles = any(len(each) == 1 for each in self.bindings.values())
        self._program_is_aside = False
        self._last_bitmap = b""

    @classmethod
    def settings(cls, organ: Organ) -> Iterator[Setting[Any]]:
        yield from cls.preset.channel_settings(organ)
        yield from (LEARNED, _nature(cls.preset), COUPLERS)
        yield from super().settings(organ)

    def carried(self) -> Iterable[Hashable]:
        parts = (self._parts[id].position(0) for id in self.bindings)
        return (each.part for each in parts if isinstance(each, Draw | Drawbar | Expression))

    def greet(self, now: float, hearing: bool) -> Iterator[Meaning]:
        """A toggle carries no state, so both ends must begin from a known one.

        But opening Stopjamb must not cancel a hymn, so that waits until a stop is to be sent.
        """
        self.guessing = self._has_toggles
        if self._has_toggles and self._all_off and self.touched:
            yield Reply(AllOff())
        elif self._has_toggles:
            yield Notice(f"{self.title} {WILL_RETIRE if self._all_off else CANNOT_RETIRE}")
        yield CatchUp()

    def resynchronise(self, now: float, hearing: bool) -> Iterator[Meaning]:
        if self._has_toggles and self._all_off:
            yield Reply(AllOff())
        elif self._has_toggles:  # the organist has made them agree by hand
            self._toggles.drawn = set(filter(self._wanted, self._stops()))
            yield Confirmation("")
        yield CatchUp()

    def forget(self) -> None:
        self._last_bitmap = b""

    def decode(self, message: Message, now: float) -> Iterator[Meaning]:
        if (event := self._events.read(message)) is None:
            return
        self._last_bitmap, division = b"", self.channels.division(message)
        if event == self._aside or (self._program_is_aside and is_program(event)):
            self._program_is_aside = event == self._aside
            yield Remark("For an external module")
        elif event == self._all_off:
            yield from self._hear_all_off(now)
        elif moved := list(self._reader.read(event)):
            yield from (self._meaning(id, value, now) for id, value in moved)
        elif division and is_note(message):
            yield Key(division, message.note, is_down(message))
        elif division and message.is_cc(ALL_NOTES_OFF):
            yield ReleaseKeys(division)
        elif is_fragment(event):
            yield Remark("Part of a longer message")

    def encode(self, change: Command, now: float) -> Iterator[Message]:
        lowest, highest = self.preset.notes
        match change:
            case Key(division, note, down) if lowest <= note <= highest:
                velocity = KEY_DOWN if down else 0
                yield from (note_on(each, note, velocity) for each in self.channels.of(division))
            case Draw() if self.guessing and self._all_off:
                yield from self.encode(AllOff(), now)
            case Position() if id := self._ids.get(change.part):
                yield from _messages(self._write(id, change.amount, now))
            case AllOff():
                self.guessing = False
                self._toggles.drawn.clear()
                self._toggles.expect_echo(AllOff.words, now)
                drawn = (id for id in self._stops() if self._wanted(id))
                yield from _messages(
                    self._all_off + b"".join(self._write(i, 1, now) for i in drawn)
                )
            case Silence():
                yield from (controller(channel, ALL_NOTES_OFF, 0) for channel in self.channels)

    def _stops(self) -> list[str]:
        return [id for id in self.bindings if self.organ.has_control(id)]

    def _wanted(self, id: str) -> int:
        """A coupler that Stopjamb works stays off there, or it would couple twice."""
        key = self._parts[id].key
        return 0 if isinstance(key, Coupler) and self.keying.applies(key) else self.view[key]

    def _hear_all_off(self, now: float) -> Iterator[Meaning]:
        if self._toggles.is_echo(AllOff.words, now):
            yield Remark(f"Echo: {AllOff.words}")
        else:
            self._toggles.drawn.clear()
            yield Confirmation(AllOff.words)
            yield from (self._parts[id].position(0) for id in self._stops())

    def _meaning(self, id: str, value: int, now: float) -> Meaning:
        if len(self.bindings[id]) == 1:
            if not self._toggles.hear(id, now):
                return Remark(f"A bounce or echo of {self._parts[id].title}")
            value = int(id in self._toggles.drawn)
        return self._parts[id].position(value)

    def _write(self, id: str, value: int, now: float) -> bytes:
        binding = self.bindings[id]
        if len(binding) == 1:
            return binding[0] if self._toggles.put(id, bool(value), now) else b""
        if bitmap := next((each for each in self._reader.bitmaps if id in each.bits), None):
            # The first of a piston's stops carries them all, so the others have nothing to add.
            before = self._last_bitmap
            self._last_bitmap = bitmap.spell({b: self._wanted(i) for i, b in bitmap.bits.items()})
            return b"" if self._last_bitmap == before else self._last_bitmap
        return event_for(binding, value, self._parts[id].high)


def _messages(data: bytes) -> Iterator[Message]:
    return (packet.message for packet in split(data))
