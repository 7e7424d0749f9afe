#include "find_pairs/search/hits.hpp"

#include <utility>
#include <vector>

#include "find_pairs/models/model_group.hpp"
#include "find_pairs/read/wkt.hpp"

namespace find_pairs {
namespace {

[[noreturn]] void reject_hits(const std::string& cause) {
  throw failure(exit_code::bad_usage, "--hits: " + cause);
}

/// The same geometry with its heights, as one object of triangles. A point or an edge of a line is
/// a triangle with equal corners.
scene in_space(const scene& flat, std::span<const literal> heights) {
  const auto corners_of = [&](const chain& run) {
    face_ring corners;
    for (std::size_t at = run.first_number; at < run.first_number + run.number_count; at += 2)
      corners.push_back({flat.literal_at(at), flat.literal_at(at + 1), heights[at / 2]});
    return corners;
  };
  scene solid;
  solid.source = flat.source;
  solid.kind = object_kind::triangles;
  for (std::size_t at = 0; at < flat.chains.size();) {
    const bool is_line = flat.chains[at].role == chain_role::line;
    std::vector<face_ring> rings{corners_of(flat.chains[at])};
    for (++at; at < flat.chains.size() && flat.chains[at].role == chain_role::hole; ++at)
      rings.push_back(corners_of(flat.chains[at]));
    if (is_line) {
      append_line(rings.front(), solid);
    } else if (!models().append_face(rings, solid)) {
      reject_hits("a polygon in space crosses itself or has no area");
    }
  }
  solid.end_object(1);
  return solid;
}

scene read_probe(const std::string& wkt, const scene& objects) {
  scene flat;
  flat.source.name = "--hits";
  flat.kind = object_kind::geometries;
  flat.system = objects.system;
  std::vector<literal> heights;
  geometry_builder into(flat, &heights);
  into.begin_object(1);
  read_wkt(wkt, into);
  flat.end_object(1);
  flat.system = {};
  if (flat.numbers.empty()) reject_hits("the geometry is empty");
  const std::string held = objects.source.name + " holds " + name_of(objects.kind);
  if (dimension_of(objects.kind) == 2) {
    if (!heights.empty()) reject_hits("the geometry has a z, but " + held + " in the plane");
    return flat;
  }
  if (2 * heights.size() != flat.numbers.size())
    reject_hits(held + " in space, so every vertex needs a z, as in POINT Z (1 2 3)");
  return in_space(flat, heights);
}

}  // namespace

void ask_for_hits(question& asked, const std::string& wkt) {
  try {
    asked.against = read_probe(wkt, asked.first);
  } catch (const bad_line& fault) {
    reject_hits(fault.what());
  }
  asked.against->is_binary = false;
  asked.asks_for_hits = true;
  // A saved file may have tags. The geometry is in no group and on every layer.
  asked.first.batches.clear();
  if (!asked.first.tags.empty()) asked.against->tags.emplace_back();
}

}  // namespace find_pairs
