#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <exception>

namespace apsp::python {

/// What went wrong with one matrix of a stack.
struct fault_in_stack {
  std::size_t index;
  std::exception_ptr fault;
};

/// A file's own bytes may be in it.
inline nanobind::object as_text(std::string_view bytes) {
  return nanobind::steal(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

void translate_errors();
void bind_rows(nanobind::module_& native);
void bind_csgraph(nanobind::module_& native);
void bind_networkx(nanobind::module_& native);
void bind_reading(nanobind::module_& native);

} // namespace apsp::python
