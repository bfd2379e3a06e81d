"""Draws the output of curves.skew, from standard input, on log-log axes. Needs matplotlib.

plot.py OUTPUT.svg
"""

import csv
import sys
from collections import defaultdict

from matplotlib import pyplot

COLUMNS = 3


def main(output: str) -> None:
    charts: dict[str, dict[str, list[tuple[int, float]]]] = defaultdict(lambda: defaultdict(list))
    for title, algorithm, size, nanoseconds in csv.reader(sys.stdin):
        charts[title][algorithm].append((int(size), int(nanoseconds) / 1e9))

    pyplot.rcParams.update({"svg.fonttype": "none", "font.size": 8})
    rows = -(-len(charts) // COLUMNS)
    figure, grid = pyplot.subplots(rows, COLUMNS, figsize=(4.6 * COLUMNS, 3 * rows), layout="constrained")
    names = dict.fromkeys(name for curves in charts.values() for name in curves if name != "auto")
    colours = {name: f"C{index}" for index, name in enumerate(names)}
    for axes, (title, curves) in zip(grid.flat, charts.items(), strict=False):
        for algorithm, points in curves.items():
            style = {"linestyle": ":", "zorder": 3} if algorithm == "auto" else {}
            axes.loglog(*zip(*points, strict=True), label=algorithm, color=colours.get(algorithm, "black"), **style)
        axes.set(title=title, xlabel="degree, points or terms", ylabel="seconds")
        axes.minorticks_off()
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(output, metadata={"Date": None})


if __name__ == "__main__":
    main(sys.argv[1])
