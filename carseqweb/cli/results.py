"""An experiment's results on a terminal, and its plot in a file."""

import html

from solver.experiments.reports import HEADINGS, cells_of
from solver.experiments.statistics import Results

DASHES = ("solid", "dash", "dot", "dashdot")


def results_table(results: Results) -> str:
    rows = [list(HEADINGS), *(cells_of(line) for line in results.lines())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < 2 else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )


def plot_page(results: Results) -> bytes:
    """Success against time, as one HTML file that works offline."""
    from plotly import graph_objects  # Slow to import.

    figure = graph_objects.Figure()
    times = [outcome.seconds for outcome in results.outcomes]
    for index, (variant, points) in enumerate(results.curves().items()):
        seconds, shares = zip((min(times), 0), *points, (max(times), points[-1][1]), strict=True)
        line = {"shape": "hv", "dash": DASHES[index % len(DASHES)]}
        figure.add_scatter(x=seconds, y=shares, name=html.escape(variant), mode="lines", line=line)
    figure.update_layout(
        title="Success against time",
        template="plotly_white",
        showlegend=True,
        xaxis={"title": "Search time (seconds)", "type": "log"},
        yaxis={"title": "Runs that have succeeded", "tickformat": ".0%", "range": [-0.02, 1.02]},
    )
    return figure.to_html(config={"displaylogo": False, "showSendToCloud": False}).encode()
