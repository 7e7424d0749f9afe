#pragma once

// The backend of a static index. A pipeline holds the store of objects, the pair cache, and the
// dense core, which finds the pairs that the cache does not hold. Its build is in `build.hpp`, and
// its queries are in `query.hpp`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include "pairscope/detail/cache/pair_cache.hpp"
#include "pairscope/detail/engine/clearance_parts.hpp"
#include "pairscope/detail/engine/dense_core.hpp"
#include "pairscope/detail/engine/object_tree.hpp"
#include "pairscope/detail/objects/build_record.hpp"
#include "pairscope/detail/support/made_once.hpp"

namespace pairscope::detail {

/// `build`, `search`, `search_owned` and `memory_usage` are the only entry points to the
/// algorithms. None is inline, so that `extern template` keeps all of an engine's code out of a
/// translation unit.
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
  using window_type = real_bounds<dimension>;

  static std::shared_ptr<const pipeline> build(const options& settings, reader read);

  /// Loads a pipeline that was saved with these options. `read` fills in its fields.
  static std::unique_ptr<pipeline> restored(const options& settings, field_visitor auto& read) {
    PAIRSCOPE_ASSERT(current_meter != nullptr);
    current_meter->charge(sizeof(pipeline));
    std::unique_ptr<pipeline> made(new pipeline(settings));
    made->fields(read);
    made->dense_.restore(settings, made->store_.geometry());
    return made;
  }

  // A pipeline cannot be copied, because its dense core may point into its store.
  pipeline(const pipeline&) = delete;
  pipeline& operator=(const pipeline&) = delete;

  /// Sends each pair in a valid window to the sink, once.
  void search(const window_type& window, pair_sink& sink) const;

  /// Sends each pair that a tile owns to the sink, once.
  void search_owned(const window_type& tile, pair_sink& sink) const;

  /// Sends the objects of one colour that a query hits to `take`. Needs the standard mode.
  void search_hits(std::size_t colour, const probe_query<list>& query, const probe& own,
                   id_consumer take) const {
    tree_.get([&] { return object_tree<dimension>(store_); })
        .search(store_, tags_, colour, query, own, take);
  }

  /// Appends the pairs that an object is in. Needs the standard mode.
  void append_pairs_of(std::uint32_t slot, buffer<id_pair>& pairs) const;

  [[nodiscard]] std::size_t block_size() const {
    return std::max(dense_.block_size(), parts_.block_size());
  }
  [[nodiscard]] std::size_t size() const { return store_.sets().objects(); }
  [[nodiscard]] std::size_t memory_usage() const;

  [[nodiscard]] std::size_t colour_count() const { return store_.sets().count; }
  [[nodiscard]] std::uint32_t id_count(std::size_t colour) const {
    return store_.sets().sizes[colour];
  }
  [[nodiscard]] std::uint32_t slot_of(std::size_t colour, std::uint32_t id) const {
    return id + (colour == 0 ? 0 : store_.sets().second_start);
  }
  [[nodiscard]] std::uint32_t checked_slot(input_set set, std::uint32_t id) const {
    return store_.sets().checked_slot(set, id);
  }
  [[nodiscard]] const list& objects() const { return store_.objects(); }
  [[nodiscard]] decltype(auto) object_at(std::size_t slot) const { return store_[slot]; }
  [[nodiscard]] flat_tag tag_at(std::size_t slot) const { return tags_[slot]; }

  [[nodiscard]] const Store& store() const { return store_; }
  [[nodiscard]] const lasting_options& built_with() const { return built_with_; }
  [[nodiscard]] const tag_list& tags() const { return tags_; }

  void fields(field_visitor auto& visit) const {
    visit(store_, tags_, cache_, dense_, parts_, tree_);
  }

 private:
  using policy_type = typename Finder::policy_type;
  using geometry_type = std::remove_cvref_t<decltype(std::declval<const Store&>().geometry())>;

  explicit pipeline(const options& settings)
      : built_with_(lasting_options::of(settings)), keep_(settings.keep) {}
  pipeline(input<list> given, const options& settings, const build_step& step);

  lasting_options built_with_;
  keep_rule keep_;
  Store store_;
  tag_list tags_;
  pair_cache<dimension, Store::keys_decide ? overlap_box::exact : overlap_box::bounding> cache_;
  dense_core<Finder, geometry_type, dimension> dense_;
  clearance_parts<pipeline> parts_;  // in place of the dense core, if clearances vary
  made_once<object_tree<dimension>> tree_;
};

template <object_store Store, seed_finder Finder>
std::size_t pipeline<Store, Finder>::memory_usage() const {
  heap_counter counter;
  fields(counter);
  return sizeof(*this) + counter.bytes;
}

}  // namespace pairscope::detail
