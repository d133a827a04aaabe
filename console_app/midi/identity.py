"""The universal Identity Request and Reply."""

from mido import Message
from msgspec import Struct

from .messages import from_septets, sysex, sysex_data, to_septets

NON_REAL_TIME, EVERY_DEVICE = 0x7E, 0x7F
REQUEST, REPLY = b"\x06\x01", b"\x06\x02"


def identity_request(device_id: int = EVERY_DEVICE) -> Message:
    return sysex([NON_REAL_TIME, device_id], REQUEST)


def asks_identity(message: Message, device_id: int) -> bool:
    return message in (identity_request(), identity_request(device_id))


class Identity(Struct, frozen=True):
    device_id: int
    manufacturer: bytes
    family: int
    model: int
    revision: bytes

    def write(self) -> Message:
        numbers = to_septets(self.family, 2) + to_septets(self.model, 2)
        return sysex(
            [NON_REAL_TIME, self.device_id], REPLY, self.manufacturer, numbers, self.revision
        )

    @classmethod
    def read(cls, message: Message) -> "Identity | None":
        data = sysex_data(message)
        maker = data[4 : 7 if data[4:5] == b"\0" else 5]
        rest = data[4 + len(maker) :]
        if data[:1] != bytes([NON_REAL_TIME]) or data[2:4] != REPLY or len(rest) < 8:
            return None
        return cls(data[1], maker, from_septets(rest[:2]), from_septets(rest[2:4]), rest[4:8])
