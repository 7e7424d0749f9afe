#pragma once

#include <optional>
#include <span>
#include <string>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// Gives the question its window and its clearance, and multiplies all its numbers by the one power
/// of ten that makes 64-bit integers of them. That changes no answer, and the engines then decide
/// exactly for the decimals as they are written.
///
/// If there is no such power, each number keeps its `literal::value`, and the result is a note that
/// says why, unless the files hold doubles anyway. O(numbers).
std::optional<std::string> make_whole(question& asked, std::span<const literal> window,
                                      const literal& clearance);

}  // namespace find_pairs
