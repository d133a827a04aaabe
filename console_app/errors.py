"""The one exception that is meant to be read by an organist."""

from collections.abc import Iterable


class StopjambError(Exception):
    """Something the user can put right. Its text is one line: the cause, then the remedy."""


def choices(word: str, known: Iterable[str]) -> str:
    """The end of a message about a word that is not one of `known`."""
    import difflib  # wanted only when something is wrong

    names = list(known)
    if close := difflib.get_close_matches(word.casefold(), names, n=1, cutoff=0.7):
        return f'did you mean "{close[0]}"?'
    return f"choose from {', '.join(names)}" if names else "there are none"
