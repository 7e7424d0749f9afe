#include "find_pairs/read/headings.hpp"

#include <algorithm>
#include <vector>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

std::optional<column> headings::named_by(const std::string& flag,
                                         const std::optional<std::string>& name) const {
  if (!name) return std::nullopt;
  const auto reject = [&](const std::string& fault) {
    return bad_line(line, flag + " names the column " + excerpt(*name) + ", but " + fault);
  };
  if (names.empty()) throw reject("the file has no header or attributes");
  std::vector<std::string> known(names.begin(), names.end());
  std::string sought = *name;
  if (std::ranges::count(known, sought) == 0) {
    for (std::string& each : known) each = lower_case(each);
    sought = lower_case(sought);
  }
  if (std::ranges::count(known, sought) > 1) throw reject("the file has more than one");
  const auto found = std::ranges::find(known, sought);
  if (found == known.end()) throw reject("the file has only " + listed(names));
  return column{static_cast<std::size_t>(found - known.begin()), *name};
}

std::optional<column> headings::usual_label() const {
  for (const std::string usual : {"id", "name"}) {
    const auto found = std::ranges::find(names, usual, plain_heading);
    if (found == names.end()) continue;
    if (std::ranges::count(names, usual, plain_heading) > 1) {
      throw bad_line(line, "more than one column stands for " + usual + "; choose with --name");
    }
    return column{static_cast<std::size_t>(found - names.begin()), usual};
  }
  return std::nullopt;
}

std::string listed(std::span<const std::string> names) {
  constexpr std::size_t most_listed = 20;
  std::string list;
  for (std::size_t at = 0; at < std::min(names.size(), most_listed); ++at) {
    list += (at == 0 ? "" : ", ") + excerpt(names[at]);
  }
  return names.size() > most_listed
             ? list + " and " + std::to_string(names.size() - most_listed) + " more"
             : list;
}

}  // namespace find_pairs
