"""Markdown tables, and putting them between the markers of a page."""

import re
from dataclasses import dataclass, field

from .process import Cost, Failure


@dataclass
class Table:
    headings: list[str]
    rows: list[list[str]] = field(default_factory=list)

    def add(self, *cells: str | int | Cost) -> None:
        """Adds a row; missing cells stay empty."""
        self.rows.append([*map(cell, cells)] + [""] * (len(self.headings) - len(cells)))

    def __str__(self) -> str:
        lines = [self.headings, ["---"] * len(self.headings), *self.rows]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def cell(value: str | int | Cost) -> str:
    if isinstance(value, Cost):
        return f"{value.seconds:.2f} s, {value.megabytes:.0f} MB"
    return f"{value:,}" if isinstance(value, int) else value


def ratio(part: float, whole: float) -> str:
    return f"{part / whole:.2f}×" if whole > 0 else "–"


def share(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole else "–"


def change(new: int, old: int) -> str:
    return f"{new / old - 1:+.2%}".replace("-0.00%", "+0.00%")


def mean(total: int, count: int) -> str:
    return f"{total / count:.2f}" if count else "–"


def exact(stats: dict[str, int]) -> str:
    return f"{stats['exact']:,} of {stats['functions']:,}"


def yes(holds: bool) -> str:
    return "yes" if holds else "**no**"


def fill(page: str, name: str, text: str) -> str:
    """Replaces what stands between `<!-- bench:NAME -->` and the next `<!-- /bench -->`."""
    block = re.search(rf"<!-- bench:{name} -->\n(.*?)<!-- /bench -->", page, re.DOTALL)
    if not block:
        raise Failure(f"the page has no marker bench:{name}")
    return f"{page[:block.start(1)]}\n{text}\n\n{page[block.end(1):]}"
