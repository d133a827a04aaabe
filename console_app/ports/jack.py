"""Asks a JACK server what RtMidi cannot: whether it still runs, and whether a port is still joined.

It lists the ports too. RtMidi's clients wake at every period even with no port; this one sleeps.
"""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_ulong, c_void_p
from itertools import count, takewhile

from .backend import Direction

NO_START_SERVER = 0x01
MIDI = b"8 bit raw midi"
FLAGS = {Direction.OUT: 0x1, Direction.IN: 0x2}  # we send to its inputs, and hear its outputs

_SIGNATURES = {
    "jack_client_open": (c_void_p, [c_char_p, c_int, c_void_p]),
    "jack_client_close": (c_int, [c_void_p]),
    "jack_set_error_function": (None, [c_void_p]),
    "jack_on_shutdown": (None, [c_void_p, c_void_p, c_void_p]),
    "jack_get_ports": (POINTER(c_char_p), [c_void_p, c_char_p, c_char_p, c_ulong]),
    "jack_port_by_name": (c_void_p, [c_void_p, c_char_p]),
    "jack_port_connected": (c_int, [c_void_p]),
    "jack_free": (None, [c_void_p]),
}


class JackWatch:
    def __init__(self, rtmidi_library: str, name: str) -> None:
        """Raises OSError if there is no server. RtMidi's file leads to the libjack that it uses."""
        jack = self._jack = ctypes.CDLL(rtmidi_library)
        for function, (result, arguments) in _SIGNATURES.items():
            getattr(jack, function).restype, getattr(jack, function).argtypes = result, arguments
        # JACK calls back on threads that it may cancel, so give it C functions and not Python's:
        # one that does nothing with its complaints, and one that notes the time of its end.
        libc, self._ended_at = ctypes.CDLL(None), ctypes.c_int64()
        jack.jack_set_error_function(libc.getpid)
        self._client = jack.jack_client_open(name.encode(), NO_START_SERVER, None)
        if not self._client:
            raise OSError("no JACK server is running")
        jack.jack_on_shutdown(self._client, libc.time, ctypes.byref(self._ended_at))

    @property
    def alive(self) -> bool:
        return bool(self._client) and not self._ended_at.value

    def names(self, direction: Direction) -> list[str]:
        if not self.alive:
            return []
        if not (found := self._jack.jack_get_ports(self._client, None, MIDI, FLAGS[direction])):
            return []
        try:
            names = takewhile(bool, (found[place] for place in count()))
            return [name.decode(errors="replace") for name in names]
        finally:
            self._jack.jack_free(found)

    def is_live(self, port: str) -> bool:
        """Whether our `port` is joined to another. A virtual port needs none, and gives no name."""
        if not port:
            return self.alive
        found = self.alive and self._jack.jack_port_by_name(self._client, port.encode())
        return bool(found and self._jack.jack_port_connected(found))

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            self._jack.jack_client_close(client)
