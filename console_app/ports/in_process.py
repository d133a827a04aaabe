"""Ports that never leave the program: for the practice device, and for tests."""

from msgspec import Struct

from ..errors import StopjambError
from .backend import Direction, Output, Port, Receiver


class _End(Struct, eq=False):
    name: str
    receive: Receiver
    open_ends: set["_End"]

    def __post_init__(self) -> None:
        self.open_ends.add(self)

    def send(self, data: bytes) -> None:
        self.receive(data)

    def is_live(self) -> bool:
        return True

    def close(self) -> None:
        self.open_ends.discard(self)


class InProcessPorts:
    """A backend whose devices are plain functions."""

    trouble = ""
    has_virtual_ports = False

    def __init__(self) -> None:
        self._devices: dict[str, Receiver] = {}
        self._inputs: set[_End] = set()
        self._outputs: set[_End] = set()

    @property
    def open_count(self) -> int:
        return len(self._inputs) + len(self._outputs)

    def plug_in(self, name: str, hear: Receiver = lambda data: None) -> None:
        """Add an input and an output called `name`. What is sent to it goes to `hear`."""
        self._devices[name] = hear

    def unplug(self, name: str) -> None:
        del self._devices[name]

    def speak(self, name: str, data: bytes) -> None:
        """Send from the device's side."""
        for end in list(self._inputs):
            if end.name == name:
                end.receive(data)

    def names(self, direction: Direction) -> list[str]:
        return list(self._devices)

    def open_input(self, name: str, receive: Receiver, virtual: bool = False) -> Port:
        self._device(name)
        return _End(name, receive, self._inputs)

    def open_output(self, name: str, virtual: bool = False) -> Output:
        return _End(name, self._device(name), self._outputs)

    def close(self) -> None:
        self._devices.clear()

    def _device(self, name: str) -> Receiver:
        if name not in self._devices:
            raise StopjambError(f'there is no port "{name}"; choose another')
        return self._devices[name]
