"""The computer's own MIDI ports. This is the only module that imports python-rtmidi."""

import gc
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from typing import Any

from ..errors import StopjambError, choices
from .backend import Direction, Output, Port, Receiver
from .jack import JackWatch

CLIENT = "Stopjamb"
# Our ends of other devices' ports show up as ports too. Under this name they can be left out.
PRIVATE_CLIENT = "Stopjamb (private)"
DRAINING_SECONDS = 0.02
RETRY_SECONDS, JACK_RETRY_SECONDS = 5.0, 0.7

_WHY_NOT = {
    "alsa": "the ALSA sequencer is not available",
    "jack": "no JACK server is running",
}
_REMEDIES = {"alsa": "run sudo modprobe snd-seq", "jack": "start JACK"}


class _SystemPort:
    def __init__(self, client: Any) -> None:
        self._client, self.closed = client, False
        self.check: Callable[[], bool] = lambda: True

    def is_live(self) -> bool:
        return self.check()

    def send(self, data: bytes) -> None:
        self._client.send_message(data)

    def close(self) -> None:
        if hasattr(self._client, "cancel_callback"):
            self._stop_listening()
        self._client.close_port()
        self._client.delete()
        self.closed = True

    def _stop_listening(self) -> None:
        """RtMidi's thread may be waiting for the interpreter, with a message for the callback.

        Closing would wait for that thread and never let it in, and cancelling frees what it is
        about to call. So keep that alive, and let the thread finish.
        """
        callback = gc.get_referents(self._client)
        self._client.cancel_callback()
        time.sleep(DRAINING_SECONDS)
        callback.clear()


class _Probes:
    """Lists one API's ports. They are long-lived: a new one for each listing leaks ALSA clients."""

    alive = True

    def __init__(self, client: Callable[[Direction], Any], error: type[Exception]) -> None:
        with _stderr_hushed():
            self._clients, self._error = {way: client(way) for way in Direction}, error

    def names(self, direction: Direction) -> list[str]:
        try:
            return list(self._clients[direction].get_ports())
        except self._error:  # a port went away in the middle of the listing
            return list(self._clients[direction].get_ports())

    def close(self) -> None:
        for client in self._clients.values():
            client.delete()


class SystemPorts:
    """The ports of every API that works here, or of the one named."""

    def __init__(self, api: str | None = None) -> None:
        self._lock = threading.RLock()
        self._listers: dict[str, _Probes | JackWatch] = {}
        self._apis: dict[str, int] = {}
        self._retry_at: dict[str, float] = {}
        self._on_jack: list[_SystemPort] = []
        self._serials = count(1)
        self._missing = ""
        try:
            import rtmidi
        except ImportError as error:
            self._missing = f"python-rtmidi cannot be loaded ({error}); install libasound2"
            return
        self._rtmidi = rtmidi
        self._apis = {rtmidi.get_api_name(each): each for each in rtmidi.get_compiled_api()}
        self._apis.pop("dummy", None)
        if api is not None:
            if api.casefold() not in self._apis:
                raise StopjambError(f'there is no MIDI API "{api}"; {choices(api, self._apis)}')
            self._apis = {api.casefold(): self._apis[api.casefold()]}
        self._start_apis()

    @property
    def trouble(self) -> str:
        if self.apis:
            return ""
        causes = " and ".join(_WHY_NOT.get(api, f"{api} did not start") for api in self._apis)
        remedy = " or ".join(_REMEDIES.get(api, "restart the computer") for api in self._apis)
        return f"There are no MIDI ports: {self._missing or f'{causes}; {remedy}'}"

    @property
    def has_virtual_ports(self) -> bool:
        return bool(set(self.apis) - {"winmm"})

    def names(self, direction: Direction) -> list[str]:
        with self._lock:
            self._start_apis()
            return [name for api in self.apis for name in self.names_on(api, direction)]

    @property
    def apis(self) -> list[str]:
        """Those that work."""
        listers = self._listers.copy()
        return [api for api in self._apis if api in listers and listers[api].alive]

    def names_on(self, api: str, direction: Direction) -> list[str]:
        names = self._listers[api].names(direction)
        return [name for name in names if name and not name.startswith(PRIVATE_CLIENT)]

    def open_input(self, name: str, receive: Receiver, virtual: bool = False) -> Port:
        with self._opening(name, Direction.IN, virtual) as (client, port):
            client.ignore_types(sysex=False, timing=True, active_sense=False)
            client.set_callback(lambda event, _: receive(bytes(event[0])))
        return port

    def open_output(self, name: str, virtual: bool = False) -> Output:
        with self._opening(name, Direction.OUT, virtual) as (_, port):
            return port

    def close(self) -> None:
        with self._lock:
            self._apis = {}
            while self._listers:
                self._listers.popitem()[1].close()

    def _start_apis(self) -> None:
        self._on_jack = [port for port in self._on_jack if not port.closed]
        for api in self._apis:
            if lister := self._listers.get(api):
                # libjack frees a dead server's clients when it meets the next, so ours go first.
                if lister.alive or self._on_jack:
                    continue
                self._listers.pop(api).close()
            if time.monotonic() >= self._retry_at.get(api, 0):
                self._start(api)

    def _start(self, api: str) -> None:
        try:
            if api == "jack":
                self._listers[api] = JackWatch(self._rtmidi._rtmidi.__file__, PRIVATE_CLIENT)
            else:
                probe = partial(self._client, api, name=PRIVATE_CLIENT)
                self._listers[api] = _Probes(probe, self._rtmidi.RtMidiError)
        except (OSError, self._rtmidi.RtMidiError):
            wait = JACK_RETRY_SECONDS if api == "jack" else RETRY_SECONDS
            self._retry_at[api] = time.monotonic() + wait

    def _client(self, api: str, direction: Direction, name: str) -> Any:
        kind = self._rtmidi.MidiIn if direction is Direction.IN else self._rtmidi.MidiOut
        return kind(self._apis[api], name)

    @contextmanager
    def _opening(
        self, name: str, direction: Direction, virtual: bool
    ) -> Iterator[tuple[Any, _SystemPort]]:
        """Yields a client to be made ready, and then opens the port on it."""
        with self._lock:
            apis = [api for api in self.apis if virtual or name in self.names_on(api, direction)]
            if not apis or (virtual and not self.has_virtual_ports):
                raise StopjambError(self.trouble or f'"{name}" cannot be opened; choose another')
            own = CLIENT if virtual else f"{PRIVATE_CLIENT} {os.getpid()}.{next(self._serials)}"
            port = None
            try:
                port = _SystemPort(client := self._client(apis[0], direction, own))
                if isinstance(watch := self._listers[apis[0]], JackWatch):
                    joined = partial(watch.is_joined, f"{own}:{direction}")
                    port.check = (lambda: watch.alive) if virtual else joined
                    self._on_jack.append(port)
                yield client, port
                if virtual:
                    client.open_virtual_port(name)
                else:  # indexes shift as ports come and go, so look it up last
                    client.open_port(client.get_ports().index(name), direction.value)
            except (self._rtmidi.RtMidiError, ValueError) as error:
                if port:
                    port.close()
                raise StopjambError(
                    f'"{name}" cannot be opened ({error}); it may be in use by another program'
                ) from None


@contextmanager
def _stderr_hushed() -> Iterator[None]:
    """ALSA writes pages there when it is absent. `trouble` says it in one line."""
    if sys.platform == "win32" or sys.stderr is None:
        yield
        return
    sys.stderr.flush()
    saved, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        os.close(nowhere)
