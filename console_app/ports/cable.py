"""One connection's pair of ports, opened when they appear and closed when they go."""

import threading
from collections.abc import Callable, Mapping, Sequence
from enum import Enum

from msgspec import Struct

from ..errors import StopjambError
from .backend import Backend, Direction, Output, Port, Receiver
from .names import find_port, virtual_name


class Lamp(Enum):
    CONNECTED = "connected"
    WAITING = "waiting"
    FAULT = "fault"
    PRACTICE = "practice"


class Status(Struct, frozen=True):
    lamp: Lamp
    words: str
    hearing: bool = False
    sending: bool = False
    packets: bool = False
    """True if it carries Universal MIDI Packets, and not MIDI 1.0's bytes."""


class Cable:
    """`send` belongs to the engine's thread; `tend` and `close` to the switchboard's."""

    def __init__(
        self,
        backend: Backend,
        wanted: Mapping[Direction, str],
        receive: Receiver,
        report: Callable[[Status], None],
    ) -> None:
        self.backend = backend
        self._wanted = {direction: name for direction, name in wanted.items() if name}
        self._receive, self._report = receive, report
        self._open: dict[Direction, tuple[str, Port]] = {}
        self._output: Output | None = None
        self._sending = threading.Lock()
        self._failed = False
        self._status: Status | None = None

    def send(self, data: bytes) -> None:
        with self._sending:
            try:
                if self._output:
                    self._output.send(data)
            except Exception:  # whatever the driver raises, the cure is to open it again
                self._failed = True

    def tend(self, names: Mapping[Direction, Sequence[str]]) -> None:
        """Bring the open ports into line with the `names` that now exist."""
        if self._failed:
            self._close(Direction.OUT)
            self._failed = False
            self._announce(Lamp.FAULT, "Sending failed; the output is being opened again")
            return
        faults, absent = [], []
        for direction, wanted in self._wanted.items():
            try:
                if not self._keep_open(direction, wanted, names[direction]):
                    absent.append(f'the {direction} "{wanted}"')
            except StopjambError as error:
                faults.append(str(error))
        if faults:
            self._announce(Lamp.FAULT, faults[0])
        elif absent:
            missing = f"Waiting for {' and '.join(absent)}; plug it in, or choose another port"
            self._announce(Lamp.WAITING, self.backend.trouble or missing)
        else:
            ends = (f'{direction} "{name}"' for direction, (name, _) in self._open.items())
            self._announce(Lamp.CONNECTED, f"Connected: {', '.join(ends)}")

    def close(self) -> None:
        for direction in Direction:
            self._close(direction)

    def _keep_open(self, direction: Direction, wanted: str, names: Sequence[str]) -> bool:
        virtual = virtual_name(wanted)
        if direction in self._open:
            opened, port = self._open[direction]
            if (virtual or opened in names) and port.is_live():
                return True
            self._close(direction)
            return False  # so that the loss is reported, even if a new port has come already
        name = virtual or find_port(wanted, names)
        if name is None or (virtual and self.backend.trouble):
            return False
        if direction is Direction.IN:
            port = self.backend.open_input(name, self._receive, bool(virtual))
        else:
            port = self._output = self.backend.open_output(name, bool(virtual))
        self._open[direction] = name, port
        return True

    def _close(self, direction: Direction) -> None:
        if direction is Direction.OUT:
            with self._sending:
                self._output = None
        if direction in self._open:
            self._open.pop(direction)[1].close()

    def _announce(self, lamp: Lamp, words: str) -> None:
        status = Status(lamp, words, Direction.IN in self._open, Direction.OUT in self._open)
        if status != self._status:
            self._status = status
            self._report(status)
