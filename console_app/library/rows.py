"""One organ's rows, held as text. Decoding them all would take longer than starting does."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from ..action.memory import SERVICES, Address, Heading, Shelf
from .codec import from_json, read_entry

T = TypeVar("T")


Shelves = Mapping[str, Mapping[str, bytes]]


class Rows:
    """An `Archive`. It tells `warn` once of each damaged row.

    Until `shelves` has been filled it asks the file for a row, or with `wait` for all of them.
    """

    def __init__(
        self,
        fetch: Callable[[str, str], bytes],
        wait: Callable[[], object],
        warn: Callable[[str], None],
    ) -> None:
        self.shelves: Shelves | None = None
        self._fetch, self._wait, self._warn = fetch, wait, warn
        self._decoded: dict[Address[Any], Any] = {}
        self._headings: dict[str, Heading] = {}
        self._damaged: set[Address[Any]] = set()

    def keys(self, shelf: Shelf[Any]) -> Iterable[str]:
        if self.shelves is None:
            self._wait()
        return (self.shelves or {}).get(shelf.name, ())

    def read(self, address: Address[T]) -> T | None:
        if address not in self._decoded and address not in self._damaged:
            shelf, key = address.shelf.name, address.key
            try:
                # If two threads race, both get the one object: a change of identity means an edit.
                self._decoded.setdefault(*read_entry(shelf, key, self._text(shelf, key)))
            except ValueError:
                self._damaged.add(address)
                self._warn(f"The {shelf} {key} could not be read from the library; set it again")
        value: T | None = self._decoded[address]
        return value

    def heading(self, key: str) -> Heading | None:
        if key not in self._headings:
            try:
                self._headings[key] = from_json(self._text(SERVICES.name, key), Heading)
            except ValueError:
                with suppress(KeyError):
                    self.read(SERVICES[key])  # it was deleted, or else this warns of the damage
        return self._headings.get(key)

    def _text(self, shelf: str, key: str) -> bytes:
        return self._fetch(shelf, key) if self.shelves is None else self.shelves[shelf][key]
