#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "pairscope/detail/storage/description.hpp"
#include "pairscope/detail/storage/saved_figures.hpp"
#include "pairscope/detail/storage/search_writer.hpp"

// A whole save, of any engine. It needs the standard mode.

namespace pairscope::detail {

/// The lasting sections, and then the search structures, which may share their arrays.
template <has_fields Core>
void write_sections(file_writer& file, const description& index, const typename Core::list& objects,
                    const tag_list& tags, const Core& core) {
  file.add("index", std::span(&index, 1));
  write_objects(file, objects);
  file.share("groups", tags.groups);
  file.share("grouped", tags.grouped);
  file.share("layers", tags.layers);
  search_writer search(file);
  search(core);
  search.finish();
}

template <object_store Store, seed_finder Finder>
void write_index(file_writer& file, const pipeline<Store, Finder>& core, const index_type& type,
                 std::uint64_t layout) {
  const input_sets& sets = core.store().sets();
  typename Store::list scratch;
  write_sections(file, description::of(type, sets, core.built_with(), sets.sizes, layout),
                 core.store().objects(scratch), core.tags(), core);
}

template <built_pipeline Pipeline>
void write_index(file_writer& file, const edit_core<Pipeline>& core, const index_type& type,
                 std::uint64_t layout) {
  const auto [objects, tags, ids] = core.copied();
  file.add("ids", ids.by_place);
  write_sections(
      file,
      description::of(type, objects.sets, lasting_options::of(core.settings()), ids.counts, layout),
      objects.list, tag_list::of(tags), core);
}

}  // namespace pairscope::detail
