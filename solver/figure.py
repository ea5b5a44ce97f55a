"""A sequence's assembly line as a Plotly figure: a row for each option and rule, and the paint."""

from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray
from plotly.colors import qualitative

from solver.evaluation import broken_spans, window_loads
from solver.instance import Instance
from solver.paint_names import css_colour

# A car that does not match, one that does, and the same two within a broken span.
_STATES = ("", "matches", "in a broken span", "matches, in a broken span")
_FILLS = ("#f2f4f7", "#0072b2", "#fbd9c0", "#b34700")


def assembly_line(instance: Instance, order: list[int], sequence: list[Any], title: str) -> Any:
    names, cells = [], []
    for o, option in enumerate(instance.options):
        first, loads = window_loads(instance, order, o)
        starts = first + np.flatnonzero(loads > option.capacity)
        names.append(f"{option.name} ({option.capacity}/{option.window})")
        cells.append(instance.needs[order, o] + 2 * _covered(starts, option.window, len(order)))
    for match in instance.side_constraints:
        spans = broken_spans(instance, order, match)
        names.append(match.rule.title)
        cells.append(
            np.isin(order, match.cars) + 2 * _covered(spans.starts, spans.length, len(order))
        )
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
    labels = [escape(name if len(name) <= 60 else name[:59] + "…") for name in names]
    return figure.update_layout(
        title=escape(title),
        barmode="overlay",
        height=max(200 + 26 * len(names), 420),
        xaxis_title="Position on the line",
        yaxis={"tickvals": list(range(len(names))), "ticktext": labels, "autorange": "reversed"},
    )


def _covered(starts: NDArray[np.int64], length: int, cars: int) -> NDArray[np.bool_]:
    positions = np.arange(cars)
    return np.searchsorted(starts, positions, "right") > np.searchsorted(
        starts, positions - length, "right"
    )
