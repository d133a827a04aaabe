"""The computer's own MIDI ports. This is the only module that imports python-rtmidi."""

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
from .clients import Client, paused
from .jack import JackWatch

CLIENT = "Stopjamb"
# Our ends of other devices' ports show up as ports too. Under this name they can be left out.
PRIVATE_CLIENT = "Stopjamb (private)"
RETRY_SECONDS, JACK_RETRY_SECONDS = 5.0, 0.7

_WHY_NOT = {
    "alsa": "the ALSA sequencer is not available",
    "jack": "no JACK server is running",
}
_REMEDIES = {"alsa": "run sudo modprobe snd-seq", "jack": "start JACK"}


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

    def is_live(self, port: str) -> bool:
        """RtMidi does not say."""
        return True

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
        self._open: dict[Client, str] = {}
        self._serials = count(1)
        # Joining JACK is mostly waiting, which the window can use to load.
        self._joining = threading.Thread(target=self._start, args=["jack"], name="jack")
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
        for each in self._apis:
            if each == "jack":
                self._joining.start()
            else:
                self._start(each)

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
            self._revive()
            return [name for api in self.apis for name in self.names_on(api, direction)]

    @property
    def apis(self) -> list[str]:
        """Those that work."""
        self._await_jack()
        listers = self._listers.copy()
        return [api for api in self._apis if api in listers and listers[api].alive]

    def names_on(self, api: str, direction: Direction) -> list[str]:
        names = self._listers[api].names(direction)
        return [name for name in names if name and not name.startswith(PRIVATE_CLIENT)]

    def open_input(self, name: str, receive: Receiver, virtual: bool = False) -> Port:
        return self._open_port(name, Direction.IN, virtual, receive)

    def open_output(self, name: str, virtual: bool = False) -> Output:
        return self._open_port(name, Direction.OUT, virtual, None)

    def close(self) -> None:
        self._await_jack()
        with self._lock:
            self._apis = {}
            while self._listers:
                self._listers.popitem()[1].close()

    def _await_jack(self) -> None:
        if self._joining.is_alive():
            self._joining.join()

    def _revive(self) -> None:
        self._await_jack()
        self._open = {port: api for port, api in self._open.items() if not port.closed}
        for api in self._apis:
            if lister := self._listers.get(api):
                # libjack frees a dead server's clients when it meets the next, so ours go first.
                if lister.alive or api in self._open.values():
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

    def _open_port(
        self, name: str, direction: Direction, virtual: bool, receive: Receiver | None
    ) -> Client:
        with self._lock:
            apis = [api for api in self.apis if virtual or name in self.names_on(api, direction)]
            if not apis or (virtual and not self.has_virtual_ports):
                raise StopjambError(self.trouble or f'"{name}" cannot be opened; choose another')
            own = CLIENT if virtual else f"{PRIVATE_CLIENT} {os.getpid()}.{next(self._serials)}"
            api, port = apis[0], None
            is_live = partial(self._listers[api].is_live, "" if virtual else f"{own}:{direction}")
            try:
                with self._quietly(api):
                    client = self._client(api, direction, own)
                    port = Client(client, is_live, partial(self._quietly, api))
                    self._open[port] = api
                    if receive:
                        port.listen(receive)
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
            return port

    @contextmanager
    def _quietly(self, api: str, *own: Client) -> Iterator[None]:
        """On JACK every client waits for every other. Elsewhere only a port's `own` matters."""
        with self._lock:
            on_jack = [port for port, its in self._open.items() if its == "jack"]
            with paused(on_jack if api == "jack" else own):
                yield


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
