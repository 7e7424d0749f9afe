#include "find_pairs/read/geometry_builder.hpp"

#include <utility>

namespace find_pairs {

void geometry_builder::begin_object(std::size_t line) {
  line_ = line;
  chain_start_ = objects_.numbers.size();
}

bool geometry_builder::end_chain(chain_role role) {
  const std::size_t start = std::exchange(chain_start_, objects_.numbers.size());
  if (start != chain_start_) objects_.chains.push_back({start, chain_start_ - start, role});
  return start != chain_start_;
}

void geometry_builder::end_ring(bool is_hole) {
  if (is_hole) {
    if (end_chain(chain_role::hole) && !has_shell_) reject("a polygon has a hole, but no shell");
  } else {
    has_shell_ = end_chain(shell_role_);
    if (has_shell_) shell_role_ = chain_role::further_shell;
  }
}

void geometry_builder::drop_ordinates() {
  if (std::exchange(has_noted_ordinates_, true)) return;
  objects_.note(line_, "Z and M ordinates are dropped, here and from here on");
}

void geometry_builder::set_srid(std::int64_t srid) {
  if (srid <= 0 || srid == srid_) return;
  reference_system named = reference_system::of_srid(srid);
  if (named.differs_from(objects_.system)) {
    reject("the geometry is in " + named.name + ", but those before it are in " +
           objects_.system.name);
  }
  srid_ = srid;
  objects_.system = std::move(named);
}

void geometry_builder::require_nesting(std::size_t depth) const {
  if (depth <= deepest_nesting) return;
  reject("collections are nested more than " + std::to_string(deepest_nesting) + " deep");
}

void geometry_builder::reject_curves(const std::string& type) const {
  reject("the geometry is a " + type +
         ", and curves are not read; `ogr2ogr -nlt CONVERT_TO_LINEAR` makes edges of them");
}

}  // namespace find_pairs
