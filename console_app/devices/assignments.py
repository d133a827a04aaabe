"""Spare buttons, tabs and pedals on any device, assigned to the console's functions."""

from collections.abc import Iterator, Mapping

from mido import Message

from ..action.aids import Aid
from ..action.commands import Command
from ..action.functions import CRESCENDO, functions
from ..action.positions import Accessory
from ..errors import StopjambError, choices
from ..midi.stream import to_hex
from ..organ.model import Organ
from .settings import Setting

Triggers = Mapping[str, tuple[bytes, ...]]
"""For each function its message, or its message for on and its message for off."""


class AssignSetting(Setting[Triggers], frozen=True, kw_only=True):
    @property
    def accepts(self) -> str:
        return "FUNCTION:HEX[/HEX];..."

    def parse(self, text: str) -> Triggers:
        triggers = {}
        for entry in filter(str.strip, text.split(";")):
            name, messages = entry.split(":")
            on_off = tuple(bytes.fromhex(each) for each in messages.split("/", 1))
            if not all(each[:1] >= b"\x80" for each in on_off):
                raise ValueError(entry)
            triggers[name.strip().casefold()] = tuple(map(_plain, on_off))
        return triggers

    def spell(self, value: Triggers) -> str:
        return "; ".join(f"{name}:{'/'.join(map(to_hex, each))}" for name, each in value.items())


ASSIGN = AssignSetting(
    key="assign",
    label="Buttons and pedals",
    default={},
    help="Make any button on the device work Next, Set, Tutti or anything else.",
)


def trigger_of(message: Message) -> bytes:
    return _plain(bytes(message.bytes()))


def _plain(data: bytes) -> bytes:
    """A key is the same button however hard it is struck, and however its release is spelt."""
    if len(data) != 3 or data[0] >> 4 not in (0x8, 0x9):
        return data
    return bytes([0x90 | data[0] & 0xF, data[1], 0x7F if data[0] >> 4 == 0x9 and data[2] else 0])


class Assignments:
    def __init__(self, organ: Organ, triggers: Triggers) -> None:
        self._stages = organ.crescendo_stages
        self._shoe = triggers.get(CRESCENDO, (b"",))[0][:2]
        self._commands: dict[bytes, Command] = {}
        known = functions(organ) if triggers else {}
        for name, (on, *off) in triggers.items():
            if name == CRESCENDO:
                continue
            if name not in known:
                raise StopjambError(f'there is no function "{name}"; {choices(name, known)}')
            function = known[name]
            self._commands[on] = function.press
            if off and function.switch:
                self._commands[off[0]], self._commands[on] = function.switch

        self.any = bool(self._commands or self._shoe)

    def decode(self, message: Message) -> Iterator[Command]:
        trigger = trigger_of(message)
        if message.is_cc() and trigger[:2] == self._shoe:
            yield Accessory(Aid.CRESCENDO, round(message.value * self._stages / 127))
        elif command := self._commands.get(trigger):
            yield command
