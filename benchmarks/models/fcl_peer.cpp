#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "sections.hpp"

// Clash detection as IfcClash has done it with FCL, and with two gains that its users seldom take:
// elements that collide need no distance, and the search for a distance starts at the clearance.

namespace bench {
namespace {

using mesh = fcl::BVHModel<fcl::OBBRSSd>;

bool come_within(const mesh& a, const mesh& b, double clearance) {
  const fcl::Transform3d unmoved = fcl::Transform3d::Identity();
  fcl::CollisionResultd contacts;
  if (fcl::collide(&a, unmoved, &b, unmoved, fcl::CollisionRequestd(), contacts) > 0) return true;
  fcl::DistanceResultd gap(clearance * (1 + 1e-6));
  return clearance > 0 && fcl::distance(&a, unmoved, &b, unmoved, fcl::DistanceRequestd(), gap) <=
                              clearance * (1 + 1e-9);
}

}  // namespace

std::function<element_pairs(double)> fcl_elements(const scene_file& file) {
  const auto meshes = std::make_shared<std::map<std::uint64_t, mesh>>();
  for (std::size_t at = 0; at < file.tags.size(); ++at) {
    const auto [entry, is_new] = meshes->try_emplace(file.tags[at].group.value_or(0));
    if (is_new) entry->second.beginModel();
    const std::vector<double>& n = file.objects.numbers[at];
    entry->second.addTriangle({n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]});
  }
  for (auto& [group, each] : *meshes) {
    each.endModel();
    each.computeLocalAABB();
  }
  return [meshes](double clearance) {
    scene bounds;
    std::vector<std::pair<std::uint64_t, const mesh*>> all;
    for (const auto& [group, each] : *meshes) {
      const fcl::Vector3d lo = each.aabb_local.min_;
      const fcl::Vector3d hi = each.aabb_local.max_.array() + clearance;
      bounds.boxes.push_back({{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}});
      all.emplace_back(group, &each);
    }
    pair_list near;
    join_by_grid(3, bounds, nullptr, 2, near);
    std::ranges::sort(near);
    element_pairs found;
    for (const auto [a, b] : near) {
      if (come_within(*all[a].second, *all[b].second, clearance))
        found.emplace_back(all[a].first, all[b].first);
    }
    return found;
  };
}

}  // namespace bench
