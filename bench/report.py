"""Turns measurements into Markdown tables and the chart of the race."""

import re
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Cell:
    values: tuple[float, ...]  # one for each repetition
    label: str = ""

    @property
    def value(self) -> float:
        return statistics.median(self.values)


Row = dict[str, Cell]
Table = dict[str, Row]
Results = dict[str, Table]
Derived = Callable[[Row], str]

PEERS = ["plain loop", "Boost Floyd-Warshall", "Boost Johnson", "Boost Dijkstra", "igraph", "SciPy"]
OURS = ["blocked", "kleene", "johnson", "multi-source", "elimination", "bridge-closure"]


def digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(over: str | list[str], under: str | list[str], pick: Callable[[list[float]], float] = min, percent: bool = False) -> Derived:
    """One column over another in each repetition: the median, and the least and greatest. Of a list of columns, `pick` chooses."""
    def derive(row: Row) -> str:
        top, bottom = ([row[c].values for c in ([side] if isinstance(side, str) else side) if c in row] for side in (over, under))
        if not top or not bottom:
            return "–"
        quotients = [pick([v[i % len(v)] for v in top]) / pick([v[i % len(v)] for v in bottom]) for i in range(max(map(len, top + bottom)))]
        middle, least, most = (f"{100 * q:.0f}" if percent else digits(float(f"{q:.2g}"))
                               for q in (statistics.median(quotients), min(quotients), max(quotients)))
        return middle + ("%" if percent else "x") + (f" ({least}–{most})" if len(quotients) > 1 else "")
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
                    {"best peer / auto": ratio(PEERS, "auto")}, ["auto", *PEERS])],
    "write": [Layout(f"{TIME} The peak is the memory beyond the input, in results.",
                     {"auto ran": chosen, "auto / write": ratio("auto", "write"), "with paths / auto": ratio("with paths", "auto")},
                     ["write", "auto", "peak"])],
    "sinks": [Layout("The caller's own matrix by columns and by rows; and statistics, which keep no matrix.",
                     {"columns / rows": ratio("into columns", "into rows"), "statistics / solve": ratio("statistics", "solve")}, [])],
    "serial": [Layout(TIME, {"serial share": ratio("serial", "one thread", percent=True)})],
    "update": [Layout("The time of 40 updates that double or remove a random edge, over that of a fresh solve.")],
    "dense": [Layout(f"{RATE} The peak is the memory beyond the input, in results.",
                     {"blocked / limit": ratio("blocked", ["limit", "limit, real min"], max, True)}, ["blocked", "peak"])],
    "scaling": [Layout(RATE, {"gain": ratio("all threads", "one thread")})],
    "partition": [Layout(RATE, {"unequal / best equal": ratio("unequal", ["equal 128", "equal 192", "equal 256"], max, True)})],
    "powers": [Layout(RATE)],
    "small": [Layout("Milliseconds from a matrix, by the number of vertices, and how many times as long the plain loop takes.",
                     {"from a matrix": ratio("loop", "matrix"), "from a `graph`": ratio("loop from a list", "list")}, ["matrix"])],
    "narrow": [Layout(RATE, {"gain": ratio("auto", "blocked")})],
    "paths": [Layout(TIME, {"paths / rows": ratio("with paths", "by rows"), "columns / rows": ratio("by columns", "by rows")}, ["by rows"])],
    "heterogeneous": [Layout(TIME, {"gain": ratio("homogeneous", "heterogeneous")})],
    "orders": [Layout(RATE)],
    "kernels": [Layout(RATE)],
    "bridges": [Layout(f"{TIME} The ratios are the gains of `clustered-heterogeneous`.",
                       {f"on {c}": ratio(c, "clustered-heterogeneous") for c in ["homogeneous", "clustered-homogeneous"]})],
    "share": [Layout("Milliseconds, by the share of vertices that are bridges.", {"auto ran": chosen})],
    "choice": [Layout(TIME, {"auto ran": chosen, "auto / best": ratio("auto", OURS)})],
    "stream": [Layout("The diameter of a grid.")],
    "reading": [Layout("Megabytes a second, and peak memory.", {"gain": ratio("apsp", "ifstream")})],
    "mpi": [Layout("A complete graph in `i32`.")],
    "build": [Layout("Time to compile.", {"in regex compiles": ratio("seconds", "regex")}, ["seconds"])],
}


def as_markdown(table: Table, layout: Layout) -> str:
    present = list(dict.fromkeys(column for row in table.values() for column in row))
    columns = [c for c in layout.columns if c in present] if layout.columns is not None else present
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
