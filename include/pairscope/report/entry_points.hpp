#pragma once

#include "pairscope/support/hide_macros.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/number_bits.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/support/arithmetic_mode.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/compiler.hpp"
#include "pairscope/support/function_ref.hpp"
#include "pairscope/support/ieee_checks.hpp"

namespace pairscope::detail {

/// The inside of an engine. It is built from one `list` for each input range, the options and a
/// `build_step`. `search` sends each pair in a valid window to the sink, once, and takes windows of
/// all three wide types.
template <class Core>
concept pair_search =
    requires(const Core& core, const aabb<double, Core::dimension>& window, pair_sink& sink) {
      typename Core::list;
      core.search(window, sink);
      { core.size() } -> std::same_as<std::size_t>;
      { core.memory_usage() } -> std::same_as<std::size_t>;
    };

/// A search that can also keep to the pairs that a half-open tile owns.
template <class Core>
concept tile_search = requires(const Core& core, const aabb<double, Core::dimension>& tile,
                               pair_sink& sink) { core.search_owned(tile, sink); };

/// The way into a core for windows of one wide type.
template <pair_search Core, coordinate T>
struct query_entry {
  static void search(const Core& core, const aabb<T, Core::dimension>& window, pair_sink& sink);
  static void search_owned(const Core& core, const aabb<T, Core::dimension>& tile, pair_sink& sink);
};

/// The other ways in. None is inline, so that `extern template` keeps all of a core's code out of a
/// translation unit.
template <pair_search Core>
struct build_entry {
  using reader = function_ref<buffer<typename Core::list>()>;

  static std::shared_ptr<const Core> build(const options& settings, reader read);
  static std::size_t memory_usage(const Core& core);
};

template <pair_search Core, coordinate T>
void query_entry<Core, T>::search(const Core& core, const aabb<T, Core::dimension>& window,
                                  pair_sink& sink) {
  core.search(window, sink);
}

template <pair_search Core, coordinate T>
void query_entry<Core, T>::search_owned([[maybe_unused]] const Core& core,
                                        [[maybe_unused]] const aabb<T, Core::dimension>& tile,
                                        [[maybe_unused]] pair_sink& sink) {
  if constexpr (tile_search<Core>) core.search_owned(tile, sink);
}

template <pair_search Core>
std::shared_ptr<const Core> build_entry<Core>::build(const options& settings, reader read) {
  if (!is_finite(settings.clearance) || ordinal(settings.clearance) < 0) {
    fail(std::invalid_argument("pairscope: the clearance must be finite and not negative"));
  }
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  buffer<typename Core::list> lists = read();
  return in_standard_mode([&] {
    require_ieee_arithmetic();
    auto core = std::make_shared<const Core>(std::move(lists), settings, whole.part(0.02, 0.99));
    whole.report(1);
    return core;
  });
}

template <pair_search Core>
std::size_t build_entry<Core>::memory_usage(const Core& core) {
  return sizeof(Core) + core.memory_usage();
}

template <pair_search Core>
class queries;

template <pair_search Core>
Core core_behind(const queries<Core>* index);

template <std::movable Index>
using core_of = decltype(core_behind(static_cast<const Index*>(nullptr)));

}  // namespace pairscope::detail

#define PAIRSCOPE_DETAIL_ENTRY_POINTS(prefix, ...)                                               \
  prefix struct pairscope::detail::query_entry<pairscope::detail::core_of<__VA_ARGS__>, double>; \
  prefix struct pairscope::detail::query_entry<pairscope::detail::core_of<__VA_ARGS__>,          \
                                               std::int64_t>;                                    \
  prefix struct pairscope::detail::query_entry<pairscope::detail::core_of<__VA_ARGS__>,          \
                                               std::uint64_t>;                                   \
  prefix struct pairscope::detail::build_entry<pairscope::detail::core_of<__VA_ARGS__>>

/// Says that an index type is compiled in another file, which spares this one most of its compile
/// time. Put it at global scope, before the type's first use.
#define PAIRSCOPE_EXTERN_INDEX(...) PAIRSCOPE_DETAIL_ENTRY_POINTS(extern template, __VA_ARGS__)

/// Compiles it, in one file of the program.
#define PAIRSCOPE_INSTANTIATE_INDEX(...) PAIRSCOPE_DETAIL_ENTRY_POINTS(template, __VA_ARGS__)

#include "pairscope/support/restore_macros.hpp"
