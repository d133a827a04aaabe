"""Cuts raw MIDI bytes into whole messages.

mido's own parser drops running status and any message with a clock byte inside it, and says
nothing of broken ones, so this goes in front of it.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from mido import Message
from msgspec import Struct

from .rpn import Parameter

SYSEX, END_OF_SYSEX, FIRST_REAL_TIME = 0xF0, 0xF7, 0xF8

_CHANNEL_LENGTHS = {0x80: 3, 0x90: 3, 0xA0: 3, 0xB0: 3, 0xC0: 2, 0xD0: 2, 0xE0: 3}
_COMMON_LENGTHS = {0xF1: 2, 0xF2: 3, 0xF3: 2}


class Packet(Struct, frozen=True):
    """One message with its status byte restored, or one run of bytes that is not a message."""

    data: bytes
    message: Message | Parameter | None
    fault: str = ""


def to_hex(data: Iterable[int]) -> str:
    return bytes(data).hex(" ").upper()


def split(data: bytes) -> Iterator[Packet]:
    """Every byte of `data` comes out in some packet."""
    pending, running = bytearray(), 0
    for byte in data:
        if byte >= FIRST_REAL_TIME:  # may fall anywhere, and disturbs nothing
            yield _whole(bytes([byte]))
            continue
        closes_sysex = byte == END_OF_SYSEX and pending[:1] == b"\xf0"
        if byte & 0x80 and not closes_sysex:
            if pending:
                yield _broken(pending)
                pending.clear()
            running = byte if byte < SYSEX else 0
        elif not pending and running:
            pending.append(running)
        pending.append(byte)
        if closes_sysex or len(pending) == _length(pending[0]):
            yield _whole(bytes(pending))
            pending.clear()
    if pending:
        yield _broken(pending)


@lru_cache(maxsize=1024)
def split_short(data: bytes) -> tuple[Packet, ...]:
    """The same, remembered: a console says the same few hundred things all day."""
    return tuple(split(data))


def _length(status: int) -> int | None:
    if status < 0x80 or status == SYSEX:
        return None
    return _CHANNEL_LENGTHS.get(status & 0xF0) or _COMMON_LENGTHS.get(status, 1)


def _whole(data: bytes) -> Packet:
    try:
        return Packet(data, Message.from_bytes(data))
    except ValueError:
        return Packet(data, None, "not a MIDI message")


def _broken(data: bytearray) -> Packet:
    return Packet(bytes(data), None, "cut off" if data[0] & 0x80 else "its beginning is missing")
