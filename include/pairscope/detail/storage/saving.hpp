#pragma once

// Saves an index of any engine, static or editable. A file gets the objects and their tags, from
// which the index can always be built again, and then an image of the search structures. Saving
// needs the standard mode.

#include <array>
#include <cstdint>
#include <span>

#include "pairscope/detail/storage/description.hpp"
#include "pairscope/detail/storage/saved_boxes.hpp"
#include "pairscope/detail/storage/search_writer.hpp"

namespace pairscope::detail {

/// Writes the sections that follow the objects: the tags and clearances, the description and the
/// search structures. The structures refer to arrays of objects and tags that are in the file
/// already.
template <has_fields Backend>
void write_rest(file_writer& file, const description& index, const tag_list& tags,
                const clearance_list& clearances, const Backend& backend) {
  constexpr int shapes_of_format_1 = 9;
  constexpr std::uint64_t once_fixed = 1U << 6 | 1U << 8;  // 3D boxes and triangles
  if (!clearances.all().empty() ||
      ((index.type.shapes & once_fixed) != 0 && ordinal(clearances.common()) != 0) ||
      index.type.shapes >> shapes_of_format_1 != 0)
    file.version = 2;
  file.share("clearances", clearances.all());
  file.share("groups", tags.groups);
  file.share("grouped", tags.grouped);
  file.share("layers", tags.layers);
  file.add("index", std::span(&index, 1));
  search_writer search(file);
  search(backend);
  search.finish();
}

template <object_store Store, seed_finder Finder>
void write_index(file_writer& file, const pipeline<Store, Finder>& backend, const index_type& type,
                 std::uint64_t layout) {
  write_objects(file, backend.store());
  const input_sets& sets = backend.store().sets();
  write_rest(file, description::of(type, sets, backend.built_with(), sets.sizes, layout),
             backend.tags(), backend.objects().clearances, backend);
}

template <built_pipeline Pipeline>
void write_index(file_writer& file, const editable_backend<Pipeline>& backend,
                 const index_type& type, std::uint64_t layout) {
  const auto [objects, tags, ids] = backend.copied();
  write_objects(file, objects.list);
  file.add("ids", ids.by_slot);
  write_rest(file,
             description::of(type, objects.sets, lasting_options::of(backend.settings()),
                             ids.counts, layout),
             tag_list::of(tags), objects.list.clearances, backend);
}

}  // namespace pairscope::detail
