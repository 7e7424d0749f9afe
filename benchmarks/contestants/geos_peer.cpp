#include <geos_c.h>

#include <memory>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "contestant.hpp"

namespace bench {
namespace {

using geometry = std::unique_ptr<GEOSGeometry, decltype(&GEOSGeom_destroy)>;
using prepared = std::unique_ptr<const GEOSPreparedGeometry, decltype(&GEOSPreparedGeom_destroy)>;

geometry owned(GEOSGeometry* made) { return {made, GEOSGeom_destroy}; }

geometry rectangle(const extent& box) {
  return owned(GEOSGeom_createRectangle(box.lo[0], box.lo[1], box.hi[0], box.hi[1]));
}

geometry polygon(outline vertices) {
  vertices.push_back(vertices.front());
  std::vector<double> flat;
  for (const auto& vertex : vertices) flat.insert(flat.end(), vertex.begin(), vertex.end());
  GEOSCoordSequence* const ring =
      GEOSCoordSeq_copyFromBuffer(flat.data(), static_cast<unsigned>(vertices.size()), 0, 0);
  return owned(GEOSGeom_createPolygon(GEOSGeom_createLinearRing(ring), nullptr, 0));
}

std::vector<geometry> geometries_of(const scene& objects) {
  initGEOS(nullptr, nullptr);
  std::vector<geometry> all;
  all.reserve(objects.boxes.size());
  for (const outline& vertices : objects.polygons) all.push_back(polygon(vertices));
  for (const std::string& text : objects.wkt) all.push_back(owned(GEOSGeomFromWKT(text.c_str())));
  return all;
}

class geos_index final : public shape_test, public contestant {
 public:
  geos_index(const scene& objects, const std::vector<geometry>& shapes)
      : objects_(objects), ids_(shapes.size()), shapes_(shapes) {
    tree_.reset(GEOSSTRtree_create(10));
    std::iota(ids_.begin(), ids_.end(), 0U);
    for (std::uint32_t& id : ids_) {
      prepared_.emplace_back(GEOSPrepare(shapes_[id].get()), GEOSPreparedGeom_destroy);
      GEOSSTRtree_insert(tree_.get(), shapes_[id].get(), &id);
      sizes_.push_back(GEOSGetNumCoordinates(shapes_[id].get()));
    }
    query(shapes_.front().get(), hits_);  // the first query builds the tree
  }

  /// The larger shape is the prepared one. On the rim the other is clipped to the window, once a
  /// query; an overlay is far slower.
  bool meet_in(std::uint32_t a, std::uint32_t b, const extent& common,
               const extent& window) override {
    if (sizes_[a] < sizes_[b]) std::swap(a, b);
    const GEOSGeometry* const other =
        contains(window, common) ? shapes_[b].get() : clipped(b, window);
    return GEOSPreparedIntersects(prepared_[a].get(), other) == 1;
  }

  bool meets_box(std::uint32_t shape, const extent& box) override {
    if (!probe_ || box.lo != probed_.lo || box.hi != probed_.hi) probe_ = rectangle(probed_ = box);
    return GEOSPreparedIntersects(prepared_[shape].get(), probe_.get()) == 1;
  }

  void pairs(const extent& window, pair_list& out) override {
    out.clear();
    query(rectangle(common_part(window, {{-1e300, -1e300, 0}, {1e300, 1e300, 0}})).get(), hits_);
    for (const std::uint32_t a : hits_) {
      const extent part = common_part(objects_.boxes[a], window);
      // Clipping costs an allocation, and pays only for a shape that sticks out.
      if (contains(window, objects_.boxes[a])) {
        query(shapes_[a].get(), near_);
      } else {
        query(rectangle(part).get(), near_);
      }
      for (const std::uint32_t b : near_) {
        if (a < b && meet_in(a, b, common_part(objects_.boxes[a], objects_.boxes[b]), window)) {
          out.push_back({a, b});
        }
      }
    }
  }

 private:
  const GEOSGeometry* clipped(std::uint32_t id, const extent& window) {
    if (window.lo != clipped_to_.lo || window.hi != clipped_to_.hi) {
      clipped_ = decltype(clipped_)();
      clipped_to_ = window;
    }
    geometry& part = clipped_.try_emplace(id, owned(nullptr)).first->second;
    if (!part) {
      part = owned(GEOSClipByRect(shapes_[id].get(), window.lo[0], window.lo[1], window.hi[0],
                                  window.hi[1]));
    }
    return part.get();
  }

  void query(const GEOSGeometry* around, std::vector<std::uint32_t>& found) {
    found.clear();
    const auto keep = [](void* id, void* list) {
      static_cast<std::vector<std::uint32_t>*>(list)->push_back(*static_cast<std::uint32_t*>(id));
    };
    GEOSSTRtree_query(tree_.get(), around, keep, &found);
  }

  const scene& objects_;
  std::vector<std::uint32_t> ids_;
  const std::vector<geometry>& shapes_;
  std::vector<int> sizes_;
  std::vector<prepared> prepared_;
  std::unique_ptr<GEOSSTRtree, decltype(&GEOSSTRtree_destroy)> tree_{nullptr, GEOSSTRtree_destroy};
  extent probed_{};
  geometry probe_ = owned(nullptr);
  extent clipped_to_{};
  std::unordered_map<std::uint32_t, geometry> clipped_;
  std::vector<std::uint32_t> hits_;
  std::vector<std::uint32_t> near_;
};

}  // namespace

shape_peers geos_peers(const scene& objects) {
  const auto shapes = std::make_shared<std::vector<geometry>>(geometries_of(objects));
  const std::shared_ptr<geos_index> index(new geos_index(objects, *shapes),
                                          [shapes](geos_index* made) { delete made; });
  return {index, peer{"GEOS STRtree", false, index}, [&objects, shapes](pair_list& out) {
            geos_index(objects, *shapes).pairs(everywhere, out);
          }};
}

}  // namespace bench
