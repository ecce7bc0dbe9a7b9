"""Traffic assignment by Frank and Wolfe's method, on an invented town or a TNTP network with its trips."""

import argparse
from typing import NamedTuple

import apsp
import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]


class Model(NamedTuple):
    graph: apsp.Graph  # weighted by the free-flow times
    capacity: Reals
    b: Reals | float
    power: Reals | float
    demand: apsp.Demand

    def times(self, flows: Reals) -> Reals:
        """The delay function of the Bureau of Public Roads."""
        return np.asarray(self.graph.edges[2] * (1 + self.b * (flows / self.capacity) ** self.power))


def from_tntp(network: str, trips: str) -> Model:
    graph = apsp.read(network)
    capacity, b, power = (apsp.read(network, weight=column).edges[2] for column in ("capacity", "b", "power"))
    return Model(graph, capacity, b, power, apsp.read_demand(trips, graph))


def invented(side: int = 12) -> Model:
    random, corners = np.random.default_rng(1), np.arange(side * side).reshape(side, side)
    one, other = np.r_[corners[:, :-1].ravel(), corners[:-1].ravel()], np.r_[corners[:, 1:].ravel(), corners[1:].ravel()]
    graph = apsp.Graph((np.r_[one, other], np.r_[other, one], random.uniform(1, 3, 2 * len(one))))
    homes, jobs = random.integers(0, side * side, (2, 2000))
    return Model(graph, random.uniform(200, 600, 2 * len(one)), 0.15, 4, apsp.Demand({"load": np.full(2000, 10.0)}, homes.tolist(), jobs.tolist(), []))


def assign(model: Model, rounds: int) -> tuple[Reals, list[float]]:
    """The flow on each link, and the relative gap to equilibrium in each round."""
    solver, trips = apsp.Solver(model.graph), (model.demand.amounts["load"], model.demand.sources, model.demand.targets)
    flows, gaps = solver.loads(*trips), []
    for _ in range(rounds):
        times = model.times(flows)
        solver.reweight(times)
        change = solver.loads(*trips) - flows
        gaps.append(float(-times @ change / (times @ flows)))
        low, high = 0.0, 1.0
        for _ in range(30):  # the step at which the change stops saving time
            step = (low + high) / 2
            low, high = (step, high) if model.times(flows + step * change) @ change < 0 else (low, step)
        flows = flows + step * change
    return flows, gaps


def plot(gaps: list[float], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    figure.subplots(subplot_kw={"xlabel": "round", "ylabel": "relative gap"}).semilogy(range(1, len(gaps) + 1), gaps)
    figure.savefig(path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="NET TRIPS")
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--plot", default="convergence.png")
    given = parser.parse_args()
    if len(given.files) not in (0, 2) or given.rounds < 1:
        parser.error("give a network and its trips, or neither, and at least one round")
    _, found = assign(from_tntp(*given.files) if given.files else invented(), given.rounds)
    plot(found, given.plot)
    print(f"relative gap {found[-1]:.2e} after {given.rounds} rounds; see {given.plot}")
