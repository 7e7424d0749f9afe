#pragma once

#include <cstdint>
#include <string>

namespace find_pairs {

/// What a map's coordinates mean, as far as its file says. All is empty if it does not.
struct reference_system {
  std::string name;        ///< For messages.
  std::string code;        ///< Such as "EPSG:4326", if it has one.
  std::string definition;  ///< PROJ's, if that is known.
  bool is_geographic = false;

  /// From a database's SRID, where 0 and below stand for none.
  static reference_system of_srid(std::int64_t srid);

  /// What GeoJSON is in, unless it says otherwise.
  static reference_system wgs84();

  /// False if either is unknown.
  [[nodiscard]] bool differs_from(const reference_system& other) const;
};

}  // namespace find_pairs
