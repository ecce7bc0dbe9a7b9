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
OURS = ["blocked", "sparsify", "johnson", "multi-source", "elimination", "bridge-closure"]


def digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def quotients(row: Row, over: str | list[str], under: str | list[str], pick: Callable[[list[float]], float] = min) -> list[float]:
    """One column over another in each repetition. Of a list of columns, `pick` chooses."""
    top, bottom = ([row[c].values for c in ([side] if isinstance(side, str) else side) if c in row] for side in (over, under))
    count = max(map(len, top + bottom)) if top and bottom else 0
    return [pick([v[i % len(v)] for v in top]) / pick([v[i % len(v)] for v in bottom]) for i in range(count)]


def ratio(over: str | list[str], under: str | list[str], pick: Callable[[list[float]], float] = min, percent: bool = False) -> Derived:
    """The median of the quotients, and the least and greatest."""
    def derive(row: Row) -> str:
        found = quotients(row, over, under, pick)
        if not found or 0 in found:
            return "–"
        middle, least, most = (f"{100 * q:.0f}" if percent else digits(float(f"{q:.2g}"))
                               for q in (statistics.median(found), min(found), max(found)))
        return middle + ("%" if percent else "x") + (f" ({least}–{most})" if len(found) > 1 else "")
    return derive


def chosen(row: Row) -> str:
    return row["auto"].label


def best_rival(row: Row) -> str:
    return min(OURS, key=lambda method: row[method].value)


def loss(row: Row) -> float:
    return statistics.median(quotients(row, "auto", best_rival(row)))


def slow_cases(table: Table) -> Table:
    return {name: row for name, row in table.items() if min(row[method].value for method in ["auto", *OURS]) >= 10}


def choice_summary(table: Table) -> Table:
    """A row for each size, type and number of threads, over all the shapes."""
    groups: dict[str, list[Row]] = {}
    for name, row in slow_cases(table).items():
        groups.setdefault(name.partition(": ")[2], []).append(row)
    summary = {}
    for name, rows in groups.items():
        losses = [loss(row) for row in rows]
        dense = [row for row in rows if best_rival(row) == "blocked" and loss(row) > 0]  # at 0, every rival was given up
        figures = {"cases": len(rows), "median": statistics.median(losses), "worst": max(losses), "above 1.3x": sum(x > 1.3 for x in losses),
                   "of those, by another method": sum(loss(row) > 1.3 and chosen(row) != best_rival(row) for row in rows)}
        if dense and "auto peak" in dense[0]:
            figures["worst where `blocked` is best"] = max(map(loss, dense))
            figures["its memory"] = max(row["auto peak"].value / row["blocked peak"].value for row in dense)
        summary[name] = {column: Cell((figure,)) for column, figure in figures.items()}
    return summary


def worst_choices(table: Table) -> Table:
    return dict(sorted(slow_cases(table).items(), key=lambda item: -loss(item[1]))[:4])


@dataclass(frozen=True)
class Layout:
    caption: str
    derived: dict[str, Derived] = field(default_factory=dict)
    columns: list[str] | None = None
    select: Callable[[Table], Table] = dict


RATE = "Billions of updates a second."
TIME = "Milliseconds."
CONTEST: dict[str, Derived] = {"auto ran": chosen, "best other": best_rival, "auto / that": lambda row: ratio("auto", best_rival(row))(row)}
METHODS = ["plain loop", "equal blocks", "unequal blocks", "heterogeneous", "clustered", "auto"]
TABLES: dict[str, list[Layout]] = {
    "methods": [Layout(f"{TIME} The plain loop uses one thread, the others all.", {"auto ran": chosen, "plain loop / auto": ratio("plain loop", "auto")}, METHODS)],
    "race": [Layout(f"{TIME} Boost Dijkstra and apsp use all threads, the others one.",
                    {"best peer / auto": ratio(PEERS, "auto")}, ["auto", *PEERS])],
    "write": [Layout(f"{TIME} The peak is the memory beyond the input, in results.",
                     {"auto ran": chosen, "auto / write": ratio("auto", "write"), "mapped / write": ratio("mapped", "write"),
                      "with paths / auto": ratio("with paths", "auto")},
                     ["write", "auto", "peak"])],
    "sinks": [Layout("The caller's own matrix by columns and by rows; and statistics, which keep no matrix.",
                     {"columns / rows": ratio("into columns", "into rows"), "statistics / solve": ratio("statistics", "solve")}, [])],
    "sums": [Layout(TIME, {"weights": lambda row: row["with a sum"].label, "with a sum / without": ratio("with a sum", "solve")}, ["solve"])],
    "tables": [Layout(f"{TIME} The memory is the peak beyond the graph, the table included.", {"4000 / 64": ratio("4000 sources", "64 sources")})],
    "nearest": [Layout("Milliseconds for the nearest of every vertex.")],
    "serial": [Layout(TIME, {"serial share": ratio("serial", "one thread", percent=True)})],
    "update": [Layout("The time of 40 updates that double or remove a random edge, over that of a fresh solve.")],
    "dense": [Layout(f"{RATE} The peak is the memory beyond the input, in results.",
                     {f"{c} / limit": ratio(c, ["limit before", "limit after"], statistics.mean, True) for c in ["blocked", "kernel"]}, ["blocked", "peak"])],
    "phases": [Layout("Percent of the threads' time.")],
    "npy": [Layout(f"{TIME} The peak is in matrices.", {"reading / run": ratio("reading", "run", percent=True)})],
    "scaling": [Layout(RATE, {"gain": ratio("all threads", "one thread")})],
    "partition": [Layout(RATE, {"unequal / best equal": ratio("unequal", ["equal 128", "equal 192", "equal 256"], max, True)})],
    "powers": [Layout(RATE)],
    "small": [Layout("Milliseconds from a matrix, by the number of vertices, and how many times as long the plain loop takes.",
                     {"from a matrix": ratio("loop", "matrix"), "from a `graph`": ratio("loop from a list", "list")}, ["matrix"])],
    "speedups": [Layout(TIME, {"auto ran": chosen, "gain": ratio("blocked", "auto")})],
    "paths": [Layout(TIME, {"paths / rows": ratio("with paths", "by rows"), "columns / rows": ratio("by columns", "by rows")}, ["by rows"])],
    "heterogeneous": [Layout(TIME, {"gain": ratio("homogeneous", "heterogeneous")})],
    "orders": [Layout(RATE)],
    "kernels": [Layout(RATE)],
    "bridges": [Layout(f"{TIME} The ratios are the gains of `clustered-heterogeneous`.",
                       {f"on {c}": ratio(c, "clustered-heterogeneous") for c in ["homogeneous", "clustered-homogeneous"]})],
    "share": [Layout("Milliseconds, by the share of vertices that are bridges.", {"auto ran": chosen})],
    "choice": [Layout("The time of `auto` over that of our best other method, across all shapes that take 10 ms or more.", select=choice_summary),
               Layout("The worst of them, in milliseconds.", CONTEST, ["auto"], worst_choices)],
    "sources": [Layout("The same for some rows of the matrix.", select=choice_summary),
                Layout("The worst of them, in milliseconds.", CONTEST, ["auto"], worst_choices)],
    "traps": [Layout(f"{TIME} The peak is the memory beyond the input, in results.", CONTEST, ["auto", "auto peak"])],
    "opencl": [Layout(f"{TIME} The ratios are the speed of `opencl-multitile`, with κ = 4.",
                      {"platform": lambda row: row["opencl-multitile"].label,
                       "over the baseline": ratio("baseline", "opencl-multitile"), "of `blocked`": ratio("blocked", "opencl-multitile", percent=True)})],
    "kappa": [Layout("Milliseconds in `i32`, and counts. The pieces get three sixteenths of the matrix's memory.")],
    "symbolic": [Layout(TIME, {"squaring / Kleene": ratio("squaring", "Kleene")}, ["Kleene", "peak MB", "nodes of the graph", "with the result"])],
    "stream": [Layout("The diameter of a grid.")],
    "reading": [Layout("Megabytes a second, and peak memory.", {"gain": ratio("apsp", "ifstream")})],
    "python": [Layout(f"{TIME} SciPy uses one thread, the others all.",
                      {"SciPy / apsp": ratio("SciPy", "apsp"), "best peer / apsp": ratio(["SciPy", "rustworkx", "NetworKit"], "apsp")})],
    "python_small": [Layout(TIME, {"SciPy / apsp": ratio("SciPy", "apsp")})],
    "csgraph": [Layout("Our time over SciPy's, across the shapes of call; likewise the peak memory.")],
    "calls": [Layout("In searches.")],
    "busy": [Layout("Milliseconds, beside twice as many busy processes as cores.", {"default / one thread": ratio("default", "one thread")})],
    "fronts": [Layout("From the graph to a table of 64 x 64, unless another size is given.",
                      {"serial share": ratio("serial", "one thread", percent=True)}, ["ms", "searches", "peak MB"])],
    "pairs": [Layout("A search in milliseconds; 300 pairs in searches; and how many of the rest take the time of one search.",
                     {"new weights / new solver": ratio("new weights", "new solver")})],
    "betweenness": [Layout(f"{TIME} igraph uses one thread.", {"igraph / one thread": ratio("igraph", "one thread"),
                                                               "one / all": ratio("one thread", "all threads")})],
    "loads": [Layout(f"{TIME} The peers use one thread.", {"AequilibraE / one thread": ratio("AequilibraE", "one thread"),
                                                           "SciPy / all threads": ratio("SciPy's trees", "all threads")})],
    "networkx": [Layout(f"{TIME} On the larger graph, NetworkX's is scaled up from 100 sources.", {"gain": ratio("NetworkX", "apsp")})],
    "accepted": [Layout("Our time over NetworkX's, across the calls that `should_run` accepts.", {"the worst is": lambda row: row["worst"].label})],
    "frames": [Layout("Milliseconds for a frame of a million edges with text at their ends.", {"apsp / factorize": ratio("apsp", "factorize")})],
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
    sections = {name: "\n".join(as_markdown(layout.select(results[name]), layout) for layout in layouts) + f"\n<sub>{method}</sub>\n"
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
