#pragma once

#include <apsp/core/function_ref.hpp>
#include <apsp/core/memory.hpp>
#include <apsp/graph/csr_view.hpp>
#include <apsp/graph/graph.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>

namespace apsp {
namespace detail {

/// The caller's edges in any form, borrowed. Nothing past the entry knows which it was.
template <weight_type T>
class edge_source {
public:
  using value_type = T;

  /// Writes the n weights of one row. Many threads call it at once.
  using row_reader = std::function<void(std::size_t row, T* weights)>;
  using run_visitor = function_ref<void(std::span<const edge<T>>)>;

  explicit edge_source(const graph<T>& g) noexcept
      : vertices_(g.vertices()), list_(g.edges()), extremes_(g.extremes_), sorted_(g.sorted_) {}

  explicit edge_source(const csr_view<T>& rows) : vertices_(rows.vertices()), compressed_(rows) {
    rows.check();
  }

  explicit edge_source(const matrix_view<const T>& matrix)
      : vertices_(matrix.rows()), matrix_(matrix) {
    check_vertex_count(vertices_);
    if (matrix.rows() != matrix.cols() || (matrix.data() == nullptr && vertices_ > 0))
      refuse(matrix);
  }

  /// A dense matrix that is never in memory as a whole.
  edge_source(std::size_t vertices, const row_reader& read) : vertices_(vertices), read_(&read) {
    check_vertex_count(vertices);
  }

  /// What `with_weights` borrows.
  struct own_weights {
    std::vector<T> weights;
    std::vector<edge<T>> list;
  };

  /// The same edges as stored, with a copy of other `weights`, by their numbers.
  [[nodiscard, gnu::cold]] edge_source with_weights(std::span<const T> weights,
                                                    own_weights& copy) const {
    if (weights.size() != stored())
      throw invalid_input(
          message("there are ", weights.size(), " new weights, but ", stored(), " old ones"));
    edge_source made = *this;
    copy.list.assign(list_.begin(), list_.end());
    made.list_ = copy.list;
    made.extremes_ = {};
    for (std::size_t i = 0; i < list_.size(); ++i)
      made.extremes_.take(copy.list[i].weight = weights[i]);
    if (!list_.empty()) return made;
    copy.weights.resize(compressed_.entries().first);
    copy.weights.insert(copy.weights.end(), weights.begin(), weights.end());
    made.compressed_.weights_ = copy.weights.data();
    return is_dense() ? edge_source(matrix_view<const T>(copy.weights.data(), vertices_, vertices_))
                      : made;
  }

  // These four are views of the same storage, and apply in this order.

  /// Every edge in a list or in compressed rows weighs 0, so those of infinite weight are there
  /// too.
  [[nodiscard]] edge_source opened() const noexcept {
    edge_source view = *this;
    view.opened_ = !is_dense();
    return view;
  }

  /// Each edge also runs the other way, under the same number.
  [[nodiscard]] edge_source both_ways() const noexcept {
    edge_source view = *this;
    view.both_ways_ = true;
    return view;
  }

  /// An edge into `v` leads to `heads[v]` instead, or is left out if that is `no_vertex`. There is
  /// a head for each vertex, which may add some. Self-loops stay loops.
  [[nodiscard]] edge_source redirected(std::span<const vertex> heads) const noexcept {
    edge_source view = *this;
    view.heads_ = heads;
    return view;
  }

  [[nodiscard]] edge_source reversed() const noexcept {
    edge_source view = *this;
    if (matrix().rows() > 0) view.matrix_ = matrix_.transposed();
    view.reversed_ = matrix().rows() == 0 && !reversed_;
    return view;
  }

  [[nodiscard]] std::size_t vertices() const noexcept { return std::max(vertices_, heads_.size()); }

  [[nodiscard]] bool is_dense() const noexcept { return matrix_.rows() > 0 || read_ != nullptr; }

  /// How many weights there are, and how many edges a full pass meets.
  [[nodiscard]] std::size_t stored() const noexcept {
    return is_dense() ? vertices_ * vertices_ : list_.size() + compressed_.entries().size();
  }
  [[nodiscard]] std::size_t passed() const noexcept { return stored() * (both_ways_ ? 2 : 1); }

  /// Bounds on the weights, if they are known without reading them.
  [[nodiscard]] const bit_extremes<T>* known_extremes() const noexcept {
    return list_.empty() ? nullptr : &extremes_;
  }

  /// Empty unless the edges are just those of a matrix in memory.
  [[nodiscard]] matrix_view<const T> matrix() const noexcept {
    return is_as_stored() ? matrix_ : matrix_view<const T>();
  }

  /// Those stored for `sources`; empty unless the edges are compressed rows.
  [[nodiscard]] std::span<const T> compressed_weights(index_range sources) const noexcept {
    if (compressed_.entries().size() == 0) return {};
    return {compressed_.weights_ + compressed_.starts_[sources.first],
            compressed_.weights_ + compressed_.starts_[sources.last]};
  }

  /// Whether the weights come as contiguous rows, and so can be read in vectors.
  [[nodiscard]] bool has_rows() const noexcept {
    return is_as_stored() &&
           (read_ != nullptr || (matrix_.rows() > 0 && matrix_.col_stride() == 1));
  }
  [[nodiscard]] bool has_columns() const noexcept {
    return is_as_stored() && matrix_.rows() > 0 && matrix_.is_column_major();
  }

  /// Visits the rows of `sources`, a band at a time, if it `has_rows`; or those columns if it
  /// `has_columns`.
  template <std::invocable<index_range, matrix_view<const T>> Visit>
  void for_each_band(index_range sources, const Visit& visit) const {
    if (read_ == nullptr)
      return visit(sources, (has_columns() ? matrix_.transposed() : matrix_).slice_rows(sources));
    read_rows(sources, visit);
  }

  /// Whether the edges of some sources can be visited without a pass over all.
  [[nodiscard]] bool is_sorted() const noexcept { return sorted_ && !reversed_ && !both_ways_; }

  /// Hands over the edges that leave `sources` as short lists, in which some may weigh `infinity`.
  /// Every form is decoded here, so that a pass over the edges is compiled only once.
  void for_each_run(index_range sources, run_visitor visit) const {

    if (list_.size() > longest_run || list_.empty() || !is_as_stored() ||
        sources.size() < vertices_)
      return decode(sources, visit);
    visit(list_);
  }

  /// Visits the edges that leave `sources`, self-loops and bad weights included.
  template <std::invocable<vertex, vertex, T> Visit>
  void for_each(index_range sources, const Visit& visit) const {
    for_each_run(sources, [&visit](std::span<const edge<T>> run) {
      for (const edge<T>& e : run) {
        if (e.weight != infinity<T>) visit(e.from, e.to, e.weight);
      }
    });
  }

  template <std::invocable<vertex, vertex, T> Visit>
  void for_each(const Visit& visit) const {
    for_each({0, vertices()}, visit);
  }

  /// The same, each with its number among the `stored` weights. A matrix counts row by row.
  [[gnu::noinline]] void for_each_numbered(function_ref<void(edge<T>, std::size_t)> visit) const {
    for_each_stored({0, vertices_}, [&](edge<T> stored, std::size_t number) {
      if (stored.weight != infinity<T>) view(stored, [&](edge<T> e) { visit(e, number); });
    });
  }

private:
  friend class out_edges<T>;

  static constexpr std::size_t longest_run = 1 << 18;

  [[noreturn, gnu::cold]] static void refuse(matrix_view<const T> matrix) {
    if (matrix.rows() == matrix.cols()) throw invalid_input("the matrix view is null");
    throw invalid_input(
        message("a matrix of weights must be square, not ", matrix.rows(), " x ", matrix.cols()));
  }

  [[nodiscard]] bool is_as_stored() const noexcept {
    return !opened_ && !both_ways_ && heads_.empty() && !reversed_;
  }

  [[gnu::noinline]] void
  read_rows(index_range sources,
            function_ref<void(index_range, matrix_view<const T>)> visit) const {
    const buffer<T> row(vertices_);
    for (std::size_t u = sources.first; u < sources.last; ++u) {
      (*read_)(u, row.data());
      visit({u, u + 1}, {row.data(), 1, vertices_});
    }
  }

  /// The places in the list that can hold edges from `sources`.
  [[nodiscard]] index_range listed(index_range sources) const {
    const auto place_of = [this](std::size_t u) {
      const auto before = [u](const edge<T>& e) { return e.from < u; };
      return static_cast<std::size_t>(std::partition_point(list_.begin(), list_.end(), before) -
                                      list_.begin());
    };
    return sorted_ ? index_range{place_of(sources.first), place_of(sources.last)}
                   : index_range{0, list_.size()};
  }

  [[gnu::noinline]] void decode(index_range sources, run_visitor visit) const {
    if (!list_.empty() && (sorted_ || sources.size() == vertices_) && is_as_stored()) {
      for (auto [first, last] = listed(sources); first < last; first += longest_run)
        visit(list_.subspan(first, std::min(longest_run, last - first)));
      return;
    }
    std::array<edge<T>, 256> run;
    std::size_t size = 0;
    const auto add = [&](edge<T> e) __attribute__((always_inline)) {
      run[size] = e;
      size += std::size_t{e.from - sources.first < sources.size()} &
              std::size_t{e.weight != infinity<T>};
      if (size == run.size()) visit({run.data(), std::exchange(size, 0)});
    };
    const auto add_views = [&](edge<T> e) __attribute__((noinline)) { view(e, add); };
    const index_range rows{std::min(sources.first, vertices_), std::min(sources.last, vertices_)};
    for_each_stored(
        is_sorted() ? rows : index_range{0, vertices_},
        [&, swaps = reversed_, is_plain = !opened_ && !both_ways_ && heads_.empty() ](
            edge<T> e, std::size_t /*number*/) __attribute__((always_inline)) {
          is_plain ? add(swaps ? edge<T>{e.to, e.from, e.weight} : e) : add_views(e);
        });
    visit({run.data(), size});
  }

  /// Visits the edges that a stored one stands for.
  template <std::invocable<edge<T>> Visit>
  void view(edge<T> stored, const Visit& visit) const {
    const bool is_loop = stored.from == stored.to;
    if (opened_) stored.weight = 0;
    for (int ways = both_ways_ && !is_loop ? 2 : 1; ways > 0; --ways) {
      edge<T> e = stored;
      std::swap(stored.from, stored.to);
      const vertex head = heads_.empty() ? e.to : heads_[e.to];
      if (head == no_vertex) continue;
      if (!is_loop) e.to = head;
      visit(reversed_ ? edge<T>{e.to, e.from, e.weight} : e);
    }
  }

  /// Visits at least the edges that are stored for `sources`, each with its number.
  template <std::invocable<edge<T>, std::size_t> Visit>
  void for_each_stored(index_range sources, const Visit& visit) const {
    if (is_dense()) {
      const bool by_columns = read_ == nullptr && matrix_.is_column_major();
      const matrix_view<const T> lines = by_columns ? matrix_.transposed() : matrix_;
      const index_range all{0, vertices_};
      const index_range outer = by_columns ? all : sources;
      const buffer<T> fetched = read_ != nullptr ? buffer<T>(vertices_) : buffer<T>();
      for (auto i = static_cast<vertex>(outer.first); i < outer.last; ++i) {
        if (read_ != nullptr) (*read_)(i, fetched.data());
        scan(read_ != nullptr ? fetched.data() : lines.row(i), lines.col_stride(),
             by_columns ? sources : all, [&](vertex j, T w) {
               const edge<T> e = by_columns ? edge<T>{j, i, w} : edge<T>{i, j, w};
               visit(e, e.from * vertices_ + e.to);
             });
      }
    }
    const csr_view<T> rows = compressed_; // a copy, which no store can change
    const std::size_t first = rows.entries().first;
    for (auto u = static_cast<vertex>(sources.first); rows.vertices() > 0 && u < sources.last;
         ++u) {
      for (std::size_t i = rows.starts_[u], last = rows.starts_[u + 1]; i < last; ++i)
        visit({u, static_cast<vertex>(rows.targets_[i]), rows.weights_[i]}, i - first);
    }
    for (auto [i, last] = listed(sources); i < last; ++i) visit(list_[i], i);
  }

  /// Visits `part` of a row or a column, but skips stretches without edges at the speed of memcmp.
  template <std::invocable<vertex, T> Visit>
  static void scan(const T* line, std::ptrdiff_t step, index_range part, const Visit& visit) {
    constexpr std::size_t stretch = 64;
    for (std::size_t i = part.first, last = 0; i < part.last; i = last) {
      last = std::min(part.last, i + stretch);
      if (step == 1 && line[i] == infinity<T> &&
          std::memcmp(line + i, line + i + 1, (last - i - 1) * sizeof(T)) == 0)
        continue;
      for (; i < last; ++i)
        visit(static_cast<vertex>(i), line[static_cast<std::ptrdiff_t>(i) * step]);
    }
  }

  std::size_t vertices_;
  std::span<const edge<T>> list_;
  csr_view<T> compressed_;
  matrix_view<const T> matrix_;
  const row_reader* read_ = nullptr;
  bit_extremes<T> extremes_;
  std::span<const vertex> heads_;
  bool sorted_ = true;
  bool opened_ = false;
  bool both_ways_ = false;
  bool reversed_ = false;
};

template <class G>
using weight_of = typename G::value_type;

} // namespace detail

/// A `graph`, a `csr_view`, or a `matrix_view` of square weights with `infinity` for "no edge".
template <class G>
concept graph_input = requires(const G& g) {
  detail::edge_source<detail::weight_of<G>>(g);
};

} // namespace apsp
