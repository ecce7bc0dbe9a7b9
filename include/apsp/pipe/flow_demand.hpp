#pragma once

#include <apsp/core/error.hpp>
#include <apsp/matrix/matrix_view.hpp>

#include <span>
#include <vector>

namespace apsp::detail {

/// The amounts to send from each of a list of sources, between the vertices of a problem.
struct flow_demand {
  std::vector<std::size_t> sources;
  /// For each: where paths to it end. What it sends there uses no edge.
  std::vector<vertex> own_arrivals;

  /// Either the demand is a product, with these two by vertex;
  std::vector<double> supplies;
  std::vector<double> needs;
  /// or each class has a matrix, with a column for each target and a row for each source. If there
  /// are `starts`, it has only one row, and each source has the columns from its own start.
  std::vector<vertex> targets;
  std::vector<matrix_view<const double>> classes;
  std::vector<std::size_t> starts;

  [[nodiscard]] bool is_product() const noexcept { return !supplies.empty(); }
  [[nodiscard]] std::size_t class_count() const noexcept {
    return is_product() ? 1 : classes.size();
  }

  /// Unless it `is_product`: visits the positive amounts of a class from the source at this
  /// `place`.
  template <std::invocable<vertex, double> Visit>
  void for_each(std::size_t place, std::size_t k, const Visit& visit) const {
    const matrix_view<const double> amounts = classes[k];
    const bool is_list = !starts.empty();
    const vertex own = own_arrivals[place];
    for (auto [j, last] = is_list ? index_range{starts[place], starts[place + 1]}
                                  : index_range{0, targets.size()};
         j < last; ++j) {
      const double amount = amounts(is_list ? 0 : place, j);
      if (amount > 0 && targets[j] != own) visit(targets[j], amount);
    }
  }
};

/// Throws unless all can be sent. If they are `of_pairs`, they are one row.
[[gnu::noinline]] inline void check_amounts(matrix_view<const double> amounts,
                                            const std::string& of_class, bool of_pairs) {
  constexpr double largest = 1e290; // so that no sum overflows
  for (std::size_t i = 0; i < amounts.rows(); ++i) {
    for (std::size_t j = 0; j < amounts.cols(); ++j) {
      if (amounts(i, j) >= 0 && amounts(i, j) <= largest) continue;
      throw invalid_input(
          message("the demand ", of_class,
                  of_pairs ? message("of pair ", j) : message("in row ", i, ", column ", j),
                  " (counting from 0) is ", amounts(i, j), ", but it must be from 0 to ", largest));
    }
  }
}

} // namespace apsp::detail
