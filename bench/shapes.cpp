#include "shapes.hpp"

#include <apsp/graph/generators.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <complex>
#include <numbers>
#include <numeric>

namespace bench {
namespace {

using apsp::index_range;
using graph = apsp::graph<double>;
using std::size_t;

constexpr double none = apsp::infinity<double>;
/// Far beyond 16 bits.
constexpr double heavy = 1e8;

/// Draws parts of a graph, each on a range of its vertices.
class sketch {
public:
  explicit sketch(size_t vertices) : all{0, vertices}, drawn_(vertices) {}

  index_range all;

  /// In (0, 1].
  double unit() { return static_cast<double>(random_.below(1ULL << 53U) + 1) * 0x1p-53; }
  double whole() { return static_cast<double>(1 + random_.below(1000)); }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(unit()));
    return radius * std::cos(2 * std::numbers::pi * unit());
  }
  size_t any(index_range part) { return part.first + random_.below(part.size()); }

  void arc(size_t u, size_t v, double w) {
    if (u != v && w != none) drawn_.add_edge(u, v, w);
  }
  void link(size_t u, size_t v, double w) {
    arc(u, v, w);
    arc(v, u, w);
  }

  template <std::invocable<size_t, size_t> Weigh>
  void arcs(index_range part, const Weigh& weigh) {
    for (size_t u = part.first; u < part.last; ++u) {
      for (size_t v = part.first; v < part.last; ++v) arc(u, v, weigh(u, v));
    }
  }

  /// Each possible edge with this `chance`.
  void core(index_range part, double chance) {
    arcs(part, [&](size_t, size_t) { return unit() <= chance ? whole() : none; });
  }

  void random(index_range part, size_t degree, bool equal = false) {
    for (size_t u = part.first; u < part.last; ++u) {
      for (size_t i = 0; i < degree; ++i) {
        const size_t v = any(part);
        arc(u, v, equal ? 1 : whole());
      }
    }
  }

  /// A path in one dimension, a grid in two.
  void lattice(index_range part, int dimensions) {
    const auto side = static_cast<size_t>(
        std::ceil(std::pow(static_cast<double>(part.size()), 1.0 / dimensions)));
    for (size_t step = 1; step < part.size(); step *= side) {
      for (size_t i = 0; i + step < part.size(); ++i) {
        if (i / step % side != side - 1) link(part.first + i, part.first + i + step, whole());
      }
    }
  }

  /// Each vertex hangs from one before it.
  void forest(index_range part) {
    for (size_t v = std::max<size_t>(part.first, 1); v < part.last; ++v) {
      const size_t parent = any({0, v});
      link(v, parent, whole());
    }
  }

  /// The last vertex is joined to all.
  void hub() {
    for (size_t v = 0; v < all.last; ++v) link(all.last - 1, v, 20'000);
  }

  /// Preferential attachment.
  void social(bool equal) {
    for (size_t v = 1; v < all.last; ++v) {
      for (int i = 0; i < 4; ++i) {
        const auto edges = drawn_.edges();
        const size_t other = edges.empty() ? 0 : edges[random_.below(edges.size())].from;
        link(v, other, equal ? 1 : whole());
      }
    }
  }

  /// On the first `vertices`, with the proportions of the 2025 paper's first graph.
  void clusters(size_t vertices, size_t count) {
    const size_t edges = vertices * vertices / count / 4;
    const auto planted =
        apsp::generate::clustered<double>({vertices, count, edges, vertices / 8, vertices / 8});
    for (const auto [u, v, w] : planted.graph.edges()) arc(u, v, w);
  }

  /// Between points whose coordinates `place(vertex, axis)` gives, by their squared distance.
  template <std::invocable<size_t, size_t> Place, std::invocable<double> Weigh>
  void points(size_t dimensions, const Place& place, const Weigh& weigh) {
    std::vector<double> at(all.last * dimensions);
    for (size_t i = 0; i < at.size(); ++i) at[i] = place(i / dimensions, i % dimensions);
    arcs(all, [&](size_t u, size_t v) {
      double squared = 0;
      for (size_t axis = 0; axis < dimensions; ++axis) {
        const double gap = at[u * dimensions + axis] - at[v * dimensions + axis];
        squared += gap * gap;
      }
      return weigh(squared);
    });
  }

  template <std::invocable<double> Weigh>
  void points_in_cube(size_t dimensions, const Weigh& weigh) {
    points(
        dimensions, [&](size_t, size_t) { return unit(); }, weigh);
  }

  /// With its vertices shuffled, so that no part is a block of the matrix.
  graph finished() {
    std::vector<size_t> name(all.last);
    std::iota(name.begin(), name.end(), 0);
    random_.shuffle(name);
    graph shuffled(all.last);
    shuffled.reserve(drawn_.edges().size());
    for (const auto [u, v, w] : drawn_.edges()) shuffled.add_edge(name[u], name[v], w);
    return shuffled;
  }

private:
  apsp::detail::random_stream random_{1};
  graph drawn_;
};

template <void (*Draw)(sketch&, size_t)>
graph drawn(size_t n) {
  sketch s(n);
  Draw(s, n);
  return s.finished();
}

double squared(double square) { return heavy * square; }

void uniform(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t, size_t) { return heavy * s.unit(); });
}
void uniform_symmetric(sketch& s, size_t n) {
  for (size_t u = 0; u < n; ++u) {
    for (size_t v = 0; v < u; ++v) s.link(u, v, heavy * s.unit());
  }
}
void whole_weights(sketch& s, size_t /*n*/) { s.core(s.all, 1); }
void narrow_range(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t, size_t) { return heavy * (1 + 1.2 * s.unit()); });
}
void closed(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t, size_t) { return heavy * (1 + s.unit()); });
}
/// One edge in a thousand is missing, and ten or so are very light.
void nearly_closed(sketch& s, size_t n) {
  s.arcs(s.all, [&](size_t, size_t) {
    const double chance = s.unit();
    return chance > 0.999 ? none
                          : heavy * (s.unit() + (chance * static_cast<double>(n * n) < 10 ? 0 : 1));
  });
}
void log_normal(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t, size_t) { return 1e6 * std::exp(s.normal()); });
}
void euclidean(sketch& s, size_t /*n*/) {
  s.points_in_cube(2, [](double square) { return heavy * std::sqrt(square); });
}
template <size_t Dimensions>
void squared_euclidean(sketch& s, size_t /*n*/) {
  s.points_in_cube(Dimensions, squared);
}
void squared_blobs(sketch& s, size_t /*n*/) {
  const auto place = [&](size_t v, size_t axis) {
    return static_cast<double>((v % 8 >> axis) % 2) + 0.08 * s.normal();
  };
  s.points(3, place, squared);
}
void half_dense(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t, size_t) { return s.unit() < 0.5 ? 1 : none; });
}
void acyclic(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t u, size_t v) { return u < v ? heavy * s.unit() : none; });
}
void bipartite(sketch& s, size_t /*n*/) {
  s.arcs(s.all, [&](size_t u, size_t v) { return (u + v) % 2 == 1 ? heavy * s.unit() : none; });
}
/// A tenth of the vertices are so close that all their edges are shortest paths.
void uniform_with_knot(sketch& s, size_t n) {
  s.arcs(s.all, [&](size_t u, size_t v) { return std::max(u, v) < n / 10 ? 1 : heavy * s.unit(); });
}

template <size_t Degree, bool Equal = false>
void random(sketch& s, size_t /*n*/) {
  s.random(s.all, Degree, Equal);
}
void tenth_dense(sketch& s, size_t /*n*/) { s.core(s.all, 0.1); }
template <int Dimensions>
void lattice(sketch& s, size_t /*n*/) {
  s.lattice(s.all, Dimensions);
}
void tree(sketch& s, size_t /*n*/) { s.forest(s.all); }
template <bool Equal>
void social(sketch& s, size_t /*n*/) {
  s.social(Equal);
}
void geometric(sketch& s, size_t n) {
  const double reach = 30 / std::numbers::pi / static_cast<double>(n);
  s.points_in_cube(2,
                   [&](double square) { return square < reach ? 1e6 * std::sqrt(square) : none; });
}
void small_world(sketch& s, size_t n) {
  for (size_t i = 0; i < 3 * n; ++i) {
    const size_t other = s.unit() < 0.05 ? s.any(s.all) : (i / 3 + 1 + i % 3) % n;
    s.link(i / 3, other, s.whole());
  }
}
template <size_t Count>
void clusters(sketch& s, size_t n) {
  s.clusters(n, Count);
}
void separate_cliques(sketch& s, size_t n) {
  for (size_t i = 0; i < 10; ++i) s.core({i * n / 10, (i + 1) * n / 10}, 1);
}

void hub_over_grid(sketch& s, size_t n) {
  s.lattice({0, n - 1}, 2);
  s.hub();
}
void core_with_trees(sketch& s, size_t n) {
  s.core({0, n / 8}, 0.5);
  s.forest({n / 8, n});
}
template <size_t Share>
void core_among_isolated(sketch& s, size_t n) {
  s.core({0, n / Share}, 0.5);
}
void grid_beside_expander(sketch& s, size_t n) {
  s.lattice({0, n / 2 + 10}, 2);
  s.random({n / 2, n}, 12);
}
void hub_over_clusters(sketch& s, size_t n) {
  s.clusters(n - 1, 10);
  s.hub();
}
void clusters_with_trees(sketch& s, size_t n) {
  s.clusters(n / 2, 6);
  s.forest({n / 2, n});
}
void barbell(sketch& s, size_t n) {
  s.core({0, n / 5}, 1);
  s.lattice({n / 5 - 1, n - n / 5 + 1}, 1);
  s.core({n - n / 5, n}, 1);
}

template <size_t Small>
void two_sides(sketch& s, size_t n) {
  for (size_t u = 0; u < Small; ++u) {
    for (size_t v = Small; v < n; ++v) s.link(u, v, heavy * s.unit());
  }
}
void two_sides_one_way(sketch& s, size_t n) {
  for (size_t i = 0; i < 20 * n; ++i) {
    const size_t u = s.any({0, n / 2});
    const size_t v = s.any({n / 2, n});
    s.arc(u, v, heavy * s.unit());
  }
}
void nearest_neighbours(sketch& s, size_t n) {
  constexpr std::ptrdiff_t k = 10;
  std::vector<std::complex<double>> at(n);
  for (std::complex<double>& point : at) point = {s.unit(), s.unit()};
  std::vector<std::pair<double, size_t>> others(n);
  for (size_t u = 0; u < n; ++u) {
    for (size_t v = 0; v < n; ++v) others[v] = {std::norm(at[u] - at[v]), v};
    std::partial_sort(others.begin(), others.begin() + k + 1, others.end());
    for (const auto& [square, v] : std::span(others).subspan(1, k))
      s.link(u, v, 1e6 * std::sqrt(square));
  }
}
/// Cells with eight neighbours, and a cost for crossing each.
void raster(sketch& s, size_t n) {
  const auto side = static_cast<size_t>(std::sqrt(static_cast<double>(n)));
  std::vector<double> cost(n);
  for (double& own : cost) own = s.whole();
  for (size_t u = 0; u < n; ++u) {
    for (const size_t v : {u + 1, u + side - 1, u + side, u + side + 1}) {
      const double across = std::abs(static_cast<double>(u % side) - static_cast<double>(v % side));
      if (v < n && across <= 1)
        s.link(u, v, std::hypot(across, v > u + 1 ? 1 : 0) * (cost[u] + cost[v]));
    }
  }
}

constexpr shape all_shapes[] = {
    {"uniform", drawn<uniform>, true},
    {"uniform, symmetric", drawn<uniform_symmetric>, true},
    {"whole weights to 1000", drawn<whole_weights>, true},
    {"weights from 1 to 2", drawn<closed>, true},
    {"from 1 to 2, with exceptions", drawn<nearly_closed>, true},
    {"weights from 1 to 2.2", drawn<narrow_range>, true},
    {"log-normal", drawn<log_normal>, true},
    {"Euclidean", drawn<euclidean>, true},
    {"squared, 2-D", drawn<squared_euclidean<2>>, true},
    {"squared, 3-D", drawn<squared_euclidean<3>>, true},
    {"squared, 10-D", drawn<squared_euclidean<10>>, true},
    {"squared, blobs", drawn<squared_blobs>, true},
    {"half dense, equal weights", drawn<half_dense>, true},
    {"acyclic", drawn<acyclic>, true},
    {"bipartite", drawn<bipartite>, true},
    {"uniform with a knot", drawn<uniform_with_knot>, true},
    {"random, degree 3", drawn<random<3>>},
    {"random, degree 10", drawn<random<10>>},
    {"random, degree 50", drawn<random<50>>},
    {"random, equal weights", drawn<random<10, true>>},
    {"a tenth dense", drawn<tenth_dense>},
    {"path", drawn<lattice<1>>},
    {"grid", drawn<lattice<2>>},
    {"3-D grid", drawn<lattice<3>>},
    {"tree", drawn<tree>},
    {"social", drawn<social<false>>},
    {"social, equal weights", drawn<social<true>>},
    {"geometric", drawn<geometric>},
    {"small world", drawn<small_world>},
    {"5 clusters", drawn<clusters<5>>},
    {"20 clusters", drawn<clusters<20>>},
    {"separate cliques", drawn<separate_cliques>},
    {"hub over a grid", drawn<hub_over_grid>},
    {"core with trees", drawn<core_with_trees>},
    {"core among isolated", drawn<core_among_isolated<8>>},
    {"large core among isolated", drawn<core_among_isolated<2>>, true},
    {"grid beside an expander", drawn<grid_beside_expander>},
    {"hub over clusters", drawn<hub_over_clusters>},
    {"clusters with trees", drawn<clusters_with_trees>},
    {"barbell", drawn<barbell>},
    {"two sides, one small", drawn<two_sides<50>>},
    {"two sides, one way", drawn<two_sides_one_way>},
    {"nearest neighbours", drawn<nearest_neighbours>},
    {"raster", drawn<raster>},
};

} // namespace

std::span<const shape> shapes() { return all_shapes; }

} // namespace bench
