"""Universal MIDI Packets, and their translation to and from MIDI 1.0 messages."""

import struct
from collections.abc import Iterator

from mido import Message
from msgspec import Struct

from .messages import BANK_HIGH, BANK_LOW, CENTRE, controller, is_down, is_note, note_on, program
from .rpn import Parameter
from .scaling import scale_down, scale_up

UTILITY, SYSTEM, MIDI_1, SYSEX, MIDI_2, STREAM = 0x0, 0x1, 0x2, 0x3, 0x4, 0xF
REGISTERED, ASSIGNABLE, NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, BEND = (
    0x2,
    0x3,
    0x8,
    0x9,
    0xB,
    0xC,
    0xE,
)
WHOLE, FIRST, MIDDLE, LAST = range(4)
ENDPOINT_DISCOVERY, ENDPOINT_INFO, CONFIGURATION_REQUEST, CONFIGURATION_NOTICE = 0, 1, 5, 6
SYSEX_BYTES = 6

_WORDS_OF_TYPE = (1, 1, 1, 2, 2, 4, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4)


def packets(data: bytes) -> Iterator[bytes]:
    """The last is short if `data` was cut off."""
    start = 0
    while start < len(data):
        end = start + size_of(data[start])
        yield data[start:end]
        start = end


def size_of(first_byte: int) -> int:
    return 4 * _WORDS_OF_TYPE[first_byte >> 4]


class Voice(Struct, frozen=True):
    """A MIDI 2.0 channel message. Its channel counts from 0, as on the wire."""

    opcode: int
    channel: int
    first: int
    second: int
    data: int
    group: int = 0

    def write(self) -> bytes:
        head = MIDI_2 << 4 | self.group, self.opcode << 4 | self.channel
        return struct.pack(">4BI", *head, self.first, self.second, self.data)

    @classmethod
    def read(cls, packet: bytes) -> "Voice":
        kind, status, first, second, data = struct.unpack(">4BI", packet)
        return cls(status >> 4, status & 0xF, first & 0x7F, second & 0x7F, data, kind & 0xF)


class Stream(Struct, frozen=True):
    """A message about the stream itself."""

    status: int
    first: int = 0
    second: int = 0
    data: int = 0

    def write(self) -> bytes:
        return struct.pack(
            ">HBBI8x", STREAM << 12 | self.status, self.first, self.second, self.data
        )

    @classmethod
    def read(cls, packet: bytes) -> "Stream":
        head, *rest = struct.unpack(">HBBI8x", packet)
        return cls(head & 0x3FF, *rest)


def write_midi1(message: Message, group: int = 0) -> list[bytes]:
    """Any MIDI 1.0 message as it is, in packets."""
    data = bytes(message.bytes())
    if message.type != "sysex":
        kind = MIDI_1 if data[0] < 0xF0 else SYSTEM
        return [bytes([kind << 4 | group]) + data.ljust(3, b"\0")]
    body = data[1:-1]
    parts = [body[start : start + SYSEX_BYTES] for start in range(0, len(body) or 1, SYSEX_BYTES)]
    forms = [FIRST, *[MIDDLE] * (len(parts) - 2), LAST] if len(parts) > 1 else [WHOLE]
    return [
        bytes([SYSEX << 4 | group, form << 4 | len(part)]) + part.ljust(SYSEX_BYTES, b"\0")
        for form, part in zip(forms, parts, strict=True)
    ]


def to_voice(
    message: Message | Parameter, group: int = 0, bank: tuple[int, int] | None = None
) -> Voice | None:
    """None for what has no MIDI 2.0 form here. A program change carries its `bank` with it."""
    if isinstance(message, Parameter):
        opcode = REGISTERED if message.registered else ASSIGNABLE
        return Voice(opcode, message.channel - 1, message.bank, message.index, message.value, group)
    if is_note(message):
        opcode, velocity = NOTE_ON if is_down(message) else NOTE_OFF, message.velocity or 64
        fields = opcode, message.note, scale_up(velocity, 7, 16) << 16
    elif message.is_cc():
        fields = CONTROL, message.control, scale_up(message.value, 7)
    elif message.type == "program_change":
        data = int.from_bytes([message.program, 0, *(bank or (0, 0))])
        return Voice(PROGRAM, message.channel, 0, int(bank is not None), data, group)
    elif message.type == "pitchwheel":
        fields = BEND, 0, scale_up(message.pitch + CENTRE, 14)
    else:
        return None
    return Voice(fields[0], message.channel, fields[1], 0, fields[2], group)


def from_voice(voice: Voice) -> Iterator[Message | Parameter]:
    channel, top = voice.channel + 1, scale_down(voice.data, 7)
    if voice.opcode in (REGISTERED, ASSIGNABLE):
        registered = voice.opcode == REGISTERED
        yield Parameter(channel, voice.first, voice.second, voice.data, 32, registered)
    elif voice.opcode in (NOTE_ON, NOTE_OFF):
        yield note_on(channel, voice.first, max(top, 1) if voice.opcode == NOTE_ON else 0)
    elif voice.opcode == CONTROL:
        yield controller(channel, voice.first, top)
    elif voice.opcode == PROGRAM:
        if voice.second & 1:
            yield controller(channel, BANK_HIGH, voice.data >> 8 & 0x7F)
            yield controller(channel, BANK_LOW, voice.data & 0x7F)
        yield program(channel, voice.data >> 24 & 0x7F)
    elif voice.opcode == BEND:
        yield Message(
            "pitchwheel", channel=voice.channel, pitch=scale_down(voice.data, 14) - CENTRE
        )
