"""What can be asked of a module beyond moving its stops."""

from typing import Literal

from ...action.commands import Command


class AllStops(Command, frozen=True):
    on: bool

    @property
    def words(self) -> str:
        return f"All stops {'on' if self.on else 'off'}"


class DataStep(Command, frozen=True):
    by: int

    @property
    def words(self) -> str:
        return f"Data {'increment' if self.by > 0 else 'decrement'} {abs(self.by)}"


class Transport(Command, frozen=True):
    """With a `tempo` in beats a minute, the timing clock is sent until Stop."""

    action: Literal["start", "continue", "stop"]
    tempo: int = 0

    @property
    def words(self) -> str:
        return f"Sequencer {self.action}"


class Gem(Command, frozen=True):
    """The chart names its two bytes and does not say what their values mean."""

    block: int
    command: int

    @property
    def words(self) -> str:
        return f"GEM block {self.block:02X}, command {self.command:02X}"
