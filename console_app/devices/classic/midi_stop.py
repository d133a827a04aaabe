"""One MIDI stop of the expander port, with the parameters of section 3.1."""

import shlex
from typing import Annotated

import msgspec
from msgspec import Meta

from ...midi.stream import split
from ..settings import Setting

Data = Annotated[int, Meta(ge=0, le=127)]
UNSENT = "none"


class MidiStop(
    msgspec.Struct, frozen=True, forbid_unknown_fields=True, rename="kebab", omit_defaults=True
):
    """None is a parameter that is not sent."""

    division: str
    name: str = ""
    knob: str = ""
    """The id of one of the organ's own knobs, to use in place of a new one."""
    channel: Annotated[int, Meta(ge=1, le=16)] = 1
    program: Data | None = None
    bank_msb: Data | None = None
    bank_lsb: Data | None = None
    volume: Data | None = None
    pan: Data | None = None
    modulation: Data | None = None
    expression: Data | None = None
    controller: Data | None = None
    """Carries the division's shoe."""
    velocity: Annotated[int, Meta(ge=1, le=127)] | None = None
    velocity_shoe: str = ""
    """The id of the shoe that gives the velocity."""
    least: Data = 0
    most: Data = 127
    octave: Annotated[int, Meta(ge=-2, le=2)] = 0
    lowest: Data = 0
    highest: Data = 127
    sysex: str = ""

    def __post_init__(self) -> None:
        kinds = [
            packet.data[0] if packet.message else 0 for packet in split(bytes.fromhex(self.sysex))
        ]
        if set(kinds) - {0xF0}:
            raise ValueError("a SysEx runs from F0 to F7")

    def from_shoe(self, value: int) -> int:
        return self.least + round((self.most - self.least) * value / 127)


class MidiStopSetting(Setting[MidiStop | None], frozen=True, kw_only=True):
    group: str = "MIDI stops"

    @property
    def accepts(self) -> str:
        return "division:ID KEY:VALUE...|off"

    def parse(self, text: str) -> MidiStop | None:
        if text.casefold() == "off":
            return None
        pairs = (word.split(":", 1) for word in shlex.split(text))
        fields = {key.casefold(): value for key, value in pairs if value.casefold() != UNSENT}
        return msgspec.convert(fields, MidiStop, strict=False)

    def spell(self, value: MidiStop | None) -> str:
        if value is None:
            return "off"
        return shlex.join(f"{key}:{each}" for key, each in msgspec.to_builtins(value).items())
