"""MIDI-CI 1.2 messages (M2-101-UM). Their layouts are a table, read and written alike."""

from enum import IntEnum
from typing import Any

from mido import Message
from msgspec import Struct

from .messages import from_septets, sysex, sysex_data, to_septets

UNIVERSAL, CI = 0x7E, 0x0D
VERSION = 2
GROUP, FUNCTION_BLOCK = 0x7E, 0x7F  # addresses; 0 to 15 are channels
BROADCAST, FIRST_RESERVED_MUID = 0x0FFFFFFF, 0x0FFFFF00
PROFILES, PROCESS_INQUIRY = 0x04, 0x10  # categories
HEADER_SIZE, ID_SIZE = 13, 5


class Kind(IntEnum):
    PROFILE_INQUIRY = 0x20
    PROFILE_REPLY = 0x21
    SET_PROFILE_ON = 0x22
    SET_PROFILE_OFF = 0x23
    PROFILE_ENABLED = 0x24
    PROFILE_DISABLED = 0x25
    PROFILE_ADDED = 0x26
    PROFILE_REMOVED = 0x27
    DETAILS_INQUIRY = 0x28
    DETAILS_REPLY = 0x29
    PROFILE_DATA = 0x2F
    CAPABILITIES_INQUIRY = 0x40
    CAPABILITIES_REPLY = 0x41
    REPORT_REQUEST = 0x42
    REPORT_BEGIN = 0x43
    REPORT_END = 0x44
    DISCOVERY = 0x70
    DISCOVERY_REPLY = 0x71
    ENDPOINT_INQUIRY = 0x72
    ENDPOINT_REPLY = 0x73
    ACK = 0x7D
    INVALIDATE = 0x7E
    NAK = 0x7F


class Status(IntEnum):
    """Of a NAK, but for WAIT."""

    UNSUPPORTED = 0x01
    WRONG_VERSION = 0x02
    UNUSED_ADDRESS = 0x03
    NO_SUCH_PROFILE = 0x04
    WAIT = 0x10
    ERROR = 0x40
    MALFORMED = 0x41
    BUSY = 0x43


# name:size is a number, name/size plain bytes, name#size bytes after a length of that size, and
# name* a counted list of profile IDs. What follows "|" is not in version 1.
_IDENTITY = "manufacturer/3 family:2 model:2 revision/4 categories:1 max_sysex:4 | output_path:1"
_ANSWER = "| original:1 status:1 status_data:1 profile/5 data#2"
_REPORT = "system:1 reserved:1 controllers:1 notes:1"
_LAYOUTS: dict[int, str] = {
    Kind.DISCOVERY: _IDENTITY,
    Kind.DISCOVERY_REPLY: f"{_IDENTITY} function_block:1",
    Kind.ENDPOINT_INQUIRY: "status:1",
    Kind.ENDPOINT_REPLY: "status:1 data#2",
    Kind.INVALIDATE: "target:4",
    Kind.ACK: _ANSWER,
    Kind.NAK: _ANSWER,
    Kind.PROFILE_REPLY: "enabled* disabled*",
    Kind.SET_PROFILE_ON: "profile/5 | channels:2",
    Kind.SET_PROFILE_OFF: "profile/5 | reserved:2",
    Kind.PROFILE_ENABLED: "profile/5 | channels:2",
    Kind.PROFILE_DISABLED: "profile/5 | channels:2",
    Kind.PROFILE_ADDED: "profile/5",
    Kind.PROFILE_REMOVED: "profile/5",
    Kind.DETAILS_INQUIRY: "profile/5 target:1",
    Kind.DETAILS_REPLY: "profile/5 target:1 data#2",
    Kind.PROFILE_DATA: "profile/5 data#4",
    Kind.CAPABILITIES_REPLY: "features:1",
    Kind.REPORT_REQUEST: f"data_control:1 {_REPORT}",
    Kind.REPORT_BEGIN: _REPORT,
}


class CiMessage(Struct, frozen=True, kw_only=True):
    """Each kind uses the fields that its layout names."""

    kind: int
    address: int = FUNCTION_BLOCK
    version: int = VERSION
    source: int = 0
    destination: int = BROADCAST
    malformed: bool = False

    manufacturer: bytes = bytes(3)
    family: int = 0
    model: int = 0
    revision: bytes = bytes(4)
    categories: int = 0
    max_sysex: int = 512
    output_path: int = 0
    function_block: int = 0x7F
    target: int = 0
    original: int = 0
    status: int = 0
    status_data: int = 0
    profile: bytes = bytes(ID_SIZE)
    enabled: tuple[bytes, ...] = ()
    disabled: tuple[bytes, ...] = ()
    channels: int = 0
    data: bytes = b""
    features: int = 0
    data_control: int = 0
    system: int = 0
    controllers: int = 0
    notes: int = 0
    reserved: int = 0

    @property
    def words(self) -> str:
        known = self.kind in Kind.__members__.values()
        name = Kind(self.kind).name.replace("_", " ").lower() if known else f"{self.kind:02X}"
        where = f" on channel {self.address + 1}" if self.address < 16 else ""
        return f"MIDI-CI {name}{where}"

    def write(self) -> Message:
        body = bytearray([UNIVERSAL, self.address, CI, self.kind, self.version])
        body += to_septets(self.source, 4) + to_septets(self.destination, 4)
        for name, form, size in _fields(self.kind, self.version):
            value = getattr(self, name)
            if form in "#*":
                body += to_septets(len(value), size)
            body += (
                to_septets(value, size)
                if form == ":"
                else b"".join(value)
                if form == "*"
                else value
            )
        return sysex(body)

    @classmethod
    def read(cls, message: Message) -> "CiMessage | None":
        """None if it is not MIDI-CI. Bytes that a later version adds are skipped."""
        data = sysex_data(message)
        if len(data) < HEADER_SIZE or (data[0], data[2]) != (UNIVERSAL, CI):
            return None
        values: dict[str, Any] = {"address": data[1], "kind": data[3], "version": data[4]}
        values |= {"source": from_septets(data[5:9]), "destination": from_septets(data[9:13])}
        at = HEADER_SIZE
        for name, form, size in _fields(data[3], data[4]):
            if form in "#*":
                at, size = (
                    at + size,
                    from_septets(data[at : at + size]) * (ID_SIZE if form == "*" else 1),
                )
            raw, at = data[at : at + size], at + size
            if at > len(data):
                return cls(**values, malformed=True)
            ids = (raw[start : start + ID_SIZE] for start in range(0, size, ID_SIZE))
            values[name] = from_septets(raw) if form == ":" else tuple(ids) if form == "*" else raw
        return cls(**values)


def same_profile(one: bytes, other: bytes) -> bool:
    """A standard profile is the same at any level; a private ID counts whole."""
    return one[:4] == other[:4] if one[0] == UNIVERSAL else one == other


def _fields(kind: int, version: int) -> list[tuple[str, str, int]]:
    always, _, newer = _LAYOUTS.get(kind, "").partition("|")
    words = (always + newer if version >= 2 else always).split()
    return [(w[:-1], "*", 2) if w[-1] == "*" else (w[:-2], w[-2], int(w[-1])) for w in words]
