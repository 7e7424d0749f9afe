#include "find_pairs/write/summary_lists.hpp"

#include "find_pairs/read/text.hpp"
#include "find_pairs/write/pair_lines.hpp"

namespace find_pairs {

std::string cluster_list(std::span<const std::uint32_t> clusters) {
  std::string text = "id,cluster\n";
  for (std::size_t id = 0; id < clusters.size(); ++id)
    text += std::to_string(id) + ',' + std::to_string(clusters[id]) + '\n';
  return text;
}

std::string group_list(std::span<const pairscope::group_pair> groups,
                       std::span<const std::string> names, const list_format& format) {
  const bool marks_formulas = format.on_first_formula != nullptr;
  bool awaits_formula = marks_formulas;
  std::string text = "first_group,second_group,first,second\n";
  for (const auto& [first, second, example] : groups) {
    for (const std::uint64_t group : {first, second}) {
      if (group >= names.size()) {
        throw failure(exit_code::bad_input,
                      "--by-group: the saved index lacks the names of its groups; save it again "
                      "from the files that it was made from");
      }
      const std::string name = printable(names[static_cast<std::size_t>(group)]);
      if (awaits_formula && is_formula(name)) {
        awaits_formula = false;
        format.on_first_formula(name);
      }
      append_name(text, name, marks_formulas);
      text += ',';
    }
    text += std::to_string(example.first) + ',' + std::to_string(example.second) + '\n';
  }
  return text;
}

}  // namespace find_pairs
