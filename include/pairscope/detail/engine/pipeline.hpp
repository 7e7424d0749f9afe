#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include "pairscope/detail/cache/pair_cache.hpp"
#include "pairscope/detail/objects/build_record.hpp"
#include "pairscope/detail/objects/core_parts.hpp"
#include "pairscope/detail/seeds/seed_sink.hpp"

namespace pairscope::detail {

/// The inside of every engine: objects, the cache of their pairs, and seeds for the pairs that it
/// leaves. `build.hpp` has a whole build, and `query.hpp` a whole query.
///
/// `build`, `search`, `search_owned` and `memory_usage` are the ways in to its algorithms. None is
/// inline, so that `extern template` keeps all of an engine's code out of a translation unit.
template <object_store Store, seed_finder Finder>
class pipeline {
 public:
  using store_type = Store;
  using list = typename Store::list;
  static constexpr std::size_t dimension = Store::dimension;
  static constexpr bool has_tiles = Store::keys_decide;
  static constexpr bool caches_pairs = Finder::policy_type::caches_pairs;

  /// Copies the user's objects, and throws at the first that is not valid.
  using reader = function_ref<input<list>()>;
  template <wide_coordinate T>
  using box = aabb<T, dimension>;

  static std::shared_ptr<const pipeline> build(const options& settings, reader read);

  /// One that was saved with these options, whose fields `read` fills in. Requires a meter.
  static std::unique_ptr<pipeline> restored(const options& settings, field_visitor auto& read) {
    current_meter->charge(sizeof(pipeline));
    std::unique_ptr<pipeline> made(new pipeline(settings));
    made->fields(read);
    made->rules_.set_keep(settings.keep);
    const auto& geometry = made->store_.geometry();
    for (core_part& part : made->parts_) {
      if constexpr (requires { part.objects.refer_to(geometry); }) part.objects.refer_to(geometry);
      if constexpr (requires { part.finder.refer_to(geometry); }) part.finder.refer_to(geometry);
    }
    return made;
  }

  // A finder may refer to the store.
  pipeline(const pipeline&) = delete;
  pipeline& operator=(const pipeline&) = delete;

  /// Sends each pair in a valid window to the sink, once.
  template <wide_coordinate T>
  void search(const box<T>& window, pair_sink& sink) const;

  /// The same for the pairs whose overlap has its lowest corner in a half-open tile.
  template <wide_coordinate T>
  void search_owned(const box<T>& tile, pair_sink& sink) const;

  /// The dense core, or one of the `core_parts` that tags cut it into.
  struct core_part {
    part_name name;
    typename Finder::core_type objects;
    Finder finder;

    void fields(field_visitor auto& visit) const { visit(objects, finder, name); }
  };

  [[nodiscard]] const buffer<core_part>& parts() const { return parts_; }

  /// The largest slab or cluster of a finder in space.
  [[nodiscard]] std::size_t block_size() const {
    std::size_t largest = 0;
    for (const core_part& part : parts_) largest = std::max(largest, part.finder.block_size());
    return largest;
  }
  [[nodiscard]] std::size_t size() const { return store_.sets().objects(); }
  [[nodiscard]] std::size_t memory_usage() const;

  [[nodiscard]] const Store& store() const { return store_; }
  [[nodiscard]] const lasting_options& built_with() const { return built_with_; }
  [[nodiscard]] const tag_list& tags() const { return tags_; }

  void fields(field_visitor auto& visit) const {
    visit(store_, tags_, cache_, rules_, parts_, joins_directly_);
  }

 private:
  using policy_type = typename Finder::policy_type;
  using window_type = typename Finder::window_type;

  explicit pipeline(const options& settings) : built_with_(lasting_options::of(settings)) {}
  pipeline(input<list> given, const options& settings, const build_step& step);
  PAIRSCOPE_NOINLINE void add_part(part_name name, numbered_objects<dimension>&& objects,
                                   const options& settings, const build_step& step);
  PAIRSCOPE_NOINLINE void search_core(function_ref<void(const core_part&, pair_sink&)> search,
                                      pair_sink& sink) const;
  PAIRSCOPE_NOINLINE void search_part(const core_part& part, window_type window,
                                      pair_sink& sink) const;

  lasting_options built_with_;
  Store store_;
  tag_list tags_;
  pair_cache<dimension, Store::keys_decide ? overlap_box::exact : overlap_box::bounding> cache_;
  core_parts rules_;
  buffer<core_part> parts_;
  bool joins_directly_ = false;  // Beside a cache, the core has few windows with few objects.
};

template <object_store Store, seed_finder Finder>
std::size_t pipeline<Store, Finder>::memory_usage() const {
  heap_counter counter;
  fields(counter);
  return sizeof(*this) + counter.bytes;
}

}  // namespace pairscope::detail
