// Rows as NetworkX's dicts. Those show the order in which its search settles vertices, which of
// tied paths it finds, and how it rounds; so this is that search, step for step. Making the dicts
// costs about as much, so a faster method would gain little.

#include "arrays.hpp"
#include "parts.hpp"

#include <queue>

namespace apsp::python {
namespace {

using real_array = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

class dict_rows {
public:
  /// Compressed rows. Vertices are taken by their `keys`, which are the weights, or if any is
  /// negative the reduced ones.
  dict_rows(nb::list labels, index_array starts, index_array targets, real_array weights,
            real_array keys, bool are_whole)
      : labels_(std::move(labels)), starts_(std::move(starts)), targets_(std::move(targets)),
        weights_(std::move(weights)), keys_(std::move(keys)), are_whole_(are_whole),
        are_equal_(std::equal(keys_.data() + (keys_.size() > 0 ? 1 : 0),
                              keys_.data() + keys_.size(), keys_.data())),
        states_(labels_.size()) {}

  void search(std::size_t source, double cutoff) {
    for (const std::size_t v : settled_) states_[v] = {};
    settled_.clear();
    states_.at(source) = {0, 0, source};
    if (are_equal_) { // the heap would be a queue
      settled_.push_back(source);
      for (std::size_t next = 0; next < settled_.size() && settled_.size() < states_.size(); ++next)
        scan(settled_[next], cutoff, [&](std::size_t v) { settled_.push_back(v); });
      return;
    }
    using entry = std::tuple<double, std::size_t, std::size_t>; // the key, the age, the vertex
    std::priority_queue<entry, std::vector<entry>, std::greater<>> heap;
    std::size_t age = 0;
    for (heap.emplace(0, age, source); !heap.empty();) {
      const auto [key, unused, u] = heap.top();
      heap.pop();
      if (key > states_[u].key) continue;
      settled_.push_back(u);
      scan(u, cutoff, [&](std::size_t v) { heap.emplace(states_[v].key, ++age, v); });
    }
  }

  // These two are of the last search.

  [[nodiscard]] nb::dict lengths() const {
    nb::dict found;
    for (const std::size_t v : settled_) {
      const double length = states_[v].length;
      found[label(v)] = are_whole_ || v == settled_[0]
                            ? nb::object(nb::int_(static_cast<std::int64_t>(length)))
                            : nb::object(nb::float_(length));
    }
    return found;
  }

  [[nodiscard]] nb::dict paths() {
    nb::dict found;
    nb::list last;
    last.append(nb::none());
    for (const std::size_t v : settled_) {
      last[0] = label(v);
      const nb::object path =
          v == settled_[0] ? nb::list() + last : states_[states_[v].before].path + last;
      found[label(v)] = path;
      states_[v].path = path;
    }
    return found;
  }

private:
  struct state {
    double key = infinity<double>;
    double length = 0;
    std::size_t before = 0;
    nb::handle path = {}; // while its dict is being made
  };

  [[nodiscard]] nb::object label(std::size_t v) const { return labels_[v]; }

  template <std::invocable<std::size_t> Improved>
  void scan(std::size_t u, double cutoff, const Improved& improved) {
    for (std::int64_t e = starts_(u); e < starts_(u + 1); ++e) {
      const auto v = static_cast<std::size_t>(targets_(e));
      const double key = states_[u].key + keys_(e);
      if (key > cutoff || key >= states_[v].key) continue;
      states_[v] = {key, states_[u].length + weights_(e), u};
      improved(v);
    }
  }

  nb::list labels_;
  index_array starts_, targets_;
  real_array weights_, keys_;
  bool are_whole_;
  bool are_equal_;
  std::vector<state> states_;
  std::vector<std::size_t> settled_;
};

} // namespace

void bind_networkx(nb::module_& native) {
  nb::class_<dict_rows>(native, "DictRows")
      .def(nb::init<nb::list, index_array, index_array, real_array, real_array, bool>())
      .def("search", &dict_rows::search)
      .def("lengths", &dict_rows::lengths)
      .def("paths", &dict_rows::paths);
}

} // namespace apsp::python
