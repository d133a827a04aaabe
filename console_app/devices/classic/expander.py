"""The expander port (section 3): a synthesizer's voices, played as stops of the organ."""

from collections.abc import Iterator
from typing import Any

from mido import Message

from ...action.commands import Command, Silence
from ...action.positions import Accessory, Draw, Expression, Key, Voicing
from ...errors import StopjambError
from ...midi.messages import (
    BANK_HIGH,
    BANK_LOW,
    EXPRESSION,
    MODULATION,
    PAN,
    SUSTAIN,
    VOLUME,
    controller,
    describe,
    fold,
    is_down,
    is_note,
    is_real_time,
    note_on,
    program,
)
from ...midi.stream import split
from ...organ.model import Control, Division, Organ, Role, Stop
from ...organ.tones import Tone
from ..base import Device
from ..meanings import Meaning, Remark, Reply
from ..settings import Channel, Setting, Values
from .console import CONTROLLERS
from .midi_stop import MidiStop, MidiStopSetting
from .orders import Reboot

MOST_STOPS = 16
NOTES = range(24, 112)
NO_VELOCITY = 64

LEVELS_CHANNEL = Channel(key="channel", label="Levels, crescendo", default=16)

Note = tuple[int, int]  # channel, note


class Merged(Command, frozen=True, eq=False):
    message: Message

    @property
    def words(self) -> str:
        return f"Merged: {describe(self.message)}"


def stop_settings(organ: Organ) -> Iterator[MidiStopSetting]:
    """The first four are those of the manual's table, where the organ has their divisions."""
    shoe = organ.shoes[0].id if organ.shoes else ""
    usual: dict[int, tuple[Role, dict[str, Any]]] = {
        1: (Role.PEDAL, {"expression": 100}),
        2: (Role.SWELL, {"controller": EXPRESSION}),
        3: (Role.GREAT, {"expression": 127, "velocity_shoe": shoe, "least": 1}),
        4: (Role.GREAT, {"controller": EXPRESSION, "volume": 100}),
    }
    for number in range(1, MOST_STOPS + 1):
        default = None
        if number in usual and (division := organ.division_for(usual[number][0])):
            common: dict[str, Any] = {"velocity": 127, "volume": 127, "pan": 64, "modulation": 0}
            default = MidiStop(
                division.id, channel=number, program=number, **common | usual[number][1]
            )
        yield MidiStopSetting(key=f"stop.{number}", label=f"MIDI {number}", default=default)


class ClassicExpander(Device):
    title = "Classic expander port"
    summary = "A synthesizer's voices as up to sixteen MIDI stops, each with a knob of its own."

    def __init__(self, organ: Organ, values: Values) -> None:
        super().__init__(organ, values)
        self._levels_channel = values[LEVELS_CHANNEL]
        self._shoes = {shoe.id: shoe for shoe in organ.shoes}
        self._stops: list[tuple[Control, MidiStop]] = []
        for setting in stop_settings(organ):
            if stop := values[setting]:
                knob = stop.knob or _guest_id(setting)
                if not organ.has_control(knob) or stop.velocity_shoe not in ("", *self._shoes):
                    raise StopjambError(
                        f"{setting.label} names a knob or shoe that is not here; edit it"
                    )
                self._stops.append((organ.control(knob), stop))
        self._drawn: set[Control] = set()
        self._keys: set[tuple[Division, int]] = set()
        self._sounding: set[Note] = set()
        self._merged: set[Note] = set()

    @classmethod
    def settings(cls, organ: Organ) -> Iterator[Setting[Any]]:
        yield LEVELS_CHANNEL
        yield from stop_settings(organ)
        yield from super().settings(organ)

    @classmethod
    def guests(cls, organ: Organ, values: Values) -> Iterator[Stop]:
        divisions = {division.id: division for division in organ.divisions}
        for setting in stop_settings(organ):
            if (stop := values[setting]) and not stop.knob:
                if stop.division not in divisions:
                    raise StopjambError(
                        f'{setting.label}: there is no division "{stop.division}"; edit it'
                    )
                name, division = stop.name or setting.label, divisions[stop.division]
                yield Stop(id=_guest_id(setting), number=0, division=division, name=name)

    def greet(self, now: float, hearing: bool) -> Iterator[Meaning]:
        yield from self.lose_input()
        yield from super().greet(now, hearing)

    def farewell(self) -> Iterator[Meaning]:
        return self.lose_input()

    def lose_input(self) -> Iterator[Meaning]:
        yield Reply(Silence())

    def decode(self, message: Message, now: float) -> Iterator[Meaning]:
        """Its input is merged to its output: all but real time, so a reset never gets through."""
        if is_real_time(message):
            return
        merged = Merged(
            message.copy(note=fold(message.note, NOTES)) if is_note(message) else message
        )
        yield from (Remark(merged.words), Reply(merged))

    def encode(self, change: Command, now: float) -> Iterator[Message]:
        match change:
            case Draw(control, on):
                (self._drawn.add if on else self._drawn.discard)(control)
                for knob, stop in self._stops:
                    if knob is control:
                        yield from (
                            self._set_up(knob, stop) if on else self._sustain(knob, stop, False)
                        )
                yield from self._play()
            case Key(division, note, down):
                (self._keys.add if down else self._keys.discard)((division, note))
                yield from self._play()
            case Expression(shoe, value):
                for knob, stop in self._speaking():
                    if stop.controller is not None and knob.division in shoe.divisions:
                        yield controller(stop.channel, stop.controller, stop.from_shoe(value))
            case Voicing(division, Tone.SUSTAIN, on):
                for knob, stop in self._speaking():
                    if knob.division is division:
                        yield controller(stop.channel, SUSTAIN, 127 * on)
            case Accessory(aid, value) if (
                aid in CONTROLLERS and self._levels_channel and value < 128
            ):
                yield controller(self._levels_channel, CONTROLLERS[aid], value)
            case Merged(message):
                if is_note(message):
                    keep = self._merged.add if is_down(message) else self._merged.discard
                    keep((message.channel + 1, message.note))
                yield message
            case Silence():
                yield from (note_on(*each, 0) for each in sorted(self._merged))
                self._merged.clear()
            case Reboot():
                yield Message("reset")

    def _speaking(self) -> Iterator[tuple[Control, MidiStop]]:
        return ((knob, stop) for knob, stop in self._stops if knob in self._drawn)

    def _set_up(self, knob: Control, stop: MidiStop) -> Iterator[Message]:
        def controllers(*pairs: tuple[int, int | None]) -> Iterator[Message]:
            return (controller(stop.channel, n, value) for n, value in pairs if value is not None)

        yield from controllers((BANK_HIGH, stop.bank_msb), (BANK_LOW, stop.bank_lsb))
        if stop.program is not None:
            yield program(stop.channel, stop.program)
        yield from controllers(
            (VOLUME, stop.volume), (PAN, stop.pan), (MODULATION, stop.modulation)
        )
        if stop.controller is not None and (shoe := self.organ.shoe_of(knob.division)):
            yield from controllers((stop.controller, stop.from_shoe(self.view[shoe])))
        elif not stop.velocity_shoe:
            yield from controllers((stop.controller or EXPRESSION, stop.expression))
        yield from (packet.message for packet in split(bytes.fromhex(stop.sysex)))
        yield from self._sustain(knob, stop, True)

    def _sustain(self, knob: Control, stop: MidiStop, on: bool) -> Iterator[Message]:
        """A stop that is retired under the sustain pedal must still fall silent."""
        if self.view[knob.division, Tone.SUSTAIN]:
            yield controller(stop.channel, SUSTAIN, 127 * on)

    def _play(self) -> Iterator[Message]:
        """Worked out afresh, since stops may share a channel and folded notes a pitch."""
        wanted = {
            (stop.channel, fold(note + 12 * stop.octave, NOTES)): stop
            for knob, stop in self._speaking()
            for division, note in self._keys
            if division is knob.division and stop.lowest <= note <= stop.highest
        }
        yield from (note_on(*note, 0) for note in sorted(self._sounding - wanted.keys()))
        for note in sorted(wanted.keys() - self._sounding):
            yield note_on(*note, self._velocity(wanted[note]))
        self._sounding = set(wanted)

    def _velocity(self, stop: MidiStop) -> int:
        if stop.velocity_shoe:
            return max(1, stop.from_shoe(self.view[self._shoes[stop.velocity_shoe]]))
        return stop.velocity or NO_VELOCITY


def _guest_id(setting: MidiStopSetting) -> str:
    return f"midi.{setting.key}"  # an organ file's ids have no full stop
