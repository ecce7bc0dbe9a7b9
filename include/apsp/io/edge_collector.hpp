#pragma once

// What all readers do alike with the weights and sizes that they find.

#include <apsp/io/dataset.hpp>

#include <bit>

namespace apsp::detail {

/// The most vertices that a header may declare beyond those its edges could touch.
inline constexpr std::size_t most_isolated_vertices = std::size_t{1} << 20;

inline void check_declared_size(const place& at, std::size_t vertices, std::size_t edges) {
  if (vertices > max_vertices)
    at.fail("the file declares ", vertices, " vertices, but the limit is ", max_vertices);
  if (vertices > most_isolated_vertices && (vertices - most_isolated_vertices) / 2 > edges) {
    at.fail("the file declares ", vertices, " vertices for only ", edges, " edges, but at most ",
            most_isolated_vertices, " may be on no edge");
  }
}

inline void check_declared_count(const place& at, std::string_view what, std::size_t declared,
                                 std::size_t found) {
  if (found < declared)
    at.fail("the file is cut short: it declares ", declared, " ", what, " but has ", found);
  if (found > declared)
    at.fail("the file has more than the ", declared, " ", what, " that it declares");
}

inline bool means_no_edge(double w, const io::read_options& options) {
  const auto is_nan = [](double x) { return !(x <= infinity<double>); };
  return w == infinity<double> ||
         (options.no_edge && (w == *options.no_edge || (is_nan(w) && is_nan(*options.no_edge))));
}

/// Counts the cells of a dense matrix, and notices if it may be using 0 or -1 for "no edge".
struct cell_census {
  std::size_t edges = 0;
  std::size_t zeros = 0;
  std::size_t minus_ones = 0;
  std::size_t other_negatives = 0;
  std::size_t marked = 0; // as missing, beyond doubt

  /// Returns whether the cell is an edge.
  bool see(bool on_diagonal, double w, const io::read_options& options) {
    if (!on_diagonal && w == infinity<double>) ++marked;
    if (!on_diagonal && w <= 0) ++(w == 0 ? zeros : w == -1 ? minus_ones : other_negatives);
    const bool is_edge = (!on_diagonal || w != 0) && !means_no_edge(w, options);
    edges += is_edge ? 1U : 0U;
    return is_edge;
  }

  void merge(const cell_census& other) {
    edges += other.edges;
    zeros += other.zeros;
    minus_ones += other.minus_ones;
    other_negatives += other.other_negatives;
    marked += other.marked;
  }

  void check(const place& at, const io::read_options& options) const {
    const bool minus_one = minus_ones > 0 && other_negatives == 0;
    if (options.no_edge || marked > 0 || (zeros == 0 && !minus_one)) return;
    const std::string_view value = minus_one ? "-1" : "0";
    at.fail("ambiguous matrix: ", minus_one ? minus_ones : zeros, " cells off the diagonal are ",
            value, ", which may be a weight or may mean no edge; say which with --no-edge ", value,
            " or --no-edge inf");
  }
};

class edge_collector {
public:
  edge_collector(io::format kind, const io::read_options& options) : options_(options) {
    require_infinity<double>();
    data.format = kind;
  }

  io::dataset data;
  cell_census census;

  [[nodiscard]] std::vector<edge<std::int64_t>>& edges() noexcept { return weights_of(data).edges; }
  [[nodiscard]] bool wants_weights() const noexcept { return wants_weights_; }

  /// For a format whose weights can only come from one place, if it has any.
  void weigh_by(const place& at, std::string_view column) {
    if (!options_.weight.empty() && wants_weights_ && lower_case(options_.weight) != column) {
      at.fail("this ", to_string(data.format), " file has no column ", quote(options_.weight),
              " to choose with --weight");
    }
    data.weight_column = column;
  }

  /// From now on weights are reals, however they are spelled.
  void make_real() {
    if (!std::exchange(weights_of(data).integral, false)) return;
    for (edge<std::int64_t>& e : edges())
      e.weight = std::bit_cast<std::int64_t>(static_cast<double>(e.weight));
  }

  [[gnu::always_inline]] void add(const place& at, vertex u, vertex v, number w = number::of(1)) {
    if (means_no_edge(w.real, options_)) {
      ++left_out_;
      return;
    }
    if (!w.integer && !fits<double>(w.real)) {
      at.fail("the weight of this edge is ",
              w.real < 0 ? "-inf" : "NaN; if that means no edge, say --no-edge nan");
    }
    if (!wants_weights_) w = number::of(1);
    if (!w.integer) make_real();
    edges().push_back(
        {u, v,
         weights_of(data).integral ? w.integer.value_or(0) : std::bit_cast<std::int64_t>(w.real)});
  }

  /// One cell of a dense matrix. The largest 32- and 64-bit integers stand for infinity.
  void add_cell(const place& at, vertex u, vertex v, number w) {
    if (w.integer == infinity<std::int32_t> || w.integer == infinity<std::int64_t>)
      w = {infinity<double>};
    if (census.see(u == v, w.real, options_)) add(at, u, v, w);
  }

  void renumber(const std::vector<vertex>& position) {
    for (edge<std::int64_t>& e : edges()) e = {position[e.from], position[e.to], e.weight};
  }

  io::dataset finish(const io::source& file, io::vertex_names names) {
    census.check({&file}, options_);
    if (census.zeros > 0 && !options_.no_edge)
      data.notes.emplace_back(
          "zeros are taken for weights, since other cells mark missing edges (see --no-edge)");
    if (left_out_ > 0)
      data.notes.push_back(message("edges that are listed but marked as missing: ", left_out_));
    data.names = std::move(names);
    data.directed = data.directed && !options_.undirected;
    data.edges = std::max(edges().size(), census.edges); // a .npy has no list
    if (!wants_weights_) data.weight_column.clear();
    return std::move(data);
  }

private:
  const io::read_options& options_;
  bool wants_weights_ = lower_case(options_.weight) != "none";
  std::size_t left_out_ = 0;
};

} // namespace apsp::detail
