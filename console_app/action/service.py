"""A service: a dated list of items, each a list of labelled registrations. All are immutable."""

import datetime
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from msgspec import Struct, field
from msgspec.structs import replace

from ..organ.model import Combination


def new_id() -> str:
    return uuid.uuid4().hex[:16]


class Step(Struct, frozen=True):
    label: str
    combination: Combination
    notes: str = ""
    id: str = field(default_factory=new_id)


class Item(Struct, frozen=True):
    """A prelude, hymn or anthem. In the repertoire it is called a piece."""

    title: str
    steps: tuple[Step, ...] = ()
    notes: str = ""
    id: str = field(default_factory=new_id)

    def copy(self) -> "Item":
        return replace(self, id=new_id(), steps=tuple(replace(s, id=new_id()) for s in self.steps))


T = TypeVar("T", bound=Step | Item)


class Service(Struct, frozen=True):
    """The editing methods take an item's or a step's id, and ignore one that has gone."""

    name: str
    date: datetime.date
    items: tuple[Item, ...] = ()
    id: str = field(default_factory=new_id)

    def steps(self) -> Iterator[tuple[Item, Step]]:
        return ((item, step) for item in self.items for step in item.steps)

    def find(self, id: str) -> tuple[Item | None, Step | None]:
        """An item, or a step with its item."""
        for item in self.items:
            step = next((step for step in item.steps if step.id == id), None)
            if step or item.id == id:
                return item, step
        return None, None

    def copy(self, date: datetime.date) -> "Service":
        return Service(self.name, date, tuple(item.copy() for item in self.items))

    def with_item(self, item: Item, index: int) -> "Service":
        return replace(self, items=_inserted(self.items, item, index))

    def with_step(self, step: Step, item_id: str, index: int) -> "Service":
        return self._each_item(
            lambda item: (
                replace(item, steps=_inserted(item.steps, step, index))
                if item.id == item_id
                else item
            )
        )

    def without(self, id: str) -> "Service":
        service = replace(self, items=tuple(item for item in self.items if item.id != id))
        return service._each_item(
            lambda item: replace(item, steps=tuple(step for step in item.steps if step.id != id))
        )

    def moved(self, id: str, index: int, item_id: str = "") -> "Service":
        """To what is now `index` among the items, or for a step among those of `item_id`."""
        (item, step), (target, _) = self.find(id), self.find(item_id)
        if step and target:
            index -= step in target.steps[:index]
            return self.without(id).with_step(step, target.id, index)
        if item and not step:
            return self.without(id).with_item(item, index - (item in self.items[:index]))
        return self

    def changed(self, id: str, **changes: Any) -> "Service":
        def change(part: T) -> T:
            return replace(part, **changes) if part.id == id else part

        return self._each_item(
            lambda item: change(replace(item, steps=tuple(change(step) for step in item.steps)))
        )

    def _each_item(self, change: Callable[[Item], Item]) -> "Service":
        return replace(self, items=tuple(map(change, self.items)))


def _inserted(parts: Sequence[T], part: T, index: int) -> tuple[T, ...]:
    return (*parts[:index], part, *parts[index:])
