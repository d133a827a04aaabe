"""A measured figure beside its baseline, and the table that they make."""

import operator
from collections.abc import Callable

from msgspec import Struct

HEADINGS = "Figure", "Stopjamb", "Baseline", "Ratio", "Target", "Result"


class Target(Struct, frozen=True):
    words: str
    limit: float
    holds: Callable[[float, float], bool] = operator.le
    of_ratio: bool = True


def at_most(times):
    return Target(f"{times:g} times or less", times)


def at_least(times):
    return Target(f"{times:g} times or more", times, operator.ge)


def under(limit, unit):
    return Target(f"under {limit:g} {unit}", limit, operator.lt, of_ratio=False)


class Figure(Struct, frozen=True):
    """With no target it is only reported. A baseline of None is a program that was not run."""

    name: str
    value: float
    unit: str
    against: str
    baseline: float | None
    target: Target | None = None

    @property
    def ratio(self):
        return self.value / self.baseline if self.baseline else None

    @property
    def missed(self):
        if target := self.target:
            return not target.holds(self.ratio if target.of_ratio else self.value, target.limit)
        return False

    def cells(self):
        baseline = "not measured" if self.baseline is None else self._amount(self.baseline)
        return (
            self.name,
            self._amount(self.value),
            f"{self.against}: {baseline}",
            "" if self.ratio is None else f"{self.ratio:.2f}",
            *((self.target.words, "MISSED" if self.missed else "met") if self.target else ("", "")),
        )

    def _amount(self, value):
        return f"{value:,.{0 if value >= 100 else 2}f} {self.unit}"


def table(figures):
    """Markdown, padded so that it reads in a terminal too."""
    rows = [HEADINGS, *(figure.cells() for figure in figures)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)
