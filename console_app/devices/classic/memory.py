"""The console's six kinds of memory dump (2.6). Blocks have offsets and sizes but no checksum."""

from collections.abc import Sequence

from mido import Message

from ...errors import StopjambError
from ...midi.identity import EVERY_DEVICE, identity_request
from ...midi.messages import from_septets
from ..dumps import Dump, DumpProtocol
from ..line import Line, answers
from .configuration import (
    CONSOLE,
    CRESCENDOS,
    LEVELS,
    REQUEST,
    body_of,
    classic_identity,
    command,
    read_configuration,
)
from .packing import unpack

ASK, TRANSFER = 0x03, 0x04
COMMANDS = {
    "pistons": 2,
    "crescendo": 3,
    "sequencer": 4,
    "midi-tabs": 5,
    "configuration": 6,
    "all": 7,
}
KIND_OF_COMMAND = {number: kind for kind, number in COMMANDS.items()}
NUMBERED = {"pistons": LEVELS, "crescendo": CRESCENDOS, "midi-tabs": ""}
MOST_MEMORIES = 99

NO_ANSWER = (
    "The console did not answer. Check that both cables go to its sequencer port, "
    "that it is switched on, and its device ID"
)


def is_block(message: Message) -> bool:
    body = body_of(message)
    return len(body) >= 6 and body[0] in KIND_OF_COMMAND and body[1] == TRANSFER


class ClassicDumps(DumpProtocol):
    """A file begins with the console's identity reply, so that its model is known."""

    name = "classic"
    kinds = {  # noqa: RUF012
        "all": "Everything but the configuration",
        "pistons": "Piston memories",
        "crescendo": "Crescendo set-up",
        "midi-tabs": "MIDI tab memories",
        "sequencer": "Registration sequencer",
        "configuration": "Configuration",
    }

    def __init__(self, device_id: int | None = None) -> None:
        self.device_id = device_id

    def fetch(self, line: Line, kind: str) -> list[Message]:
        line.report("Asking the console what it is")
        line.send([identity_request(self.device_id or EVERY_DEVICE)], "Identity request")
        identity = next((i for i in answers(line, classic_identity) if i.family == CONSOLE), None)
        if identity is None:
            raise StopjambError(NO_ANSWER)
        count = self._count(line, identity.device_id, kind)
        messages = [identity.write()]
        for index, number in enumerate(
            range(1, (count or MOST_MEMORIES) + 1) if kind in NUMBERED else [0]
        ):
            request = command(identity.device_id, bytes([COMMANDS[kind], ASK, number]))
            line.send([request], "Memory request")
            before = len(messages)
            for block in answers(line, lambda each: each if is_block(each) else None):
                messages.append(block)
                line.report(f"Reading block {len(messages) - 1}", index / count if count else None)
            if len(messages) == before:
                if index and not count:  # nothing says how many there are, so read until they end
                    break
                raise StopjambError(NO_ANSWER)
        return messages

    def check(self, messages: Sequence[Message]) -> Dump:
        bodies = [body_of(message) for message in messages if is_block(message)]
        if len({body[0] for body in bodies}) != 1:
            raise StopjambError("It is not one memory dump from a Classic console")
        parts: dict[int, bytes] = {}
        for body in bodies:
            number, offset, size = body[2], from_septets(body[3:5]), body[5]
            sofar, where = parts.get(number, b""), f" of memory {number}" if number else ""
            if offset != len(sofar) % (1 << 14):  # a dump can outrun its 14-bit offsets
                raise StopjambError(f"A block is missing at byte {len(sofar)}{where}")
            try:
                data = unpack(body[6:])
            except ValueError:
                data = b""
            if len(data) != size:
                raise StopjambError(f"The block at byte {offset}{where} is damaged")
            parts[number] = sofar + data
        identity = classic_identity(messages[0])
        return Dump(
            KIND_OF_COMMAND[bodies[0][0]], parts, identity.model if identity else None, messages
        )

    def to_restore(self, dump: Dump, present: Dump) -> Sequence[Message]:
        if dump.model not in (None, present.model):
            raise StopjambError(
                f"The file is from model {dump.model}, and this console is model {present.model}"
            )
        sizes = [
            {number: len(data) for number, data in each.parts.items()} for each in (dump, present)
        ]
        if sizes[0] != sizes[1]:
            raise StopjambError(
                "The file does not fit this console: it is partial, or from another organ"
            )
        device_id = present.messages[0].data[1]
        return [command(device_id, body_of(each)) for each in dump.messages if is_block(each)]

    def _count(self, line: Line, device_id: int, kind: str) -> int:
        """How many numbered memories there are, or 0 if the console does not say."""
        if not NUMBERED.get(kind):
            return 0
        line.send([command(device_id, REQUEST)], "Configuration request")
        configuration = next(answers(line, read_configuration), None)
        return configuration.values.get(NUMBERED[kind], 0) if configuration else 0
