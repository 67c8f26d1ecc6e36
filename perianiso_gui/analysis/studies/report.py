"""What every study hands back: a table, findings in words, and the data behind its picture."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from perianiso_gui.elasticity.units import Quantity, UnitSystem

Cell = str | int | float | None


class Column(NamedTuple):
    #: The name in a CSV.
    key: str
    #: The name on screen and in pictures.
    title: str
    unit: Quantity | str = ""
    format: str = ".6g"

    def header(self, units: UnitSystem) -> str:
        unit = units.symbol(self.unit) if isinstance(self.unit, Quantity) else self.unit
        return f"{self.key} [{unit}]" if unit else self.key

    def label(self, units: UnitSystem, gap: str = " ") -> str:
        unit = units.label(self.unit) if isinstance(self.unit, Quantity) else self.unit
        return f"{self.title}{gap}[{unit}]" if unit else self.title

    def value(self, cell: Cell, units: UnitSystem) -> Cell:
        """None for a figure that has no value."""
        if isinstance(cell, float) and not math.isfinite(cell):
            return None
        if isinstance(self.unit, Quantity) and isinstance(cell, float):
            return units.from_base(self.unit, cell)
        return cell

    def text(self, cell: Cell, units: UnitSystem) -> str:
        value = self.value(cell, units)
        if isinstance(value, float):
            return format(value, self.format.replace(".", "z."))  # never "-0.000"
        return "–" if value is None else str(value)


class Table(NamedTuple):
    """Rows in base units."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def column(self, key: str) -> list[Cell]:
        index = [column.key for column in self.columns].index(key)
        return [row[index] for row in self.rows]

    def header(self, units: UnitSystem) -> list[str]:
        return [column.header(units) for column in self.columns]

    def values(self, units: UnitSystem) -> Iterable[list[Cell]]:
        for row in self.rows:
            yield [c.value(cell, units) for c, cell in zip(self.columns, row, strict=True)]

    def texts(self, units: UnitSystem) -> list[list[str]]:
        return [
            [c.text(cell, units) for c, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def is_text(self, index: int) -> bool:
        """Whether a column holds words, which align left."""
        return any(isinstance(row[index], str) for row in self.rows)


class Finding(NamedTuple):
    text: str
    warns: bool = False


class Report(ABC):
    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def conditions(self, units: UnitSystem) -> str:
        """The lattice and bounds that the study ran on, in one line."""

    @abstractmethod
    def table(self) -> Table:
        """A row for each case."""

    @abstractmethod
    def findings(self, units: UnitSystem) -> list[Finding]: ...

    def data(self) -> Table:
        """Everything that the picture shows."""
        return self.table()
