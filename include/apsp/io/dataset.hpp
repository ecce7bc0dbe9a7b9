#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/graph/graph.hpp>
#include <apsp/io/read_options.hpp>
#include <apsp/io/vertex_names.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <bit>
#include <memory>
#include <span>
#include <variant>
#include <vector>

namespace apsp::detail {

/// Converts a finite weight without changing it, beyond the rounding of one real type to another.
template <weight_type T, class From>
std::optional<T> convert_weight(From w) {
  if constexpr (std::integral<T> && std::floating_point<From>) {
    if (!(magnitude(w) < From{0x1p63}) || static_cast<From>(static_cast<std::int64_t>(w)) != w)
      return {};
    return convert_weight<T>(static_cast<std::int64_t>(w));
  } else {
    using common = std::conditional_t<std::integral<T>, wide<std::int64_t>, wide<double>>;
    const bool in_range =
        static_cast<common>(w) >= std::numeric_limits<T>::lowest() &&
        static_cast<common>(w) <= std::numeric_limits<T>::max() - (std::integral<T> ? 1 : 0);
    return in_range ? std::optional(static_cast<T>(w)) : std::nullopt;
  }
}

/// The cells of a matrix, which copies of a dataset share. Whoever makes them fills them.
template <weight_type T>
struct shared_cells {
  using value_type = T;

  explicit shared_cells(std::size_t count)
      : storage(std::make_shared<buffer<T>>(count)), values(storage->data(), count) {}

  std::shared_ptr<buffer<T>> storage;
  std::span<T> values;
};

/// Weights as a file gave them: edges with 64-bit weights, or a row-major matrix of any type.
struct file_weights {
  /// While `integral`, each weight is an integer; otherwise it holds the bits of a double.
  std::vector<edge<std::int64_t>> edges;
  bool integral = true;
  std::variant<std::monostate, shared_cells<std::int16_t>, shared_cells<std::int32_t>,
               shared_cells<std::int64_t>, shared_cells<float>, shared_cells<double>>
      matrix;
  /// For each of `read_options::along`, a value for each of the `edges`.
  std::vector<std::vector<double>> along;

  template <class Visit>
  void for_each(std::size_t vertices, const Visit& visit) const {
    for (const edge<std::int64_t>& e : edges) {
      if (integral) {
        visit(e.from, e.to, e.weight);
      } else {
        visit(e.from, e.to, std::bit_cast<double>(e.weight));
      }
    }
    std::visit(
        [&]<class Cells>(const Cells& held) {
          if constexpr (!std::same_as<Cells, std::monostate>) {
            using T = typename Cells::value_type;
            const std::span<const T> cells = held.values;
            for (std::size_t i = 0; i < cells.size(); ++i) {
              const std::size_t u = i / vertices;
              const std::size_t v = i % vertices;
              if (cells[i] != infinity<T> && (u != v || cells[i] != 0))
                visit(u, v, wide_weight<T>{cells[i]});
            }
          }
        },
        matrix);
  }

private:
  template <class T>
  using wide_weight = std::conditional_t<std::integral<T>, std::int64_t, double>;
};

} // namespace apsp::detail

namespace apsp::io {

/// Calls `action` with a value of the weight type that has this name, as `natural_type` gives it.
template <class Action>
auto with_weight_type(std::string_view name, const Action& action) {
  if (name == "i16") return action(std::int16_t{});
  if (name == "i32") return action(std::int32_t{});
  if (name == "i64") return action(std::int64_t{});
  if (name == "f32") return action(float{});
  if (name != "f64") throw invalid_input(detail::message("there is no weight type called ", name));
  return action(double{});
}

/// A graph as read from a file, and how it was read.
class dataset {
public:
  io::format format = format::automatic;
  vertex_names names;
  bool directed = true;
  /// As the file counts them: an undirected edge once, parallel edges and self-loops included.
  std::size_t edges = 0;
  /// Where the weights came from; empty if every edge weighs 1.
  std::string weight_column;
  /// What else a user should know about the reading.
  std::vector<std::string> notes;
  /// The first `zones` vertices may start or end a path but not lie on one; see `arrival`.
  std::size_t zones = 0;
  /// So many vertices, the first, are the zones of a TNTP network, whether paths may pass or not.
  std::size_t declared_zones = 0;

  [[nodiscard]] std::size_t vertices() const noexcept { return names.size(); }

  /// Where paths to `v` end in `to_graph()`. A zone's incoming edges lead to a twin, numbered after
  /// the file's vertices and with no way out. Any other vertex is its own arrival.
  [[nodiscard]] std::size_t arrival(std::size_t v) const noexcept {
    return v < zones ? vertices() + v : v;
  }

  /// The zones, for `options::zones`. From now on it has none, and `to_graph()` has no twins.
  [[nodiscard]] std::vector<std::size_t> take_zones() {
    std::vector<std::size_t> list(std::exchange(zones, 0));
    std::iota(list.begin(), list.end(), 0);
    return list;
  }

  /// The name of the weight type that suits: a matrix's own, else "i32" or "i64", whichever
  /// cannot overflow, or "f64" for real weights.
  [[nodiscard]] std::string_view natural_type() const {
    return std::visit(
        [this]<class Cells>(const Cells& /*cells*/) {
          if constexpr (std::same_as<Cells, std::monostate>) {
            return type_of_edges();
          } else {
            return detail::type_name<typename Cells::value_type>;
          }
        },
        weights_.matrix);
  }

  /// The file's dense matrix without a copy, if it is directed and already of type `T`.
  template <weight_type T>
  [[nodiscard]] std::optional<matrix_view<const T>> as_matrix() const {
    const auto* cells = std::get_if<detail::shared_cells<T>>(&weights_.matrix);
    if (cells == nullptr || !directed) return {};
    return matrix_view<const T>(cells->values.data(), vertices(), vertices());
  }

  /// Throws `invalid_input` if `T` cannot hold some weight.
  template <weight_type T>
  [[nodiscard]] graph<T> to_graph() const {
    graph<T> g(vertices() + zones);
    g.reserve(directed ? edges : 2 * edges);
    weights_.for_each(vertices(), [&](std::size_t u, std::size_t v, auto w) {
      const std::optional<T> converted = detail::convert_weight<T>(w);
      if (!converted) {
        throw invalid_input(detail::message("the edge from ", detail::printable(names[u]), " to ",
                                            detail::printable(names[v]), " has weight ", w,
                                            ", which ", detail::type_name<T>, " cannot hold; use ",
                                            detail::type_name<decltype(w)> == detail::type_name<T>
                                                ? "f64"
                                                : detail::type_name<decltype(w)>));
      }
      g.add_edge(u, u == v ? v : arrival(v), *converted);
      if (!directed && u != v) g.add_edge(v, arrival(u), *converted);
    });
    return g;
  }

  /// The values in column `k` of `read_options::along`, one for each edge of `to_graph()`.
  [[nodiscard]] std::vector<double> along(std::size_t k) const {
    if (k >= weights_.along.size())
      throw invalid_input(detail::message("read_options::along had no column number ", k));
    std::vector<double> values;
    for (std::size_t i = 0; i < weights_.edges.size(); ++i) {
      const bool has_way_back = !directed && weights_.edges[i].from != weights_.edges[i].to;
      values.insert(values.end(), has_way_back ? 2 : 1, weights_.along[k][i]);
    }
    return values;
  }

  /// How many edges repeat the ends of another. Of such edges, the lightest counts.
  [[nodiscard]] std::size_t parallel_edges() const {
    // Bucketed by source first, so that the sorts are short and the time stays near linear.
    const std::size_t buckets = std::min(vertices(), weights_.edges.size());
    const auto ends = [this](const edge<std::int64_t>& e) {
      return directed || e.from < e.to ? std::pair(e.from, e.to) : std::pair(e.to, e.from);
    };
    std::vector<std::size_t> starts(buckets + 2);
    for (const auto& e : weights_.edges) ++starts[ends(e).first % buckets + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::uint64_t> keys(weights_.edges.size());
    for (const auto& e : weights_.edges)
      keys[starts[ends(e).first % buckets + 1]++] =
          std::uint64_t{ends(e).first} << 32U | ends(e).second;
    for (std::size_t b = 0; b < buckets; ++b)
      std::sort(keys.data() + starts[b], keys.data() + starts[b + 1]);
    return static_cast<std::size_t>(keys.end() - std::unique(keys.begin(), keys.end()));
  }

private:
  friend detail::file_weights& weights_of(dataset& data) noexcept { return data.weights_; }

  [[nodiscard]] std::string_view type_of_edges() const {
    if (!weights_.integral) return "f64";
    detail::int128 largest = 0;
    for (const auto& e : weights_.edges)
      largest = std::max(largest, detail::magnitude<detail::int128>(e.weight));
    return largest * std::max<std::size_t>(vertices(), 1) < infinity<std::int32_t> ? "i32" : "i64";
  }

  detail::file_weights weights_;
};

} // namespace apsp::io
