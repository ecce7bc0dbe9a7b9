#pragma once

// What a file's weights show of its conventions: values that may stand for "no edge", and a matrix
// with only one half.

#include <apsp/io/read_options.hpp>
#include <apsp/io/text.hpp>

namespace apsp::detail {

inline bool is_nan(double x) { return !(x <= infinity<double>); }

inline bool means_no_edge(double w, const io::read_options& options) {
  return w == infinity<double> || (options.strengths && w == 0) ||
         (options.no_edge && (w == *options.no_edge || (is_nan(w) && is_nan(*options.no_edge))));
}

/// The two heaviest weights, to notice a huge one that stands for "no edge".
class heaviest_weights {
public:
  void see(double w, std::size_t times = 1) {
    if (w > first_) {
      second_ = std::exchange(first_, w);
      count_ = 0;
    }
    if (w == first_) count_ += times;
    if (w < first_) second_ = std::max(second_, w);
  }

  void merge(const heaviest_weights& other) {
    see(other.first_, other.count_);
    see(other.second_, 0);
  }

  void warn(std::size_t edges, std::vector<std::string>& notes) const {
    if (count_ < 2 || second_ <= 0 || first_ < 99) return;
    const std::string value = exact_text(first_);
    const bool is_nines = value.find_first_not_of('9') == std::string::npos;
    const double gap = is_nines ? 2 : 20 * count_ >= edges ? 10 : 1000;
    if (first_ >= gap * second_) {
      notes.push_back(message(count_, " weights are ", value,
                              ", far above all others; if that means no edge, say --no-edge ",
                              value));
    }
  }

private:
  double first_ = 0;
  double second_ = 0;
  std::size_t count_ = 0; // of the first
};

/// Counts the cells of a dense matrix.
struct cell_census {
  std::size_t edges = 0;
  std::size_t zeros = 0;
  std::size_t minus_ones = 0;
  std::size_t other_negatives = 0;
  std::size_t marked = 0; // as missing, beyond doubt
  std::size_t above = 0;  // edges above the diagonal that do not weigh 0
  std::size_t below = 0;
  heaviest_weights heaviest;

  /// Returns whether the cell is an edge.
  bool see(std::size_t u, std::size_t v, double w, const io::read_options& options) {
    const bool is_edge = (u != v || w != 0) && !means_no_edge(w, options);
    edges += is_edge ? 1U : 0U;
    if (u == v) return is_edge;
    if (w == infinity<double>) ++marked;
    if (w <= 0) ++(w == 0 ? zeros : w == -1 ? minus_ones : other_negatives);
    if (is_edge && w != 0) ++(u < v ? above : below);
    if (is_edge) heaviest.see(w);
    return is_edge;
  }

  void merge(const cell_census& other) {
    edges += other.edges;
    zeros += other.zeros;
    minus_ones += other.minus_ones;
    other_negatives += other.other_negatives;
    marked += other.marked;
    above += other.above;
    below += other.below;
    heaviest.merge(other.heaviest);
  }

  /// Refuses what is ambiguous, and warns of what is probably not meant.
  void judge(const place& at, const io::read_options& options, bool directed,
             std::vector<std::string>& notes) const {
    const bool is_half = directed && std::min(above, below) == 0 && above + below > 2;
    const bool minus_one = minus_ones > 0 && other_negatives == 0;
    if (!options.no_edge && !options.strengths && marked == 0 && (zeros > 0 || minus_one)) {
      const std::string_view value = minus_one ? "-1" : "0";
      at.fail("ambiguous matrix: ", minus_one ? minus_ones : zeros, " cells off the diagonal are ",
              value, ", which may be a weight or may mean no edge; say which with --no-edge ",
              value,
              is_half ? " (and --undirected, if it is one triangle of a symmetric matrix)" : "",
              " or --no-edge inf");
    }
    if (zeros > 0 && !options.no_edge && !options.strengths)
      notes.emplace_back(
          "zeros are taken for weights, since other cells mark missing edges (see --no-edge)");
    if (is_half) {
      notes.push_back(message(
          "only the triangle ", above > 0 ? "above" : "below",
          " the diagonal has edges; if it is half of a symmetric matrix, say --undirected"));
    }
    heaviest.warn(edges, notes);
  }
};

/// Seconds or milliseconds since 1970, from 1989 to 2039.
inline bool could_be_timestamp(double value) {
  return (value > 6e8 && value < 2.2e9) || (value > 6e11 && value < 2.2e12);
}

} // namespace apsp::detail
