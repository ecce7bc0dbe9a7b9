#pragma once

// What all readers do alike with the weights and sizes that they find.

#include <apsp/io/strengths.hpp>
#include <apsp/io/weight_census.hpp>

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

class edge_collector {
public:
  edge_collector(io::format kind, const io::read_options& options) : options_(options) {
    require_infinity<double>();
    data.format = kind;
    weights_of(data).along.resize(options.along.size());
  }

  io::dataset data;
  cell_census census;
  /// That an edge goes both ways may be said of its street, with the way back in a row of its own.
  bool may_list_both_ways = false;

  [[nodiscard]] std::vector<edge<std::int64_t>>& edges() noexcept { return weights_of(data).edges; }
  [[nodiscard]] bool wants_weights() const noexcept { return wants_weights_; }

  [[nodiscard]] bool is_no_edge(number w) const { return means_no_edge(w.real, options_); }

  /// For a format whose weights can only come from one place, if it has any.
  void weigh_by(const place& at, std::string_view column) {
    if (!options_.weight.empty() && wants_weights_ && lower_case(options_.weight) != column) {
      at.fail("this ", to_string(data.format), " file has no column ", quote(options_.weight),
              " to choose with --weight");
    }
    for (const std::string& wanted : options_.along) {
      if (lower_case(wanted) == column && data.format != io::format::npy) continue;
      at.fail("this ", to_string(data.format), " file has no column ", quote(wanted),
              " for --along",
              column.empty() || data.format == io::format::npy ? "" : ", only " + quote(column));
    }
    data.weight_column = column;
  }

  /// For a format with several columns: `value(k)` is that of `read_options::along[k]` for the next
  /// edges, if it is a number. Otherwise the values are the weights as the file has them.
  template <std::invocable<std::size_t> Value>
  void see_values(const Value& value) {
    values_.resize(options_.along.size());
    for (std::size_t k = 0; k < values_.size(); ++k) values_[k] = value(k);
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
    if (!options_.along.empty()) keep_values(at, w);
    if (!wants_weights_) w = number::of(1);
    if (options_.strengths && wants_weights_) w = {length_of(at, w.real)};
    if (!w.integer) make_real();
    edges().push_back(
        {u, v,
         weights_of(data).integral ? w.integer.value_or(0) : std::bit_cast<std::int64_t>(w.real)});
  }

  /// For a file that says of each edge whether it goes both ways.
  void add(const place& at, vertex u, vertex v, number w, bool both_ways) {
    add(at, u, v, w);
    both_ways_.resize(edges().size(), both_ways);
  }

  /// The way back along the edge before, which the file counts with it.
  void add_return(const place& at, vertex u, vertex v, number w) {
    const std::size_t before = edges().size();
    add(at, u, v, w);
    returns_ += edges().size() - before;
  }

  /// Drops the edges, to read them again.
  void restart() {
    edges().clear();
    for (std::vector<double>& values : weights_of(data).along) values.clear();
    both_ways_.clear();
    left_out_ = returns_ = 0;
  }

  /// Of an edge in `edges()`.
  [[nodiscard]] double weight(const edge<std::int64_t>& e) {
    return weights_of(data).integral ? static_cast<double>(e.weight)
                                     : std::bit_cast<double>(e.weight);
  }

  /// One cell of a dense matrix. The largest 32- and 64-bit integers stand for infinity.
  void add_cell(const place& at, vertex u, vertex v, number w) {
    if (!options_.keep_largest &&
        (w.integer == infinity<std::int32_t> || w.integer == infinity<std::int64_t>))
      w = {infinity<double>};
    if (census.see(u, v, w.real, options_)) add(at, u, v, w);
  }

  void renumber(const std::vector<vertex>& position) {
    for (edge<std::int64_t>& e : edges()) e = {position[e.from], position[e.to], e.weight};
  }

  io::dataset finish(const io::source& file, io::vertex_names names) {
    data.names = std::move(names);
    data.edges = std::max(edges().size() - returns_, census.edges); // a .npy has no list
    data.directed = data.directed && !options_.undirected;
    if (may_list_both_ways) notice_ways_back();
    if (!both_ways_.empty()) settle_directions();
    census.judge({&file}, options_, data.directed, data.notes);
    if (census.edges == 0 && !options_.strengths) warn_of_huge_weight();
    if (options_.strengths && wants_weights_) {
      invert_matrix({&file}, weights_of(data), data.vertices());
      data.notes.emplace_back("weights are strengths: an edge's length is 1 / its weight");
    }
    if (left_out_ > 0)
      data.notes.push_back(message("edges that are listed but marked as missing: ", left_out_));
    if (!encoding_note(file).empty()) data.notes.emplace_back(encoding_note(file));
    if (!wants_weights_) data.weight_column.clear();
    return std::move(data);
  }

  /// For edges between the numbers of `labels`. If they are `distinct`, "1" and "1.0" stay apart.
  io::dataset finish(const io::source& file, const label_index& labels, bool distinct) {
    std::vector<vertex> position;
    io::vertex_names names = labels.finish(position, options_.text_labels);
    if (distinct && names.size() < labels.size()) names = labels.finish(position, true);
    renumber(position);
    return finish(file, std::move(names));
  }

private:
  [[gnu::noinline]] void keep_values(const place& at, number w) {
    for (std::size_t k = 0; k < options_.along.size(); ++k) {
      const std::optional<number> value = values_.empty() ? w : values_[k];
      if (!value || !(value->real >= 0 && fits<double>(value->real))) {
        at.fail("--along needs a finite number that is not negative, but this edge's ",
                quote(options_.along[k]), " is ", value ? message(value->real) : "no number");
      }
      weights_of(data).along[k].push_back(value->real);
    }
  }

  /// If most two-way edges have their way back listed, as OSMnx has them, those need no other.
  void notice_ways_back() {
    std::vector<std::pair<vertex, vertex>> ends;
    for (std::size_t i = 0; i < both_ways_.size(); ++i) {
      if (both_ways_[i] && edges()[i].from != edges()[i].to)
        ends.emplace_back(edges()[i].from, edges()[i].to);
    }
    std::sort(ends.begin(), ends.end());
    std::vector<bool> lacking = both_ways_;
    std::size_t listed = 0;
    for (std::size_t i = 0; i < lacking.size(); ++i) {
      if (!lacking[i] ||
          !std::binary_search(ends.begin(), ends.end(), std::pair(edges()[i].to, edges()[i].from)))
        continue;
      lacking[i] = false;
      ++listed;
    }
    if (2 * listed <= ends.size()) return;
    both_ways_ = std::move(lacking);
    data.notes.push_back(message(listed, " two-way edges have their way back in a row of its own"));
  }

  /// In a mixed graph, an edge that goes both ways becomes two.
  void settle_directions() {
    const auto count =
        static_cast<std::size_t>(std::count(both_ways_.begin(), both_ways_.end(), true));
    data.directed = data.directed && count < both_ways_.size();
    if (!data.directed || count == 0) return;
    data.notes.push_back(
        message(count, " of the edges ", count == 1 ? "goes" : "go", " both ways"));
    for (std::size_t i = 0; i < both_ways_.size(); ++i) {
      const edge<std::int64_t> e = edges()[i];
      if (!both_ways_[i] || e.from == e.to) continue;
      edges().push_back({e.to, e.from, e.weight});
      for (std::vector<double>& values : weights_of(data).along) values.push_back(values[i]);
    }
  }

  void warn_of_huge_weight() {
    heaviest_weights heaviest;
    for (const edge<std::int64_t>& e : edges()) heaviest.see(e.from == e.to ? 0 : weight(e));
    heaviest.warn(edges().size(), data.notes);
  }

  const io::read_options& options_;
  bool wants_weights_ = lower_case(options_.weight) != "none";
  std::size_t left_out_ = 0;
  std::size_t returns_ = 0;
  std::vector<bool> both_ways_; // for each edge, or empty
  std::vector<std::optional<number>> values_;
};

} // namespace apsp::detail
