"""An experiment's results as a table to read, as CSV and as LaTeX."""

import re
from collections.abc import Callable
from dataclasses import asdict, astuple, dataclass
from typing import Any

from solver.experiments.statistics import Interval, Results, SummaryRow
from solver.formats.exports import CSV
from solver.formats.tables.cells import csv_bytes

ALL = "All instances"
HEADINGS = (
    *("Instance", "Algorithm", "Runs", "Success", "95% interval", "Seconds (deviation)"),
    *("95% interval", "Sequences built", "Mean cost", "Best"),
)

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # After the end of a row these two would be read as its arguments.
    "*": "{*}",
    "–": "--",
}


def _seconds(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:,.0f}" if value >= 100 else f"{value:.2f}" if value >= 0.1 else f"{value:.4f}"


def _range(interval: Interval | None, show: Callable[[float], str]) -> str:
    return "–".join(map(show, interval)) if interval else "–"


def cells_of(entry: SummaryRow) -> list[str]:
    """A row in words and rounded figures, under `HEADINGS`."""
    s = entry.summary
    deviation = "" if s.deviation_seconds is None else f" ({_seconds(s.deviation_seconds)})"
    effort = "–"
    if s.mean_sequences is not None:
        effort = f"{s.mean_sequences:,.0f}"
    elif s.mean_moves is not None:
        effort = f"{s.mean_moves:,.0f} moves"
    broken = f"hard rules broken in {s.broken_runs:,} of {s.runs:,}"
    return [
        ALL if entry.instance is None else entry.instance,
        entry.variant,
        f"{s.runs:,}",
        f"{s.success_rate:.0%}",
        _range(s.success_interval, lambda share: f"{100 * share:.0f}") + "%",
        _seconds(s.mean_seconds) + deviation,
        _range(s.seconds_interval, _seconds),
        effort,
        f"{s.mean_cost:,.2f}" + (f" ({broken})" if s.broken_runs else ""),
        f"{s.best_cost:,}" + (" (hard rules broken)" if s.broken_runs == s.runs else ""),
    ]


def to_dict(results: Results) -> dict[str, Any]:
    entries = [
        {"instance": entry.instance, "variant": entry.variant} | asdict(entry.summary)
        for entry in results.lines()
    ]
    return {"results": entries, "curves": results.curves()}


def summary_csv(results: Results) -> bytes:
    header = "instance algorithm runs successes success_rate success_low success_high mean_seconds"
    header += " deviation_seconds seconds_low seconds_high mean_sequences mean_moves mean_cost"
    rows: list[list[object]] = [[*header.split(), "best_cost", "broken_runs"]]
    for entry in results.lines():
        s = entry.summary
        figures = [s.runs, s.successes, s.success_rate, *s.success_interval, s.mean_seconds]
        figures += [s.deviation_seconds, *(s.seconds_interval or (None, None))]
        figures += [s.mean_sequences, s.mean_moves, s.mean_cost, s.best_cost, s.broken_runs]
        rows.append([*cells_of(entry)[:2], *(n and round(n, 6) for n in figures)])
    return csv_bytes(rows)


def runs_csv(results: Results) -> bytes:
    header = "instance algorithm seed status cost lower_bound seconds sequences_built moves hard"
    rows = [
        [results.instances[o.instance], results.variants[o.variant], *astuple(o)[2:]]
        for o in results.outcomes
    ]
    return csv_bytes([header.split(), *rows])


def latex_text(text: str) -> str:
    return re.sub(r".", lambda match: _LATEX.get(match[0], match[0]), " ".join(text.split()))


def latex(results: Results) -> bytes:
    """A tabular that needs no package."""

    def row(cells: list[str] | tuple[str, ...]) -> str:
        return " & ".join(map(latex_text, cells)) + r" \\"

    text = [r"\begin{tabular}{ll" + "r" * (len(HEADINGS) - 2) + "}", r"\hline", row(HEADINGS)]
    for entry in results.lines():
        if len(text) == 3 or (len(results.variants) > 1 and entry.variant == results.variants[0]):
            text.append(r"\hline")
        text.append(row(cells_of(entry)))
    return "\n".join([*text, r"\hline", r"\end{tabular}", ""]).encode()


@dataclass(frozen=True)
class Report:
    title: str
    suffix: str
    content_type: str
    write: Callable[[Results], bytes]


REPORTS = {
    "csv": Report("Table as CSV", ".csv", CSV, summary_csv),
    "tex": Report("Table as LaTeX", ".tex", "application/x-tex; charset=utf-8", latex),
    "runs": Report("Every run as CSV", "-runs.csv", CSV, runs_csv),
}
