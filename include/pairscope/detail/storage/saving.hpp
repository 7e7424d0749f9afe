#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "pairscope/detail/storage/description.hpp"
#include "pairscope/detail/storage/saved_figures.hpp"
#include "pairscope/detail/storage/search_writer.hpp"

// A whole save, of any engine. It needs the standard mode.

namespace pairscope::detail {

/// What follows the objects: their tags, and the search structures, which may share the arrays of
/// both.
template <has_fields Core>
void write_rest(file_writer& file, const description& index, const tag_list& tags,
                const Core& core) {
  file.share("groups", tags.groups);
  file.share("grouped", tags.grouped);
  file.share("layers", tags.layers);
  file.add("index", std::span(&index, 1));
  search_writer search(file);
  search(core);
  search.finish();
}

template <object_store Store, seed_finder Finder>
void write_index(file_writer& file, const pipeline<Store, Finder>& core, const index_type& type,
                 std::uint64_t layout) {
  if constexpr (Store::keys_decide) {
    write_objects(file, core.store());
  } else {
    write_objects(file, core.store().shapes);
  }
  const input_sets& sets = core.store().sets();
  write_rest(file, description::of(type, sets, core.built_with(), sets.sizes, layout), core.tags(),
             core);
}

template <built_pipeline Pipeline>
void write_index(file_writer& file, const edit_core<Pipeline>& core, const index_type& type,
                 std::uint64_t layout) {
  const auto [objects, tags, ids] = core.copied();
  write_objects(file, objects.list);
  file.add("ids", ids.by_place);
  write_rest(
      file,
      description::of(type, objects.sets, lasting_options::of(core.settings()), ids.counts, layout),
      tag_list::of(tags), core);
}

}  // namespace pairscope::detail
