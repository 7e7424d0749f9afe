#include "find_pairs/read/reference_system.hpp"

#include <algorithm>
#include <array>

namespace find_pairs {

reference_system reference_system::of_srid(std::int64_t srid) {
  // The datums in wide use. Only a note depends on this.
  constexpr std::array in_degrees = {4326, 4979, 4258, 4269, 4267, 4283, 7844, 4167,
                                     4171, 4230, 4277, 4490, 4612, 4617, 4674, 6668};
  if (srid <= 0) return {};
  const std::string code = "EPSG:" + std::to_string(srid == 4979 ? 4326 : srid);
  return {code, code, "", std::ranges::count(in_degrees, srid) != 0};
}

reference_system reference_system::wgs84() {
  return {"WGS 84 (EPSG:4326)", "EPSG:4326", "+proj=longlat +datum=WGS84 +no_defs", true};
}

bool reference_system::differs_from(const reference_system& other) const {
  if (name.empty() || other.name.empty()) return false;
  if (!code.empty() && !other.code.empty()) return code != other.code;
  if (!definition.empty() && !other.definition.empty()) return definition != other.definition;
  return name != other.name;
}

}  // namespace find_pairs
