"""Which events stand for which parts of the console."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial

from msgspec import Struct

from ...action.positions import FULLY_OPEN, Draw, Drawbar, Expression, Position, Voicing
from ...midi.stream import split, to_hex
from ...organ.drawbars import FULL_OUT, PITCHES
from ...organ.model import Control, Division, Organ, Shoe
from ...organ.tones import tone_id, tones_of
from ..settings import Setting

Binding = tuple[bytes, ...]
"""Events from least to most: one toggles, two are the ends, and more are one for each step."""
Bindings = Mapping[str, Binding]


class Part(Struct, frozen=True):
    title: str
    high: int
    position: Callable[[int], Position]

    @property
    def key(self) -> Hashable:
        """What the action's state calls it."""
        return self.position(0).part

    @property
    def is_switch(self) -> bool:
        return self.high == 1


def shoe_id(shoe: Shoe) -> str:
    return f"{shoe.id}.shoe"


def drawbar_id(division: Division, bar: int) -> str:
    return f"{division.id}.{bar + 1}"


def parts_of(organ: Organ) -> dict[str, Part]:
    """Everything that can be bound, by the id that bindings use."""
    parts = {each.id: Part(each.title, 1, partial(_draw, each)) for each in organ.controls}
    for shoe in organ.shoes:
        parts[shoe_id(shoe)] = Part(f"{shoe.name} shoe", FULLY_OPEN, partial(Expression, shoe))
    for division in organ.drawbars_of(None):
        for bar, pitch in enumerate(PITCHES):
            title = f"{division.name} drawbar {pitch}'"
            parts[drawbar_id(division, bar)] = Part(
                title, FULL_OUT, partial(Drawbar, division, bar)
            )
        for tone in tones_of(division):
            title = f"{division.name} {tone.title}"
            parts[tone_id(division, tone)] = Part(
                title, tone.high, partial(Voicing, division, tone)
            )
    return parts


def _draw(control: Control, on: int) -> Draw:
    return Draw(control, bool(on))


class BindingsSetting(Setting[Bindings], frozen=True, kw_only=True):
    @property
    def accepts(self) -> str:
        return "ID:OFF/ON;..."

    def parse(self, text: str) -> Bindings:
        return dict(self._entries(text))

    def spell(self, value: Bindings) -> str:
        return "; ".join(f"{id}:{'/'.join(map(to_hex, events))}" for id, events in value.items())

    def _entries(self, text: str) -> Iterator[tuple[str, Binding]]:
        for entry in filter(str.strip, text.split(";")):
            id, spelt = entry.split(":")
            events = tuple(bytes.fromhex(each) for each in spelt.split("/"))
            if not all(each and all(packet.message for packet in split(each)) for each in events):
                raise ValueError(entry)
            yield id.strip().casefold(), events


LEARNED = BindingsSetting(key="learned", label="Learned controls", default={})
