"""Draw cut against time from saved races: a panel per suite, with every tool on it."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from benches.harness import results
from benches.harness.results import Run
from benches.harness.tools import PARTITA_PRESETS, PEERS, family

# Okabe and Ito's colours, which colour-blind readers can tell apart.
FAMILIES = {
    "partita": ("Partita", "#D55E00"),
    "kaminpar": ("KaMinPar", "#0072B2"),
    "mtkahypar": ("Mt-KaHyPar", "#009E73"),
    "kahip": ("KaHIP", "#CC79A7"),
}
MARKERS = {"fast": "^", "default": "o", "eco": "D", "strong": "s", "quality": "P"}
METIS_STYLE = {"color": "black", "marker": "*", "markersize": 12, "linestyle": ""}
COLUMNS = 3


def _style(tool: str) -> dict:
    name, preset = tool.split(":")
    size = 9 if name == "partita" else 7
    return {"color": FAMILIES[name][1], "marker": MARKERS[preset], "markersize": size}


def _panel(axes: Axes, races: Sequence[Sequence[Run]], tools: Sequence[str]) -> bool:
    """Draw one suite, and say whether any tool in it has a hollow marker."""
    axes.axhline(1, color="0.8", linewidth=0.8, zorder=0)
    axes.axvline(1, color="0.8", linewidth=0.8, zorder=0)
    axes.plot(1, 1, **METIS_STYLE)
    # Times compare only within a race, so each tool meets the METIS of its own, the last one.
    entries = [(tool, runs) for tool in tools for runs in races if tool in results.tools_of(runs)]
    standings = {tool: results.standing(runs, tool) for tool, runs in entries}
    points = {tool: point for tool, point in standings.items() if point.cut is not None}
    for name, (_, color) in FAMILIES.items():
        line = [point for tool, point in points.items() if family(tool) == name]
        axes.plot([p.time for p in line], [p.cut for p in line], color=color, linewidth=1)
    flawed = {tool for tool, point in points.items() if point.over or point.failed}
    for tool, point in points.items():
        face = "white" if tool in flawed else None
        axes.plot(point.time, point.cut, markerfacecolor=face, **_style(tool))
    axes.set(xscale="log", xlabel="time / METIS", ylabel="cut / METIS")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if high > 30 * low else (1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    return bool(flawed)


def draw(*races: Sequence[Run]) -> Figure:
    runs = [run for race in races for run in race]
    suites = results.grouped(runs, "suite")
    tools = [tool for tool in (*PARTITA_PRESETS, *PEERS) if tool in results.tools_of(runs)]
    # The legend takes the cell after the last suite.
    columns = min(COLUMNS, len(suites) + 1)
    rows = len(suites) // columns + 1
    figure = Figure(figsize=(4 * columns, 3.6 * rows), layout="constrained")
    figure.suptitle("Cut against time, relative to METIS: lower left is better")
    hollow = False
    for cell, (name,) in enumerate(suites, start=1):
        axes = figure.add_subplot(rows, columns, cell)
        axes.set_title(name.replace("-", " "), parse_math=False)
        in_suite = [[run for run in race if run.suite == name] for race in races]
        hollow |= _panel(axes, in_suite, tools)

    handles = [Line2D([], [], label="METIS", **METIS_STYLE)]
    for tool in tools:
        name, preset = tool.split(":")
        handles.append(Line2D([], [], label=f"{FAMILIES[name][0]} {preset}", **_style(tool)))
    if hollow:
        label = "hollow: a run failed or\nwent over the balance limit"
        handles.append(Line2D([], [], color="0.4", marker="o", mfc="white", ls="", label=label))
    key = figure.add_subplot(rows, columns, len(suites) + 1)
    key.axis("off")
    key.legend(handles=handles, loc="center", frameon=False, fontsize=9)
    return figure


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.plot", description=__doc__)
    parser.add_argument("csv", type=Path, nargs="*", default=[results.LATEST], help="saved races")
    parser.add_argument("-o", "--output", type=Path, default=results.LATEST.with_suffix(".png"))
    options = parser.parse_args(arguments)
    try:
        races = [results.load(path) for path in options.csv]
        if not any(races):
            raise ValueError("the files hold no runs")
        options.output.parent.mkdir(parents=True, exist_ok=True)
        draw(*races).savefig(options.output, dpi=130)
    except (OSError, ValueError) as error:
        raise SystemExit(f"error: {error}") from None
    print(options.output)


if __name__ == "__main__":
    main()
