#pragma once

// NumPy's arrays as the library's views, and back. The Python side has seen to it that they are
// aligned, and in this machine's byte order.

#include <apsp/apsp.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>

namespace apsp::python {

namespace nb = nanobind;

using array = nb::ndarray<nb::device::cpu>;
using const_array = nb::ndarray<nb::ro, nb::device::cpu>;
using index_array = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using value_array = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// Calls `action` with a value of the array's weight type.
template <class Action>
auto with_type_of(const const_array& weights, const Action& action) {
  if (weights.dtype() == nb::dtype<std::int16_t>()) return action(std::int16_t{});
  if (weights.dtype() == nb::dtype<std::int32_t>()) return action(std::int32_t{});
  if (weights.dtype() == nb::dtype<std::int64_t>()) return action(std::int64_t{});
  if (weights.dtype() == nb::dtype<float>()) return action(float{});
  return action(double{});
}

/// A matrix, or else number `index` of a stack of them.
template <class T, class Array>
matrix_view<T> view_of(const Array& cells, std::size_t index = 0) {
  const std::size_t axes = cells.ndim();
  if (cells.dtype() != nb::dtype<std::remove_const_t<T>>() || axes < 2 || axes > 3)
    throw invalid_input("an array has the wrong type or shape");
  T* const first = static_cast<T*>(cells.data()) +
                   (axes == 3 ? static_cast<std::ptrdiff_t>(index) * cells.stride(0) : 0);
  return {first, cells.shape(axes - 2), cells.shape(axes - 1), cells.stride(axes - 2),
          cells.stride(axes - 1)};
}

/// A contiguous array of one dimension.
template <class T>
std::span<const T> span_of(const const_array& cells) {
  if (cells.dtype() != nb::dtype<T>() || cells.ndim() != 1 ||
      (cells.size() > 1 && cells.stride(0) != 1))
    throw invalid_input("an array has the wrong type or shape");
  return {static_cast<const T*>(cells.data()), cells.size()};
}

/// Calls `action` with a span of the array's indices.
template <class Action>
auto with_indices(const const_array& indices, const Action& action) {
  return indices.itemsize() == 4 ? action(span_of<std::int32_t>(indices))
                                 : action(span_of<std::int64_t>(indices));
}

/// SciPy's compressed rows, in place.
template <weight_type T>
csr_view<T> rows_of(std::size_t n, const const_array& starts, const const_array& targets,
                    std::span<const T> weights) {
  return with_indices(starts, [&](auto first) {
    return with_indices(targets, [&](auto to) {
      if (first.size() != n + 1 || first[0] != 0 ||
          std::cmp_greater(first[n], std::min(to.size(), weights.size())))
        throw invalid_input("the arrays of the sparse matrix do not fit each other");
      return csr_view<T>(n, first.data(), to.data(), weights.data());
    });
  });
}

/// An object that deletes `value` when the last array over it has gone.
template <class Value>
nb::capsule owner_of(std::unique_ptr<Value> value) {
  return {value.release(), [](void* owned) noexcept { delete static_cast<Value*>(owned); }};
}

/// Contiguous cells of `owner`, without a copy.
template <class T>
nb::object as_array(const T* cells, std::initializer_list<std::size_t> shape, nb::handle owner) {
  return nb::cast(nb::ndarray<nb::numpy, T>(const_cast<T*>(cells), shape, owner));
}

template <class T>
nb::object as_array(matrix_view<const T> cells, nb::handle owner) {
  return as_array(cells.data(), {cells.rows(), cells.cols()}, owner);
}

template <class T>
nb::object as_array(std::vector<T> values) {
  values.reserve(1); // so that even none have an address
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const std::vector<T>& kept = *owned;
  return as_array(kept.data(), {kept.size()}, owner_of(std::move(owned)));
}

/// An array that grows at its end. Where it is large, that moves pages and copies nothing.
template <class T>
class growing_array {
public:
  void push_back(T value) {
    if (size_ == capacity_) {
      void* const larger = std::realloc(cells_.get(), (2 * size_ + 1) * sizeof(T));
      if (larger == nullptr) throw out_of_memory("there is no memory for so many pairs");
      static_cast<void>(cells_.release());
      cells_.reset(static_cast<T*>(larger));
      capacity_ = 2 * size_ + 1;
    }
    cells_.get()[size_++] = value;
  }

  nb::object take() {
    const std::size_t size = size_;
    if (size == 0) push_back({}); // so that even none have an address
    T* const cells = cells_.release();
    return as_array(cells, {size},
                    nb::capsule(cells, [](void* owned) noexcept { std::free(owned); }));
  }

private:
  std::unique_ptr<T, void (*)(void*)> cells_{nullptr, std::free};
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The sources, targets and weights of some edges.
template <class T>
class edge_arrays {
public:
  void operator()(std::span<const edge<T>> more) {
    for (const edge<T>& e : more) {
      sources_.push_back(e.from);
      targets_.push_back(e.to);
      weights_.push_back(e.weight);
    }
  }

  nb::tuple take() { return nb::make_tuple(sources_.take(), targets_.take(), weights_.take()); }

private:
  growing_array<std::int64_t> sources_, targets_;
  growing_array<T> weights_;
};

/// The distances, and any predecessors and nearest seeds.
template <class T>
nb::tuple as_arrays(std::unique_ptr<forest<T>> made, bool paths) {
  const forest<T>& found = *made;
  const nb::capsule owner = owner_of(std::move(made));
  const auto array_of = [&](auto cells) { return as_array(cells.data(), {cells.size()}, owner); };
  return nb::make_tuple(array_of(found.distances()),
                        paths ? array_of(found.predecessors()) : nb::none(),
                        paths ? array_of(found.nearest_seeds()) : nb::none());
}

} // namespace apsp::python
