#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "find_pairs/models/model_group.hpp"
#include "find_pairs/models/readers.hpp"
#include "find_pairs/read/word_lines.hpp"

// The numbers and lines that all models are made of. Each function throws `bad_line`, in whose
// message `what` names the thing.

namespace find_pairs {

literal number_in(std::string_view word, std::string_view what, std::size_t line);

/// A whole number that is not negative.
std::size_t count_in(std::string_view word, std::string_view what, std::size_t line);

/// From the first three words.
vertex vertex_in(std::span<const std::string_view> words, std::size_t line);

/// The value of an IEEE number of four or eight bytes, which may not be finite.
double float_from(std::uint64_t bits, std::size_t size);

/// Moves to the line of one of the items that a file has announced.
void next_of(word_lines& lines, std::size_t done, std::size_t count, std::string_view what);

/// Requires that nothing follows the items that a file has announced.
void require_end(word_lines& lines);

/// A number that is cut short is still a number, so a last line with no end gets a note.
void note_open_end(const model_job& job);

/// Such as "1 face" or "2 faces".
std::string counted(std::size_t count, const std::string& one, const std::string& several);

}  // namespace find_pairs
