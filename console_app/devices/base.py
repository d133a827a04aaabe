"""What every device is: a translator between one protocol and the console's commands.

A device does no I/O and reads no clock. To add one, subclass `Device` and add a line to
`registry.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, ClassVar

from mido import Message

from ..action.commands import Command
from ..action.keys import Keying
from ..action.state import State
from ..midi.rpn import Parameter
from ..midi.wire import Sendable
from ..organ.model import Organ, Stop
from .assignments import ASSIGN, Assignments
from .channels import Channels
from .meanings import CatchUp, Meaning
from .settings import Choice, Number, Setting, Text, Values

DIN_BYTES_PER_SECOND = 3125

RATE = Number(
    key="rate",
    label="Speed (bytes a second)",
    default=DIN_BYTES_PER_SECOND,
    low=100,
    high=100_000,
    help="A MIDI cable carries 3125. Lower it if the device misses stops.",
)
GAP = Number(
    key="gap",
    label="Pause after each stop (ms)",
    default=0,
    low=0,
    high=200,
    help="For moving drawknobs that must not all pull at once.",
)
WINS = Choice(
    key="wins",
    label="On connecting, believe",
    default="console",
    options={"console": "The device, if it can be asked", "screen": "The screen"},
    help="Until something has moved on the screen, connecting changes no stop either way.",
)
SECRET = Text(
    key="secret",
    label="Secret",
    default="",
    group="Network",
    help="Both ends must have the same. It keeps strangers out, but nothing is encrypted.",
)
PISTONS = Choice(
    key="pistons",
    label="Pistons are held by",
    default="stopjamb",
    options={"stopjamb": "Stopjamb", "device": "The device"},
    help="Choose the device if its own pistons move its stops.",
)
COUPLERS = Choice(
    key="couplers",
    label="Keys are coupled by",
    default="device",
    options={"stopjamb": "Stopjamb", "device": "The device"},
    help="Whichever is chosen, the other leaves it alone, so nothing is coupled twice.",
)


class Device(ABC):
    title: ClassVar[str]
    summary: ClassVar[str]

    makes_sound = True
    """A sound engine is told what sounds. A console is told what is drawn, and its aids."""

    keying = Keying.COUPLED

    holds_pistons = False
    """True if pistons are to be handed to it, and its stops then asked for with `Report`."""

    takes_registrations = False
    """True if stops that wait together are to reach `encode` as one `Registration`."""

    minds_pistons = False
    """True if it is to be told of each piston and cancel as well as of the stops."""

    is_twin = referees = False
    """A twin is another Stopjamb, which gets nothing of its own keys back. Of two, one referees."""

    waits = False
    """True if the other end came to us, as a caller on the network does."""

    learns = False
    """True if Learn can teach it."""

    touched = False
    """True once anything has moved since Stopjamb was opened."""

    guessing = False
    """True while even what it sends and is sent does not settle where its stops stand."""

    overruled = False
    """True while the screen wins: it is to be told where everything stands, and not asked."""

    best_protocol = 1
    protocol = 1
    """1 or 2: the MIDI that it could speak, and the one that its wire has agreed on."""

    due: float | None = None
    """When it next wants `tick`."""

    def __init__(self, organ: Organ, values: Values) -> None:
        self.organ = organ
        self.channels = Channels(organ, values)
        self.view = State(organ)
        """The console as this device is to have it, once its outbox is empty."""
        self._assignments = Assignments(organ, values[ASSIGN])
        self.screen_wins, self.gap = values[WINS] == "screen", values[GAP] / 1000

    @classmethod
    def settings(cls, organ: Organ) -> Iterator[Setting[Any]]:
        yield from (ASSIGN, WINS, RATE, GAP, SECRET)

    @classmethod
    def guests(cls, organ: Organ, values: Values) -> Iterable[Stop]:
        """Knobs that it adds to the organ's own."""
        return ()

    def carried(self) -> Iterable[Hashable]:
        """The stops, drawbars and shoes that it has, which may not stand as the screen supposes."""
        return ()

    def hear(self, message: Sendable, now: float) -> list[Meaning]:
        """The owner's assignments come before the protocol."""
        if isinstance(message, Parameter):
            return list(self.decode_parameter(message, now))
        if self._assignments.any and (assigned := list(self._assignments.decode(message))):
            return [*assigned]
        return list(self.decode(message, now))

    @abstractmethod
    def decode(self, message: Message, now: float) -> Iterator[Meaning]:
        """What `message` means. Yields nothing if it means nothing to this device."""

    def decode_parameter(self, parameter: Parameter, now: float) -> Iterator[Meaning]:
        for message in parameter.as_controllers():
            yield from self.decode(message, now)

    @abstractmethod
    def encode(self, change: Command, now: float) -> Iterator[Sendable]:
        """The messages for `change`, which are sent with nothing between them."""

    def greet(self, now: float, hearing: bool) -> Iterator[Meaning]:
        """Its output has just opened. `hearing` is whether an answer could reach us."""
        yield CatchUp()

    def resynchronise(self, now: float, hearing: bool) -> Iterator[Meaning]:
        """The organist wants the two ends to agree. `CatchUp` now sends it everything."""
        yield CatchUp()

    def farewell(self) -> Iterator[Meaning]:
        """Its output is about to close."""
        yield from ()

    def lose_input(self) -> Iterator[Meaning]:
        """It can no longer be heard."""
        yield from ()

    def tick(self, now: float) -> Iterator[Meaning]:
        yield from ()

    def announces(self, press: Command) -> bool:
        """True if it is to be sent this piston or cancel, and not the stops that it moves."""
        return False

    def forget(self) -> None:  # noqa: B027 - most devices remember nothing
        """Whatever it remembers of the instrument may no longer be so."""
