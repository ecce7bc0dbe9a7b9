"""The exceptions. Their details are attributes, which survive the way back from another process."""

import re
from collections.abc import Callable, Hashable, Sequence

_SWITCHES = "undirected|text-labels|through-zones|hash-labels|keep-largest|strengths|header"


def in_python_terms(text: str) -> str:
    """The readers give their advice as the tool's flags."""
    text = text.replace("--no-header", "header=False")
    text = re.sub(rf"--({_SWITCHES})\b", r"--\1=True", text)
    text = re.sub(r"--no-edge (inf|nan)\b", r"--no-edge=math.\1", text)
    text = re.sub(r"--no-edge (-?\d[\d.e+-]*)", r"--no-edge=\1", text)
    text = re.sub(r"--(weight|direction|format|names|decimal|source|target) (none|matrix|edges|name|id|\d+|[.,])(?!\w)", r"--\1='\2'", text)
    return re.sub(r"--([a-z][a-z-]*)=?", lambda flag: flag[1].replace("-", "_") + "=", text)


class Error(Exception):
    """The base of all of apsp's own errors. From a stack, `matrix` is the index of the one that failed."""

    matrix: int | None = None

    def _in_matrix(self, index: int) -> "Error":
        self.matrix = index
        self.args = (f"matrix {index} of the stack: {self}",)
        return self

    def _relabel(self, label_of: Callable[[int], Hashable]) -> None:
        """Puts labels in the place of vertex numbers."""


class InvalidInputError(Error, ValueError):
    """A weight, vertex, shape or option that makes no sense."""


class ReadError(InvalidInputError):
    """A file that is broken or ambiguous, at `line`; that is 0 for the file as a whole."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class NegativeCycleError(Error):
    """Some distances do not exist. `cycle` lists the vertices in order, and `weight` is its total."""

    def __init__(self, message: str, cycle: Sequence[Hashable] = (), weight: float = 0) -> None:
        super().__init__(message)
        self.cycle = list(cycle)
        self.weight = weight

    def _relabel(self, label_of: Callable[[int], Hashable]) -> None:
        self.cycle = [label_of(v) for v in self.cycle if isinstance(v, int)]
        shown = [*self.cycle[:16], *(["..."] if len(self.cycle) > 16 else []), self.cycle[0]]
        self.args = (f"negative cycle of weight {self.weight:.15g}: {' -> '.join(map(str, shown))}",)


class DistanceOverflowError(Error, OverflowError):
    """The distance between the `pair` of vertices does not fit the weights' type; `dtype=` chooses a wider one."""

    def __init__(self, message: str, pair: Sequence[Hashable] = (), remedy: str = "") -> None:
        super().__init__(message)
        self.pair = tuple(pair)
        self._remedy = remedy

    def _relabel(self, label_of: Callable[[int], Hashable]) -> None:
        self.pair = tuple(label_of(v) for v in self.pair if isinstance(v, int))
        self.args = (f"the distance from {self.pair[0]} to {self.pair[1]} {self._remedy}",)


class OutOfMemoryError(Error, MemoryError):
    """`cause` is "matrix" if the result is larger than free memory, "budget" if `memory=` is too small, or else "system"."""

    def __init__(self, message: str, cause: str = "system") -> None:
        super().__init__(message.replace("apsp::row_solver", "apsp.Solver"))
        self.cause = cause


class CancelledError(Error):
    """The progress callback returned False."""


class AmbiguousInputWarning(UserWarning):
    """Input is taken as it stands, but may have been meant otherwise. The message has the keyword that settles it."""


class UnservedDemandWarning(UserWarning):
    """Demand of this `total`, between so many `pairs`, has no shortest path and is on no edge."""

    def __init__(self, message: str, total: float = 0, pairs: int = 0) -> None:
        super().__init__(message)
        self.total = total
        self.pairs = pairs
