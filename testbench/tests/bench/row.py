"""One line of the benchmark's table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    figure: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "×"

    @property
    def missed(self) -> bool:
        return (self.at_least is not None and self.figure < self.at_least) or (
            self.at_most is not None and self.figure > self.at_most
        )

    def __str__(self) -> str:
        target = "none"
        if self.at_least is not None:
            target = f"≥ {self.at_least:g}{self.unit}"
        elif self.at_most is not None:
            target = f"≤ {self.at_most:g}{self.unit}"
        figure = f"{self.figure:.0f}" if self.figure >= 100 else f"{self.figure:#.3g}"
        verdict = ", MISSED" if self.missed else ""
        return f"| {self.work} | {self.measured} | {figure}{self.unit} | {target}{verdict} |"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:.{0 if seconds >= 0.02 else 1}f} ms"


def cost_row(work: str, seconds: float, base_seconds: float, at_most: float | None) -> Row:
    measured = f"{milliseconds(seconds)} and {milliseconds(base_seconds)}"
    return Row(work, measured, seconds / base_seconds, at_most=at_most)
