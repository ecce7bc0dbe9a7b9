#pragma once

#include "graphs.hpp"
#include "oracle.hpp"

#include <apsp/apsp.hpp>

namespace test {

struct method_choice {
  std::string name = "auto";
  apsp::partition blocks = {};
  apsp::clustering clusters = {};
  std::size_t kappa = 2;

  [[nodiscard]] apsp::named_method method() const {
    return apsp::named_method(name, {blocks, clusters, kappa});
  }
};

template <apsp::graph_input G>
auto solve(const G& g, const method_choice& choice = {},
           const apsp::options& settings = {.paths = true}) {
  return apsp::solve(g, choice.method(), settings);
}

/// Runs `check` with a choice of each method.
template <class Check>
void for_each_method(const Check& check, const apsp::partition& blocks = {}) {
  for (const std::string_view name : apsp::named_method::names()) {
    INFO("method " << name);
    check(method_choice{std::string(name), blocks});
  }
}

} // namespace test
