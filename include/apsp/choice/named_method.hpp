#pragma once

#include <apsp/choice/automatic.hpp>
#include <apsp/methods/clustered_heterogeneous.hpp>
#include <apsp/methods/clustered_homogeneous.hpp>
#include <apsp/methods/floyd_warshall.hpp>
#include <apsp/methods/graph_extension.hpp>
#include <apsp/methods/kleene.hpp>
#include <apsp/methods/multitile.hpp>
#include <apsp/methods/squaring.hpp>

#include <array>
#include <span>
#include <string>
#include <string_view>

/// Every method, as `each(type, ...)`. It is a macro because explicit instantiations need the list.
// clang-format off
#define APSP_DETAIL_FOR_EACH_METHOD(each, ...) \
  each(automatic, __VA_ARGS__) \
  each(floyd_warshall, __VA_ARGS__) \
  each(graph_extension, __VA_ARGS__) \
  each(squaring, __VA_ARGS__) \
  each(kleene, __VA_ARGS__) \
  each(homogeneous, __VA_ARGS__) \
  each(heterogeneous, __VA_ARGS__) \
  each(blocked<>, __VA_ARGS__) \
  each(multitile, __VA_ARGS__) \
  each(sparsify, __VA_ARGS__) \
  each(clustered_homogeneous, __VA_ARGS__) \
  each(clustered_heterogeneous, __VA_ARGS__) \
  each(bridge_closure, __VA_ARGS__) \
  each(johnson, __VA_ARGS__) \
  each(multi_source, __VA_ARGS__) \
  each(elimination, __VA_ARGS__)
// clang-format on

namespace apsp {

/// What methods may be given. Each takes those that apply to it, and ignores the rest.
struct method_parameters {
  partition blocks = {};
  clustering clusters = {};
  std::size_t kappa = multitile{}.kappa;
  /// These two are for methods of the optional parts.
  std::string device = {};
  std::size_t memory = 0;
};

namespace detail {

template <class M>
concept takes_blocks = requires(M m) {
  m.blocks;
};
template <class M>
concept takes_clusters = requires(M m) {
  m.clusters;
};

template <class M>
M with_parameters(const method_parameters& given) {
  M chosen;
  if constexpr (takes_blocks<M>) chosen.blocks = given.blocks;
  if constexpr (takes_clusters<M>) chosen.clusters = given.clusters;
  if constexpr (requires { chosen.kappa; }) chosen.kappa = given.kappa;
  if constexpr (requires { chosen.device; }) chosen.device = given.device;
  if constexpr (requires { chosen.memory; }) chosen.memory = given.memory;
  return chosen;
}

template <weight_type T>
struct preparer {
  prepared<T> (*call)(const method_parameters&, problem<T>&, const request<T>&);
};

/// A dense method that the core does not know, behind a pointer for each weight type. So
/// `apsp::compiled` serves it too.
template <weight_type... Ts>
struct method_for : preparer<Ts>... {
  std::string_view name;

  template <class M>
  static constexpr method_for of() {
    return {{&prepare_with<M, Ts>}..., M::name};
  }

  template <class M, weight_type T>
  static prepared<T> prepare_with(const method_parameters& given, problem<T>& input,
                                  const request<T>& wanted) {
    return prepare(with_parameters<M>(given), input, wanted);
  }
};

using optional_method = method_for<short, int, long, long long, float, double>;

struct chosen_optional {
  std::string_view name;
  const optional_method& method;
  const method_parameters& parameters;
};

template <weight_type T>
prepared<T> prepare(const chosen_optional& chosen, problem<T>& input, const request<T>& wanted) {
  return static_cast<const preparer<T>&>(chosen.method).call(chosen.parameters, input, wanted);
}

template <class... Methods>
struct method_list {
  template <class M>
  method_list<Methods..., M> operator+(std::type_identity<M> /*next*/) const;

  static constexpr std::array names{Methods::name...};
  template <class... More>
  static constexpr std::array names_with{Methods::name..., More::name...};
  static constexpr std::array with_blocks{takes_blocks<Methods>...};
  static constexpr std::array with_clusters{takes_clusters<Methods>...};
  static constexpr std::array by_rows{works_by_rows<Methods>...};

  /// Calls `use` with the method of that index.
  template <class Use>
  static void visit(std::size_t index, const method_parameters& given, const Use& use) {
    std::size_t i = 0;
    ((i++ == index ? use(with_parameters<Methods>(given)) : void()), ...);
  }
};

template <>
struct method_list<> {
  template <class M>
  method_list<M> operator+(std::type_identity<M> /*first*/) const;
};

#define APSP_DETAIL_ADD(M, unused) +std::type_identity<M>() // NOLINT(bugprone-macro-parentheses)
using all_methods = decltype(method_list<>() APSP_DETAIL_FOR_EACH_METHOD(APSP_DETAIL_ADD, 0));
#undef APSP_DETAIL_ADD

} // namespace detail

/// A method that is chosen at run time. It goes wherever a method goes.
class named_method {
public:
  /// Throws `invalid_input`, listing the names, if `name` is not one of them.
  explicit named_method(std::string_view name = automatic::name, method_parameters given = {})
      : named_method(names(), name, std::move(given)) {}

  /// The same, from the core's methods and those of optional parts, such as `opencl::kleene`.
  template <class... Optional>
  static named_method among(std::string_view name, method_parameters given = {}) {
    static constexpr std::array<detail::optional_method, sizeof...(Optional)> more{
        detail::optional_method::of<Optional>()...};
    named_method chosen(names_with<Optional...>(), name, std::move(given));
    if (chosen.index_ >= names().size()) chosen.optional_ = &more[chosen.index_ - names().size()];
    return chosen;
  }

  static std::span<const std::string_view> names() noexcept { return detail::all_methods::names; }

  template <class... Optional>
  static std::span<const std::string_view> names_with() noexcept {
    return detail::all_methods::names_with<Optional...>;
  }

  [[nodiscard]] std::string_view name() const noexcept {
    return optional_ != nullptr ? optional_->name : names()[index_];
  }
  [[nodiscard]] bool takes_blocks() const noexcept {
    return optional_ == nullptr && detail::all_methods::with_blocks[index_];
  }
  [[nodiscard]] bool takes_clusters() const noexcept {
    return optional_ == nullptr && detail::all_methods::with_clusters[index_];
  }
  /// Whether it can do without the whole matrix.
  [[nodiscard]] bool works_by_rows() const noexcept {
    return optional_ == nullptr && detail::all_methods::by_rows[index_];
  }

private:
  named_method(std::span<const std::string_view> known, std::string_view name,
               method_parameters given)
      : parameters_(std::move(given)) {
    while (index_ < known.size() && known[index_] != name) ++index_;
    if (index_ == known.size()) refuse(known, name);
  }

  /// Calls `use` with the method itself, or with a `detail::chosen_optional`.
  template <class Use>
  friend void visit_method(const named_method& chosen, const Use& use) {
    if (chosen.optional_ != nullptr)
      return use(detail::chosen_optional{chosen.name(), *chosen.optional_, chosen.parameters_});
    detail::all_methods::visit(chosen.index_, chosen.parameters_, use);
  }

  [[noreturn, gnu::cold]] static void refuse(std::span<const std::string_view> all,
                                             std::string_view name) {
    std::string text = detail::message("there is no method called '", name, "'; the names are ");
    for (const std::string_view known : all)
      text.append(known == all.front() ? "" : ", ").append(known);
    throw invalid_input(text);
  }

  std::size_t index_ = 0;
  const detail::optional_method* optional_ = nullptr;
  method_parameters parameters_;
};

namespace detail {

template <weight_type T, class S>
prepared<T> prepare(const named_method& chosen, problem<T, S>& input, const request<T>& wanted) {
  prepared<T> made;
  visit_method(chosen, [&]<class M>(const M& known) {
    if constexpr (method<M, T, S>) {
      made = prepare(known, input, wanted);
    } else {
      throw invalid_input(message(known.name, " finds shortest paths only, on no other semiring"));
    }
  });
  return made;
}

} // namespace detail
} // namespace apsp
