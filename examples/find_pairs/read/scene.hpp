#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pairscope/options.hpp>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/large_array.hpp"
#include "find_pairs/read/literal.hpp"
#include "find_pairs/read/object_kind.hpp"
#include "find_pairs/read/reference_system.hpp"

namespace find_pairs {

enum class chain_role {
  line,           ///< Or a point, which is a line with one vertex.
  shell,          ///< Begins a polygon or a multi-polygon. A collection may have several.
  further_shell,  ///< Begins another part of that multi-polygon.
  hole,           ///< Of the last shell before it.
};

/// A run of one or more vertices of a geometry.
struct chain {
  std::size_t first_number;
  std::size_t number_count;
  chain_role role;
};

/// Objects that share a fault, which one note tells of.
struct tally {
  std::vector<std::size_t> ids;
  std::size_t first_id = 0;
  std::string first_cause;

  void add(std::size_t id, const std::string& cause);
};

/// The objects of one file. Their numbers are finite; `screen` checks all else.
struct scene {
  /// Where an object was read, and where its numbers and chains end.
  struct entry {
    std::size_t line;
    std::size_t numbers_end;
    std::size_t chains_end;
    bool is_skipped = false;  ///< If so, it has no geometry, whatever was read for it.
  };

  origin source;
  object_kind kind = object_kind::rectangles;
  bool kind_is_guessed = false;
  bool is_binary = true;  ///< Whether no number was read from a text.
  reference_system system;
  std::vector<literal> cell;  ///< The three vectors of the file's periodic cell, if it has one.
  std::string cell_caveat;    ///< A note for whoever uses that cell.
  large_array<entry> objects;
  large_array<number> numbers;
  /// Each number as it is written. Empty while all are small integers, and once they are scaled.
  large_array<decimal> decimals;
  large_array<chain> chains;
  std::string label_column;  ///< "id", "name", or empty if there are no labels.
  std::vector<std::string> labels;
  /// In place of those, in a saved file: the 64-bit offset here of each and of their end, then
  /// their text.
  std::string_view saved_labels;
  std::vector<pairscope::object_tag> tags;  ///< Empty if none were asked for.
  /// Each object's own, which is not negative. Empty if none were asked for. Scaling changes only
  /// their values.
  std::vector<literal> clearances;
  /// With over 64 layers, the batch whose layers each object's tag means. See layer_sets.hpp.
  std::vector<std::uint32_t> batches;
  static constexpr std::uint32_t every_batch = UINT32_MAX;
  std::vector<std::string> notes;   ///< What the reader assumed or left out, for the user.
  std::vector<std::string> topics;  ///< Those that `note_once` has been given.
  std::uint64_t fingerprint = 0;    ///< Of its file, if that is to be saved or has been.
  tally skipped;
  std::size_t unread = 0;  ///< Objects that are left in a saved file.

  [[nodiscard]] std::size_t size() const { return objects.size(); }

  /// Empty if it has none.
  [[nodiscard]] std::string_view label_of(std::size_t id) const;

  void note(std::size_t line, const std::string& text) {
    notes.push_back(source.at(line) + ": " + text);
  }

  /// The same, unless there is a note on that topic already.
  void note_once(const std::string& topic, std::size_t line, const std::string& text);

  /// Those objects, with their numbers, tags and clearances alone. Requires scaled numbers.
  [[nodiscard]] scene only(std::span<const std::uint32_t> ids) const;

  void append(const literal& next);

  /// Ends the object whose numbers and chains have been appended.
  void end_object(std::size_t line) { objects.push_back({line, numbers.size(), chains.size()}); }

  /// Forgets the numbers and chains that were appended since.
  void drop_unfinished();

  void skip(std::size_t id, const std::string& cause);

  /// For a position in `numbers`, before they are scaled.
  [[nodiscard]] literal literal_at(std::size_t position) const;

  /// The source and the line of a position in `numbers`, for a message.
  [[nodiscard]] std::string place_of(std::size_t position) const;

  [[nodiscard]] number clearance_of(std::size_t id) const {
    return clearances.empty() ? number() : clearances[id].value;
  }

  [[nodiscard]] std::size_t first_number_of(std::size_t id) const {
    return id == 0 ? 0 : objects[id - 1].numbers_end;
  }

  /// The coordinates of each corner, end, centre or vertex, and then any radius. None for an
  /// object with no geometry. An object among `triangles` may have several triangles.
  [[nodiscard]] std::span<const number> numbers_of(std::size_t id) const {
    if (objects[id].is_skipped) return {};
    const std::size_t begin = first_number_of(id);
    return std::span(numbers).subspan(begin, objects[id].numbers_end - begin);
  }

  [[nodiscard]] std::span<const number> numbers_of(const chain& run) const {
    return std::span(numbers).subspan(run.first_number, run.number_count);
  }

  [[nodiscard]] std::span<const chain> chains_of(std::size_t id) const {
    if (objects[id].is_skipped) return {};
    const std::size_t begin = id == 0 ? 0 : objects[id - 1].chains_end;
    return std::span(chains).subspan(begin, objects[id].chains_end - begin);
  }
};

}  // namespace find_pairs
