// Compressed rows, as SciPy, METIS and most sparse libraries keep them, are read in place.

#include <apsp/apsp.hpp>

#include <iostream>

int main() {
  const std::vector<std::int64_t> starts = {0, 2, 3, 3};
  const std::vector<std::int32_t> targets = {1, 2, 2};
  const std::vector<double> weights = {0.5, 4, 1.5};

  const auto r = apsp::solve(apsp::csr_view(3, starts.data(), targets.data(), weights.data()));
  const apsp::matrix_view<const double> d = r.distances();
  std::cout << "from 0 to 2: " << d(0, 2) << '\n';
  return d(0, 2) == 2 && d(2, 0) == apsp::infinity<double> ? 0 : 1;
}
