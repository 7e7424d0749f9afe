#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/adapt.hpp"
#include "pairscope/geometry/key_space.hpp"
#include "pairscope/geometry/read.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/cache/rough_scale.hpp"
#include "pairscope/report/engine.hpp"
#include "pairscope/report/key_search.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

// The four axis-aligned engines are this one, with four seed finders.

namespace pairscope::detail {

/// Maps objects and windows to keys, and searches there.
template <wide_coordinate T, seed_finder Finder>
class aligned_search {
 public:
  static constexpr std::size_t dimension = Finder::dimension;

  using list = buffer<aabb<T, dimension>>;

  aligned_search(buffer<list> sets, const options& settings, const build_step& step) {
    buffer<std::size_t> sizes;
    for (const auto& set : sets) sizes.push_back(set.size());
    list& all = sets[0];
    if (sets.size() == 2) {
      all.reserve(sizes[0] + sizes[1]);
      all.append(sets[1]);
      sets.pop_back();
    }
    buffer<key_box<dimension>> keys(all.size());
    space_ = {all, settings.clearance, keys, step.part(0, 0.15)};
    if (Finder::policy_type::caches_pairs && settings.cache_bytes_per_object > 0) {
      rough_ =
          rough_scale<dimension>::template fit<T>(all, keys, settings.clearance, step.unmeasured());
    }
    buffer<key_box<dimension>> steering;
    if (rough_) steering = rough_->template of_objects<T>(all, step.unmeasured());
    sets.clear();
    search_ = {std::move(keys), std::move(steering), sizes, positions(),
               settings,        step.part(0.15, 1)};
  }

  template <wide_coordinate Number>
  PAIRSCOPE_INLINE void search(const aabb<Number, dimension>& window, pair_sink& sink) const {
    const auto exact = [&] { return space_.keys_of(window); };
    search_.report(rough_ ? rough_->of_window(window) : exact(), exact, positions(), sink);
  }

  template <wide_coordinate Number>
  void search_owned(const aabb<Number, dimension>& tile, pair_sink& sink) const {
    const key_box<dimension> owned = space_.keys_owned_by(tile);
    search_.report_owned(rough_ ? rough_->of_window(tile) : owned, owned, positions(), sink);
  }

  [[nodiscard]] const Finder& finder() const { return search_.finder(); }
  [[nodiscard]] std::size_t size() const { return search_.size(); }
  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(space_, search_); }

 private:
  [[nodiscard]] auto positions() const {
    return [this](std::size_t axis, std::size_t mark) { return space_.position(axis, mark); };
  }

  key_space<T, dimension> space_;
  std::optional<rough_scale<dimension>> rough_;
  key_search<Finder> search_;
};

template <class Geometry, seed_finder Finder>
constexpr auto choose_aligned_engine() {
  namespace bg = boost::geometry;
  constexpr std::size_t dimension = Finder::dimension;
  using tag = std::conditional_t<Finder::holds_segments, bg::segment_tag, bg::box_tag>;
  if constexpr (!require_readable<Geometry, tag, dimension>()) {
    return std::type_identity<rejected_engine>();
  } else {
    using core = aligned_search<wide_coordinate_of<Geometry>, Finder>;
    if constexpr (Finder::holds_segments) {
      return std::type_identity<engine<Geometry, segment_reader<Geometry>, core>>();
    } else {
      return std::type_identity<engine<Geometry, box_reader<dimension, Geometry>, core>>();
    }
  }
}

/// `Geometry` is unconstrained here and in the engines, so that a wrong one gets an error in words.
template <class Geometry, seed_finder Finder>
using aligned_engine = typename decltype(choose_aligned_engine<Geometry, Finder>())::type;

}  // namespace pairscope::detail
