#pragma once

// Loads an index of any engine from an open file. If the saved search structures suit this program,
// they are used as they are. Otherwise the index is built again from the saved objects.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/detail/storage/description.hpp"
#include "pairscope/detail/storage/saved_boxes.hpp"
#include "pairscope/detail/storage/search_reader.hpp"

namespace pairscope::detail {

inline buffer<object_tag> read_tags(const mapped_file& file, std::size_t count) {
  const auto groups = file.array<std::uint64_t>("groups", file.find("groups") ? count : 0);
  const auto grouped = file.array<std::uint8_t>("grouped", file.find("grouped") ? count : 0);
  const auto layers = file.array<std::uint64_t>("layers", file.find("layers") ? count : 0);
  buffer<object_tag> tags(groups.empty() && layers.empty() ? 0 : count);
  for (std::size_t at = 0; at < tags.size(); ++at) {
    if (!groups.empty() && (grouped.empty() || grouped[at] != 0)) tags[at].group = groups[at];
    if (!layers.empty()) tags[at].layers = layers[at];
  }
  return tags;
}

template <object_list List>
void read_clearances(const mapped_file& file, std::size_t count, List& list) {
  const auto saved = file.array<double>("clearances");
  file.require(saved.size() <= count, "clearances");
  input_sets some;
  some.add(saved.size());
  give_clearances(list, saved, some);
}

inline given_ids read_ids(const mapped_file& file, const description& index) {
  const input_sets sets = index.sets();
  const auto ids = file.array<std::uint32_t>("ids", sets.objects());
  for (std::size_t slot = 0; slot < ids.size(); ++slot) {
    const bool is_first_of_set = slot == 0 || slot == sets.sizes[0];
    file.require(ids[slot] < index.id_counts[slot < sets.sizes[0] ? 0 : 1] &&
                     (is_first_of_set || ids[slot - 1] < ids[slot]),
                 "ids");
  }
  return {buffer<std::uint32_t>::borrowing(ids.data(), ids.size()),
          {static_cast<std::uint32_t>(index.id_counts[0]),
           static_cast<std::uint32_t>(index.id_counts[1])}};
}

/// Builds an index from the saved objects, tags and ids, which it validates. It ignores the saved
/// search structures.
template <pair_search Backend, index_type Type>
std::shared_ptr<const Backend> rebuilt(const mapped_file& file, const description& index,
                                       options settings) {
  using list = typename Backend::list;
  const input_sets sets = index.sets();
  const buffer<object_tag> tags = read_tags(file, sets.objects());
  settings.tags = tags;
  const auto read = [&] {
    input<list> given{list(settings), sets};
    try {
      in_standard_mode([&] { read_objects(file, sets.objects(), given.list); });
      read_clearances(file, sets.objects(), given.list);
    } catch (const invalid_object& bad) {
      file.reject("is damaged: its object " + std::to_string(bad.position()) + " " + bad.cause());
    }
    return given;
  };
  if constexpr (Type.is_editable != 0) {
    const given_ids ids = read_ids(file, index);
    try {
      return Backend::rebuild(settings, read, &ids, settings.memory_limit);
    } catch (const std::length_error&) {
      // Edits can fill an index far beyond what one build within the same limit could make.
      if (settings.memory_limit > ~std::size_t{0} / 4) throw;
    }
    return Backend::rebuild(settings, read, &ids, 4 * settings.memory_limit);
  } else {
    return Backend::build(settings, read);
  }
}

/// Uses the saved search structures. A static index leaves its arrays in the file, and keeps the
/// file alive. An editable index copies them.
template <pair_search Backend, index_type Type>
std::shared_ptr<const Backend> restored(std::shared_ptr<const mapped_file> file,
                                        const description& index, const options& settings) {
  build_state state(settings);
  const build_step whole(state);
  whole.report(0);
  in_standard_mode([] { require_ieee_arithmetic(); });
  search_reader read(*file, settings, Type.is_editable != 0);
  std::unique_ptr<Backend> backend = in_standard_mode([&] {
    if constexpr (Type.is_editable != 0) {
      return Backend::restored(settings, static_cast<std::size_t>(index.set_count), read);
    } else {
      return Backend::restored(settings, read);
    }
  });
  read.finish();
  whole.report(1);
  if constexpr (Type.is_editable != 0) file.reset();
  return {backend.release(), [held = std::move(file)](const Backend* own) { delete own; }};
}

/// `layout` is the layout that saved search structures must have to be used, or 0 to force a
/// rebuild. A `keep` for an index that was saved without one also forces a rebuild.
template <pair_search Backend, index_type Type>
std::shared_ptr<const Backend> loaded(const std::shared_ptr<const mapped_file>& file,
                                      const options& asked, std::uint64_t layout) {
  const description index = description::of(*file);
  if (index.type != Type)
    file->reject("holds " + described(index.type) + ", and not " + described(Type));
  const lasting_options saved = index.settings();
  if (saved.has_keep && !asked.keep) {
    throw std::invalid_argument("pairscope: " + file->name() +
                                " was saved with options::keep; pass the same rule to load");
  }
  const bool is_current =
      layout != 0 && index.layout == layout && index.search_version == search_version;
  if (is_current && (saved.has_keep || !asked.keep))
    return restored<Backend, Type>(file, index, saved.over(asked));
  return rebuilt<Backend, Type>(*file, index, saved.over(asked));
}

}  // namespace pairscope::detail
