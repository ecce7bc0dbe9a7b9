"""Turns measurements into Markdown tables and the chart of the race."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Cell:
    value: float
    label: str = ""


Row = dict[str, Cell]
Table = dict[str, Row]
Results = dict[str, Table]
Derived = Callable[[Row], str]

PEERS = ["plain loop", "Boost Floyd-Warshall", "Boost Johnson", "Boost Dijkstra", "igraph", "SciPy"]
OURS = ["blocked", "kleene", "johnson", "multi-source", "elimination", "bridge-closure"]


def digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(over: str | list[str], under: str | list[str], pick: Callable[[list[float]], float] = min, percent: bool = False) -> Derived:
    """One column over another. Of a list of columns, `pick` chooses."""
    def derive(row: Row) -> str:
        top, bottom = ([row[c].value for c in ([side] if isinstance(side, str) else side) if c in row] for side in (over, under))
        if not top or not bottom:
            return "–"
        quotient = pick(top) / pick(bottom)
        return f"{100 * quotient:.0f}%" if percent else f"{digits(quotient)}x"
    return derive


def chosen(row: Row) -> str:
    return row["auto"].label


@dataclass(frozen=True)
class Layout:
    caption: str
    derived: dict[str, Derived] = field(default_factory=dict)
    columns: list[str] | None = None


RATE = "Billions of updates a second."
TIME = "Milliseconds."
TABLES: dict[str, list[Layout]] = {
    "race": [Layout(f"{TIME} Boost Dijkstra and apsp use all threads, the others one.",
                    {"best peer / auto": ratio(PEERS, "auto")}, ["auto", *PEERS]),
             Layout("Our own methods, and `auto` against its limit.",
                    {"auto ran": chosen, "auto / best": ratio("auto", OURS), "paths / auto": ratio("with paths", "auto"),
                     "limit / auto": ratio("limit", "auto", percent=True)}, ["limit", "with paths", *OURS])],
    "dense": [Layout(RATE, {"blocked / limit": ratio("blocked", ["limit", "limit, real min"], max, True)})],
    "scaling": [Layout(RATE, {"gain": ratio("all threads", "one thread")})],
    "partition": [Layout(RATE, {"unequal / best equal": ratio("unequal", ["equal 128", "equal 192", "equal 256"], max, True)})],
    "powers": [Layout(RATE)],
    "small": [Layout("The time of `auto` by the number of vertices, and how many times as long the plain loop takes.")],
    "narrow": [Layout(RATE, {"gain": ratio("auto", "blocked")})],
    "paths": [Layout(TIME, {"cost": ratio("with paths", "distances")})],
    "memory": [Layout("Peak memory beyond the input, in result matrices.")],
    "heterogeneous": [Layout(TIME, {"gain": ratio("homogeneous", "heterogeneous")})],
    "orders": [Layout(RATE)],
    "kernels": [Layout(RATE)],
    "bridges": [Layout(f"{TIME} The ratios are the gains of `clustered-heterogeneous`.",
                       {f"on {c}": ratio(c, "clustered-heterogeneous") for c in ["homogeneous", "blocked", "clustered-homogeneous"]})],
    "closure": [Layout(TIME, {"Boost / bridge-closure": ratio("Boost Dijkstra", "bridge-closure"), "Boost / auto": ratio("Boost Dijkstra", "auto"),
                              "paths / auto": ratio("with paths", "auto"), "auto / write": ratio("auto", "write")})],
    "share": [Layout("Milliseconds, by the share of vertices that are bridges.", {"auto ran": chosen})],
    "choice": [Layout(TIME, {"auto ran": chosen, "auto / best": ratio("auto", OURS)})],
    "stream": [Layout("The diameter of a grid.")],
    "reading": [Layout("Megabytes a second, and peak memory.", {"gain": ratio("apsp", "ifstream")})],
    "mpi": [Layout("A complete graph in `i32`.")],
    "build": [Layout("Time to compile, once each.")],
}


def as_markdown(table: Table, layout: Layout) -> str:
    present = list(dict.fromkeys(column for row in table.values() for column in row))
    columns = [c for c in layout.columns if c in present] if layout.columns else present
    lines = [["", *columns, *layout.derived], ["---", *["--:"] * (len(columns) + len(layout.derived))]]
    for name, row in table.items():
        lines.append([name, *(digits(row[c].value) if c in row else "–" for c in columns),
                      *(derive(row) for derive in layout.derived.values())])
    return f"{layout.caption}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def render(results: Results, method: str) -> dict[str, str]:
    sections = {name: "\n".join(as_markdown(results[name], layout) for layout in layouts) + f"\n<sub>{method}</sub>\n"
                for name, layouts in TABLES.items() if results.get(name)}
    for version in {row["SciPy"].label for row in results.get("race", {}).values() if "SciPy" in row}:
        sections["race"] = sections["race"].replace("| SciPy |", f"| SciPy {version} |")
    return sections


def update_pages(folder: Path, sections: dict[str, str]) -> None:
    """Replaces what stands between `<!-- name -->` and `<!-- end -->`."""
    for page in folder.glob("*.md"):
        page.write_text(re.sub(r"<!-- (\w+) -->\n.*?<!-- end -->",
                               lambda m: f"<!-- {m[1]} -->\n{sections[m[1]]}<!-- end -->" if m[1] in sections else m[0],
                               page.read_text(), flags=re.DOTALL))


def draw_race(race: Table, path: Path) -> None:
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError:
        print("skipping the chart, since Matplotlib is not installed", file=sys.stderr)
        return
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "apsp"})
    figure = Figure(figsize=(8.5, 1.6 + 0.38 * len(race)), layout="constrained")
    axes = figure.subplots()
    for name, marker in zip(["auto", "limit", *PEERS], "o|^v<s>D"):
        points = [(row[name].value / 1000, y) for y, row in enumerate(race.values()) if name in row]
        if points:
            axes.scatter(*zip(*points), marker=marker, s=70 if name in ("auto", "limit") else 32, zorder=3,
                         label={"auto": "apsp", "limit": "the machine's limit"}.get(name, name))
    axes.set(xscale="log", xlabel="seconds for all pairs (left is faster)", yticks=range(len(race)), yticklabels=list(race))
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
