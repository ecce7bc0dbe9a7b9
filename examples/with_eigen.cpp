// Eigen's matrices go in and come out without a copy, in either storage order.

#include <apsp/apsp.hpp>

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <iostream>

template <class Matrix>
auto view_of(Matrix& m) {
  return apsp::matrix_view(m.data(), static_cast<std::size_t>(m.rows()),
                           static_cast<std::size_t>(m.cols()), m.rowStride(), m.colStride());
}

int main() {
  const double x = apsp::infinity<double>;
  const Eigen::MatrixXd weights{{0, 4, x}, {x, 0, 5}, {1, x, 0}};
  Eigen::MatrixXd distances(3, 3);
  apsp::solve_into(view_of(distances), view_of(weights));
  std::cout << distances << '\n';

  Eigen::SparseMatrix<double, Eigen::RowMajor> sparse(3, 3);
  sparse.insert(0, 1) = 4;
  sparse.insert(1, 2) = 5;
  sparse.insert(2, 0) = 1;
  sparse.makeCompressed();
  const auto r = apsp::solve(
      apsp::csr_view(3, sparse.outerIndexPtr(), sparse.innerIndexPtr(), sparse.valuePtr()));
  const Eigen::Map<const Eigen::Matrix<double, 3, 3, Eigen::RowMajor>> mapped(r.distances().data());

  return distances(0, 2) == 9 && distances(2, 0) == 1 && mapped == distances ? 0 : 1;
}
