#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pairscope/options.hpp>

#include "find_pairs/read/literal.hpp"

namespace find_pairs {

enum class object_kind { segments, rectangles, boxes, disks, polygons };

inline constexpr std::array<std::string_view, 5> kind_names = {"segments", "rectangles", "boxes",
                                                               "disks", "polygons"};

inline std::string name_of(object_kind kind) {
  return std::string(kind_names[static_cast<std::size_t>(kind)]);
}

constexpr std::size_t dimension_of(object_kind kind) { return kind == object_kind::boxes ? 3 : 2; }

/// A closed ring of a polygon. A hole belongs to the last ring before it that is no hole.
struct ring {
  std::size_t first_number;
  std::size_t number_count;
  bool is_hole;
};

/// The objects of one file. Their numbers are finite; the library checks all else.
struct scene {
  /// Where an object was read, and where its numbers and rings end.
  struct entry {
    std::size_t line;
    std::size_t numbers_end;
    std::size_t rings_end;
  };

  std::string source;
  object_kind kind = object_kind::rectangles;
  bool kind_is_guessed = false;
  std::vector<entry> objects;
  std::vector<number> numbers;
  /// Each number as it is written. Empty while all are small integers, and once they are scaled.
  std::vector<decimal> decimals;
  std::vector<ring> rings;
  std::string label_column;  ///< "id", "name", or empty if there are no labels.
  std::vector<std::string> labels;
  std::vector<pairscope::object_tag> tags;  ///< Empty if none were asked for.
  std::vector<std::string> notes;           ///< What the reader assumed, for the user.

  [[nodiscard]] std::size_t size() const { return objects.size(); }

  void append(const literal& next);

  /// For a position in `numbers`, before they are scaled.
  [[nodiscard]] literal literal_at(std::size_t position) const;

  /// The source and the line of a position in `numbers`, for a message.
  [[nodiscard]] std::string place_of(std::size_t position) const;

  /// Two corners or ends; or x, y and radius; or the x and y of each vertex.
  [[nodiscard]] std::span<const number> numbers_of(std::size_t id) const {
    const std::size_t begin = id == 0 ? 0 : objects[id - 1].numbers_end;
    return std::span(numbers).subspan(begin, objects[id].numbers_end - begin);
  }

  [[nodiscard]] std::span<const number> numbers_of(const ring& outline) const {
    return std::span(numbers).subspan(outline.first_number, outline.number_count);
  }

  [[nodiscard]] std::span<const ring> rings_of(std::size_t id) const {
    const std::size_t begin = id == 0 ? 0 : objects[id - 1].rings_end;
    return std::span(rings).subspan(begin, objects[id].rings_end - begin);
  }
};

}  // namespace find_pairs
