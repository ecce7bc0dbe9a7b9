// The library's errors as those of apsp/_errors.py.

#include "parts.hpp"

#include <apsp/io/source.hpp>

namespace apsp::python {
namespace {

namespace nb = nanobind;

/// Any other exception passes through.
nb::object as_python(const std::exception_ptr& fault) {
  const auto make = [](const char* kind, const error& e, const auto&... facts) {
    return nb::module_::import_("apsp._errors").attr(kind)(as_text(e.what()), facts...);
  };
  try {
    std::rethrow_exception(fault);
  } catch (const fault_in_stack& e) {
    return as_python(e.fault).attr("_in_matrix")(e.index);
  } catch (const negative_cycle& e) {
    return make("NegativeCycleError", e, e.cycle(), e.weight());
  } catch (const overflow& e) {
    return make("DistanceOverflowError", e, e.pair(), e.remedy());
  } catch (const out_of_memory& e) {
    using cause = out_of_memory::cause;
    return make("OutOfMemoryError", e,
                std::string_view(e.why() == cause::matrix   ? "matrix"
                                 : e.why() == cause::budget ? "budget"
                                                            : "system"));
  } catch (const io::read_error& e) {
    return make("ReadError", e, e.line());
  } catch (const invalid_input& e) {
    return make("InvalidInputError", e);
  } catch (const cancelled& e) {
    return make("CancelledError", e);
  } catch (const error& e) {
    return make("Error", e);
  } catch (const std::bad_alloc&) {
    return make("OutOfMemoryError", error("the system has no more memory for this call"));
  }
}

} // namespace

void translate_errors() {
  nb::register_exception_translator([](const std::exception_ptr& fault, void* /*payload*/) {
    const nb::object raised = as_python(fault);
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  });
}

} // namespace apsp::python
