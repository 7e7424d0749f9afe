#pragma once

// Helpers for passing callbacks: a non-owning reference to a callable, and a uniform way to call
// visitors that may or may not stop a search.

#include <concepts>
#include <memory>
#include <type_traits>
#include <utility>

namespace pairscope::detail {

/// Like `std::invocable` for a constant function object, at a fraction of the cost to compile.
template <class Callable, class... Arguments>
concept callable = requires(const Callable& function, Arguments&&... arguments) {
  function(static_cast<Arguments&&>(arguments)...);
};

template <class Signature>
  requires std::is_function_v<Signature>
class function_ref;

/// A reference to a callable, which must outlive the reference. A function that takes one need not
/// be a template, and so is compiled once.
template <class Result, class... Arguments>
class function_ref<Result(Arguments...)> {
 public:
  template <callable<Arguments...> Callable>
    requires(!std::same_as<Callable, function_ref>)
  function_ref(const Callable& function) noexcept
      : callable_(std::addressof(function)), call_(&call<Callable>) {}

  Result operator()(Arguments... arguments) const {
    return call_(callable_, static_cast<Arguments&&>(arguments)...);
  }

 private:
  template <callable<Arguments...> Callable>
  static Result call(const void* erased, Arguments... arguments) {
    return (*static_cast<const Callable*>(erased))(static_cast<Arguments&&>(arguments)...);
  }

  const void* callable_;
  Result (*call_)(const void*, Arguments...);
};

/// Calls a visitor and says whether to go on: only a visitor that returns `bool` can stop a search.
template <class... Arguments, std::invocable<Arguments...> Visitor>
bool proceed(Visitor& visitor, Arguments... arguments) {
  if constexpr (std::same_as<std::remove_cvref_t<std::invoke_result_t<Visitor&, Arguments...>>,
                             bool>) {
    return visitor(std::move(arguments)...);
  } else {
    visitor(std::move(arguments)...);
    return true;
  }
}

}  // namespace pairscope::detail
