"""A line for the organist, from any part of the program."""

from msgspec import Struct


class Notice(Struct, frozen=True):
    """It is shown without interrupting."""

    words: str
    warning: bool = False
