#pragma once

// Plain Floyd-Warshall beside the papers' algorithms and `auto`, on one graph at a time.

#include "plain_loop.hpp"

#include <iostream>

namespace bench {

/// `g` has `n` vertices. What would take minutes is left out, and what takes seconds runs once.
template <class T>
void add_method_row(const settings& given, const std::string& name, const lazy<instance<T>>& g,
                    std::size_t n) {
  constexpr std::size_t most_for_loops = 5000, most_for_blocked = 16'000, most_to_repeat = 3500;
  if (!given.full && n > most_for_loops)
    std::cerr << name << ": skipping the slowest methods; --full runs them\n";
  const std::string row = "methods/" + name + "/";
  const auto add_cubic = [&](const char* column, std::size_t most, const auto& method) {
    if (given.full || n <= most) {
      add(
          row + column, [=] { return g->time([&] { return apsp::solve(g->input(), method); }); },
          n > most_to_repeat);
    }
  };
  add(row + "auto", [=] { return g->time([&] { return apsp::solve(g->input()); }); });
  if (given.full || n <= most_for_loops)
    add(
        row + "plain loop", [=] { return plain_floyd_warshall(*g); }, n > most_to_repeat);
  add_cubic("equal blocks", most_for_blocked, apsp::blocked{});
  add_cubic("unequal blocks", most_for_blocked, apsp::blocked{unequal_blocks(n)});
  add_cubic("heterogeneous", most_for_loops, apsp::heterogeneous{unequal_blocks(n)});
  add_cubic("clustered", most_for_loops, apsp::clustered_heterogeneous{});
}

/// On a complete graph, and on one like the 2025 paper's first.
inline void add_methods(const settings& given) {
  if (!given.generated) return;
  const apsp::generate::cluster_counts counts =
      given.full ? table_1[0] : apsp::generate::cluster_counts{2400, 10, 144'000, 284, 310};
  add_method_row(given, "dense", complete_graph<int>(counts.vertices, wide_weights),
                 counts.vertices);
  add_method_row(given, "clustered", clustered_graph(counts), counts.vertices);
}

} // namespace bench
