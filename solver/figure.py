"""A sequence's assembly line as a Plotly figure: a row for each option and rule, and the paint."""

from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import qualitative

from solver.evaluation import BrokenSpans, broken_spans, overloaded_windows
from solver.instance import Instance
from solver.paint_names import css_colour

# A car that does not match, one that does, and the same two within a broken span.
_STATES = ("", "matches", "in a broken span", "matches, in a broken span")
_FILLS = ("#f2f4f7", "#0072b2", "#fbd9c0", "#b34700")


def assembly_line(instance: Instance, order: list[int], sequence: list[Any], objective: str) -> Any:
    """Each ✕ is one violation, at the last position of its span. A row's label has its count."""
    rows = [
        (
            f"{option.name} ({option.capacity}/{option.window})",
            instance.needs[order, o],
            overloaded_windows(instance, order, o, objective),
        )
        for o, option in enumerate(instance.options)
    ]
    rows += [
        (match.rule.title, np.isin(order, match.cars), broken_spans(instance, order, match))
        for match in instance.side_constraints
    ]
    cells = [matches + 2 * spans.covers(len(order)) for _, matches, spans in rows]
    names = [f"{_shortened(name)}: {spans.violations.sum():,}" for name, _, spans in rows]
    positions, cars = np.arange(1, len(order) + 1), [escape(str(car)) for car in sequence]
    steps = [(edge / 4, fill) for k, fill in enumerate(_FILLS) for edge in (k, k + 1)]
    figure = go.Figure(
        go.Heatmap(
            z=cells,
            x=positions,
            zmin=-0.5,
            zmax=3.5,
            ygap=3,
            colorscale=steps,
            colorbar={"tickvals": [0, 1, 2, 3], "ticktext": _STATES, "len": 0.4, "y": 0.2},
            hovertemplate="position %{x}<extra></extra>",
        )
    )
    figure.add_trace(_marks([spans for _, _, spans in rows], len(order)))
    if instance.day and instance.colours != ("",):
        for index, colour in enumerate(instance.colours):
            at = np.flatnonzero(instance.colour_of[order] == index)
            figure.add_bar(
                x=positions[at],
                y=np.full(len(at), 0.9),
                base=len(names) - 0.45,
                width=1,
                name=escape(colour),
                hovertext=[cars[position] for position in at],
                marker={
                    "color": css_colour(colour) or qualitative.Safe[index % 11],
                    "line_width": 0,
                },
            )
        names.append("Paint")
    labels = [escape(name) for name in names]
    return figure.update_layout(
        title=escape(instance.name),
        barmode="overlay",
        height=max(200 + 26 * len(names), 420),
        xaxis_title="Position on the line",
        yaxis={"tickvals": list(range(len(names))), "ticktext": labels, "autorange": "reversed"},
    )


def _shortened(name: str) -> str:
    return name if len(name) <= 60 else name[:59] + "…"


def _marks(rows: list[BrokenSpans], cars: int) -> Any:
    x, y, text = [], [], []
    for row, spans in enumerate(rows):
        counts = np.bincount(np.minimum(spans.starts + spans.length, cars), spans.violations)
        for position in np.flatnonzero(counts).tolist():
            x.append(position)
            y.append(row)
            text.append("✕" if counts[position] == 1 else f"✕{counts[position]:.0f}")
    return go.Scatter(x=x, y=y, text=text, mode="text", showlegend=False, hoverinfo="x+text")
