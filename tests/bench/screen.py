"""Watches Xvfb's frame buffer, so that any program is timed alike and none has to be altered."""

import struct
import time

import numpy as np

SIZE = 1400, 900
STRIDE = 389  # prime, so that the pixels watched do not fall into columns
POLLS_TO_SETTLE = 100  # more would take a core from the program that is being timed
PATIENCE_SECONDS = 90
ALIKE = 0.95  # the rest may be a blinking lamp


class Screen:
    def __init__(self, path):
        with path.open("rb") as file:  # an XWD file: a header, a colour map, the pixels
            header = struct.unpack(">25I", file.read(100))
        self._pixels = np.memmap(path, np.uint32, "r", header[0] + 12 * header[19])[::STRIDE]

    def look(self):
        return np.array(self._pixels)

    def time(self, act, least, still):
        """Seconds from `act` until the screen first looks as it does once it has settled.

        Settled is with a share of `least` changed, and then much the same for `still` seconds.
        """
        before, frames = self.look(), []
        last, began = before, time.perf_counter()
        act()
        settled_at = began + PATIENCE_SECONDS
        while time.perf_counter() < settled_at:
            time.sleep(still / POLLS_TO_SETTLE)
            frame, now = self.look(), time.perf_counter()
            if moved := np.count_nonzero(frame != last):
                frames.append((now, last := frame))
                changed = np.count_nonzero(frame != before)
                if changed < least * len(frame):
                    settled_at = began + PATIENCE_SECONDS
                elif moved > (1 - ALIKE) * changed or settled_at == began + PATIENCE_SECONDS:
                    settled_at = now + still
        if (changed := last != before).mean() < least:
            raise TimeoutError("nothing was painted")
        return next(at for at, frame in frames if (frame == last)[changed].mean() >= ALIKE) - began
