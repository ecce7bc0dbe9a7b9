"""Isomap: unrolls a Swiss roll, by the distances along its nearest-neighbour graph."""

import apsp
import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import eigsh
from scipy.spatial import KDTree

Reals = NDArray[np.float64]


def isomap(points: Reals, neighbours: int = 10, dimensions: int = 2) -> Reals:
    """Coordinates whose straight distances are close to those along the surface."""
    lengths, nearest = KDTree(points).query(points, neighbours + 1)
    sources = np.arange(len(points)).repeat(neighbours + 1)
    products = apsp.solve((sources, np.ravel(nearest), np.ravel(lengths)), undirected=True).distances
    if np.isinf(products[0]).any():
        raise ValueError("the graph falls apart; take more neighbours")

    # In place, and only the few eigenvectors that are wanted: either would cost more than the distances.
    products *= products
    means = products.mean(axis=1)
    products -= means
    products -= (means - means.mean())[:, None]
    values, vectors = eigsh(products, dimensions, which="SA")
    coordinates: Reals = vectors * np.sqrt(-values / 2)
    return coordinates


def main() -> None:
    random = np.random.default_rng(1)
    angle, height = np.pi * random.uniform(1.5, 4.5, 1500), random.uniform(0, 20, 1500)
    flat = isomap(np.column_stack([angle * np.cos(angle), height, angle * np.sin(angle)]))
    length = (angle * np.hypot(1, angle) + np.arcsinh(angle)) / 2
    print(f"correlation with the length along the roll: {abs(np.corrcoef(flat[:, 0], length)[0, 1]):.3f}")


if __name__ == "__main__":
    main()
