#pragma once

#include <string>

#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

/// The objects in a table with one in each row. Throws `bad_line`.
scene read_table(const decoded_text& input, const std::string& source,
                 const read_settings& settings);

}  // namespace find_pairs
