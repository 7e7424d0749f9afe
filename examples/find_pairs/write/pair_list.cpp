#include "find_pairs/write/pair_list.hpp"

#include <array>
#include <charconv>
#include <string>

namespace find_pairs {
namespace {

void append_position(std::string& text, std::uint32_t position) {
  std::array<char, 10> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), position).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void append_label(std::string& text, const scene& objects, std::uint32_t id) {
  if (objects.label_column.empty()) return;
  const std::string& label = objects.labels[id];
  text += ",\"";
  if (label.find_first_of("=+-@\t\r\n") == 0) text += '\'';
  for (const char byte : label) text.append(byte == '"' ? 2 : 1, byte);
  text += '"';
}

std::string label_heading(const std::string& role, const scene& objects) {
  return objects.label_column.empty() ? "" : "," + role + "_" + objects.label_column;
}

}  // namespace

void list_pairs(const question& asked, const pair_search& search,
                const std::function<void(std::string_view, std::uint64_t)>& write) {
  constexpr std::size_t block_size = 1 << 16;
  std::string block = "first,second" + label_heading("first", asked.first) +
                      label_heading("second", asked.second()) + "\n";
  std::uint64_t listed = 0;
  search.for_each_pair([&](pairscope::id_pair pair) {
    append_position(block, pair.first);
    block += ',';
    append_position(block, pair.second);
    append_label(block, asked.first, pair.first);
    append_label(block, asked.second(), pair.second);
    block += '\n';
    ++listed;
    if (block.size() >= block_size) {
      write(block, listed);
      block.clear();
    }
    return true;
  });
  write(block, listed);
}

}  // namespace find_pairs
