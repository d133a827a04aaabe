"""Watches the list of ports, since an unplugged one says nothing, and tends every cable.

It has its own thread: listing and opening ports can be slow, and the engine must not wait.
"""

import logging
import threading

from .backend import Direction
from .cable import Cable

POLL_SECONDS = 0.4

log = logging.getLogger(__name__)


class Switchboard:
    def __init__(self, held: bool = False) -> None:
        """If `held`, nothing is opened until `release`."""
        self._held = held
        self._cables: list[Cable] = []
        self._lock = threading.Lock()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="switchboard", daemon=True)
        self._thread.start()

    def plug(self, cable: Cable) -> None:
        """Opens what it can before returning, so the first click is not lost."""
        with self._lock:
            self._cables.append(cable)
            self._tend([cable])

    def release(self) -> None:
        with self._lock:
            self._held = False
            self._tend(self._cables)

    def unplug(self, cable: Cable) -> None:
        with self._lock:
            self._cables.remove(cable)
            cable.close()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
        for cable in list(self._cables):
            self.unplug(cable)

    def _watch(self) -> None:
        while not self._closing.wait(POLL_SECONDS):
            with self._lock:
                self._tend(self._cables)

    def _tend(self, cables: list[Cable]) -> None:
        if self._held:
            return
        try:
            backends = {cable.backend for cable in cables}
            names = {each: {way: each.names(way) for way in Direction} for each in backends}
            for cable in cables:
                cable.tend(names[cable.backend])
        except Exception:
            log.exception("The ports could not be checked; trying again")
