"""What can be asked of a Classic console beyond moving its parts."""

from ...action.commands import Command


class Describe(Command, frozen=True):
    @property
    def words(self) -> str:
        return "Identity and configuration request"


class Reboot(Command, frozen=True):
    """System Reset restarts the console. Nothing sends this but a confirmed button."""

    @property
    def words(self) -> str:
        return "System Reset"


class FullReport(Command, frozen=True):
    """What a console answers to Start. It is put together as it leaves, so it is never stale."""

    @property
    def words(self) -> str:
        return "Tabs, shoes, levels and transposer"
