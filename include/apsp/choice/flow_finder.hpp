#pragma once

// Flows along all shortest paths. Each pair's amount is shared equally among its paths and added up
// on each edge: from the solver's panels where those will do, and else from a search for each
// source.

#include <apsp/choice/solver.hpp>
#include <apsp/pipe/flow_sender.hpp>
#include <apsp/sparse/hanging_trees.hpp>

namespace apsp::detail {

/// For one call.
template <weight_type T>
class flow_finder {
public:
  explicit flow_finder(solver<T>& owner)
      : solver_(owner), input_(owner.input), threads_(owner.threads), call_(owner.start({})) {}

  [[gnu::cold]] apsp::betweenness betweenness(const betweenness_options& wanted) {
    const std::size_t n = input_.given_vertices();
    const std::vector<std::size_t> all = list_of({0, n});
    demand_.supplies.resize(input_.vertices());
    demand_.needs.resize(input_.vertices());
    for (const std::size_t v : wanted.sources ? *wanted.sources : all)
      check_vertex(v, n), demand_.supplies[v] = 1;
    for (const vertex v : arrivals(wanted.targets ? *wanted.targets : all)) demand_.needs[v] = 1;
    plan(static_cast<std::size_t>(std::ranges::count(demand_.supplies, 1)));

    std::optional<hanging_trees<T>> trees;
    if (n > 0 && input_.zones().empty() && input_.cycles() == nullptr)
      is_folded_ = trees.emplace(edges_, input_.ties(), demand_).is_folded;
    for (std::size_t v = 0; v < n; ++v) {
      if (demand_.supplies[v] > 0 && is_folded_[v] == 0) demand_.sources.push_back(v);
    }
    const flow_sender sent = send();

    apsp::betweenness found{std::vector<double>(n), {}};
    if (n == 0) return found;
    std::vector<double> flows = by_edge(sent.totals, 0);
    for (std::size_t i = 0; i < edges_.size(); ++i)
      found.vertices[edges_[i].from] += sent.totals[0].edges[2 * i];
    if (trees) trees->unfold(flows, found.vertices, sent.needs_reached, sent.supplies_arrived);
    found.edges = by_number(flows);
    const double ways = input_.settings().undirected ? 2 : 1, others = real(n) - 1;
    for (double& value : found.vertices)
      value /= wanted.normalized ? std::max(others * (others - 1), 1.0) : ways;
    for (double& value : found.edges)
      value /= wanted.normalized ? std::max(others * (others + 1), 1.0) : ways;
    return found;
  }

  [[gnu::cold]] std::vector<link_loads> loads(std::span<const matrix_view<const double>> classes,
                                              const std::vector<std::size_t>& sources,
                                              const std::vector<std::size_t>& targets) {
    for (std::size_t k = 0; k < classes.size(); ++k) {
      const matrix_view<const double> own = classes[k];
      if (own.rows() != sources.size() || own.cols() != targets.size()) {
        throw invalid_input(message("the demand is ", own.rows(), " x ", own.cols(),
                                    ", but there are ", sources.size(), " sources and ",
                                    targets.size(), " targets"));
      }
      check_amounts(own, class_text(k, classes.size()), false);
    }
    demand_.sources = sources;
    demand_.targets = arrivals(targets);
    demand_.classes.assign(classes.begin(), classes.end());
    return load();
  }

  [[gnu::cold]] std::vector<link_loads> pair_loads(std::span<const std::span<const double>> classes,
                                                   const std::vector<std::size_t>& sources,
                                                   const std::vector<std::size_t>& targets) {
    const std::size_t count = sources.size();
    check_pair_count(count, targets.size());
    for (std::size_t k = 0; k < classes.size(); ++k) {
      if (classes[k].size() != count)
        throw invalid_input(
            message("there are ", classes[k].size(), " amounts of demand, but ", count, " pairs"));
      check_amounts({classes[k].data(), 1, count}, class_text(k, classes.size()), true);
    }
    for (const std::size_t v : sources) check_vertex(v, input_.given_vertices());
    const std::vector<vertex> ends = arrivals(targets);
    std::vector<double> amounts(classes.size() * count);
    for (const auto& [source, place] : in_order(callers_order, sources)) {
      const std::size_t column = demand_.targets.size();
      if (column == 0 || demand_.sources.back() != source) {
        demand_.sources.push_back(source);
        demand_.starts.push_back(column);
      }
      demand_.targets.push_back(ends[place]);
      for (std::size_t k = 0; k < classes.size(); ++k)
        amounts[k * count + column] = classes[k][place];
    }
    demand_.starts.push_back(count);
    for (std::size_t k = 0; k < classes.size(); ++k)
      demand_.classes.emplace_back(amounts.data() + k * count, 1, count);
    return load();
  }

private:
  struct alignas(cache_line) worker {
    flow_sender sender;
    typename flow_network<T>::workspace space;
    scratch_matrix<T> panel = {};
  };

  static std::string class_text(std::size_t k, std::size_t count) {
    return count > 1 ? message("of class ", k, " ") : "";
  }

  [[nodiscard]] std::vector<vertex> arrivals(const std::vector<std::size_t>& vertices) const {
    std::vector<vertex> found(vertices.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
      check_vertex(vertices[i], input_.given_vertices());
      found[i] = input_.arrival(vertices[i]);
    }
    return found;
  }

  void plan(std::size_t sources) {
    workload work = solver_.workload_of(sources, input_.vertices());
    work.searches *= cost_model::searches_per_flow;
    by_search_ = input_.ties_need_search() || solver_.plan(work);
    if (by_search_) solver_.method = johnson::name;
    const tie_rule<T> ties = input_.ties();
    input_.edges().for_each_numbered([&](edge<T> e, std::size_t number) {
      const T w = input_.reduced(e.from, e.to, e.weight);
      const prepared<T>* const ready =
          by_search_ || input_.may_saturate() ? nullptr : solver_.ready();
      if (e.from == e.to ||
          (ready && ready->beats(order().position(e.from), order().position(e.to), w, ties)))
        return;
      edges_.push_back({e.from, e.to, {w, e.weight, number}});
    });
    is_folded_.resize(input_.vertices());
  }

  [[nodiscard]] const numbering& order() const noexcept {
    return by_search_ ? callers_order : solver_.ready()->order();
  }

  std::vector<link_loads> load() {
    plan(demand_.sources.size());
    std::vector<link_loads> totals = send().totals;
    for (std::size_t k = 0; k < totals.size(); ++k) totals[k].edges = by_number(by_edge(totals, k));
    return totals;
  }

  /// Returns the sums over all threads.
  [[gnu::noinline]] flow_sender send() {
    demand_.own_arrivals = arrivals(demand_.sources);
    const flow_network<T> network(input_, order(), edges_, is_folded_);
    const std::vector<std::size_t> none;
    const query<T> no_targets(input_, &none);
    const std::vector<placed_source> queue = in_order(order(), demand_.sources);
    const std::size_t step =
        by_search_
            ? 1
            : std::clamp<std::size_t>(ceil_div(queue.size(), threads_.size()), 1, panel_lanes<T>);
    std::vector<std::optional<worker>> workers(threads_.size());
    const auto worker_of = [&](std::size_t thread) -> worker& {
      std::optional<worker>& own = workers[thread];
      return own ? *own
                 : own.emplace(
                       worker{{demand_, edges_.size(), input_.isa()}, {tree_search<T>(input_)}});
    };
    const double share = threads_.remaining();
    threads_.for_each(ceil_div(queue.size(), step), [&](std::size_t job, std::size_t thread) {
      const index_range part = nth_piece(job, step, queue.size());
      send_batch(network, no_targets, std::span(queue).subspan(part.first, part.size()),
                 worker_of(thread));
      threads_.advance(share * real(part.size()) / real(queue.size()));
    });
    flow_sender sum = std::move(worker_of(0).sender);
    for (const std::optional<worker>& own : std::span(workers).subspan(1)) {
      if (own) sum.add(own->sender);
    }
    threads_.finish();
    return sum;
  }

  void send_batch(const flow_network<T>& network, const query<T>& no_targets,
                  std::span<const placed_source> batch, worker& own) const {
    std::array<vertex, panel_lanes<T>> positions{}, places{};
    bool is_sound = !by_search_;
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      std::tie(positions[lane], places[lane]) = batch[lane];
      own.space.tree.marks.assign(input_.cycles(), network.vertices().subspan(positions[lane], 1));
      is_sound = is_sound && !own.space.tree.marks.any();
    }
    if (is_sound) {
      if (own.panel.view().rows() == 0) own.panel = {input_.vertices(), panel_lanes<T>};
      solver_.ready()->fill(input_.isa(), {positions.data(), batch.size()}, own.panel.view());
      clear_lanes(own.panel.view(), batch.size(), infinity<T>);
      is_sound = !may_have_saturated(own.panel.view());
    }
    if (is_sound) network.find_tight(own.panel.view(), own.space.tight);
    for (std::size_t first = 0; first < batch.size(); first += flow_lanes) {
      const std::span<const vertex> sources(&positions[first],
                                            std::min(flow_lanes, batch.size() - first));
      if (is_sound && network.from_panel(first, sources, own.space)) {
        own.sender.send(own.space.paths, {network.vertices(), network.rows()},
                        {&places[first], sources.size()});
        threads_.advance(0);
        continue;
      }
      for (std::size_t lane = first; lane < first + sources.size(); ++lane) {
        network.from_search(network.vertices()[positions[lane]], no_targets, own.space);
        own.sender.send(own.space.paths, {own.space.tree.settled(), own.space.rows.data()},
                        {&places[lane], 1});
      }
    }
  }

  [[nodiscard]] bool may_have_saturated(matrix_view<const T> panel) const {
    if (!input_.may_saturate()) return false;
    const T farthest = std::bit_cast<T>(
        extremes_of(input_.isa(), panel.data(), panel.rows() * panel.cols()).most_finite);
    return extended<shortest_path>(farthest, input_.heaviest_reduced()) == infinity<T>;
  }

  [[nodiscard]] std::vector<double> by_edge(const std::vector<link_loads>& totals,
                                            std::size_t k) const {
    std::vector<double> flows(edges_.size());
    for (std::size_t i = 0; i < flows.size(); ++i)
      flows[i] = totals[k].edges[2 * i] + totals[k].edges[2 * i + 1];
    return flows;
  }

  [[nodiscard]] std::vector<double> by_number(const std::vector<double>& flows) const {
    std::vector<double> sums(input_.edges().stored());
    for (std::size_t i = 0; i < flows.size(); ++i) sums[edges_[i].weight.number] += flows[i];
    return sums;
  }

  solver<T>& solver_;
  const problem<T>& input_;
  team& threads_;
  std::unique_ptr<bool, void (*)(bool*)> call_;
  flow_demand demand_;
  bool by_search_ = false;
  std::vector<numbered_edge<T>> edges_;
  std::vector<std::uint8_t> is_folded_;
};

} // namespace apsp::detail
