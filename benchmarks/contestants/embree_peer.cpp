
#include <memory>
#include <span>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "contestant.hpp"

// One pass over triangles, by Embree's `rtcCollide`.

namespace bench {
namespace {

struct collision_context {
  const scene& objects;
  shape_test& shapes;
  pair_list& out;
};

/// Rounding to the nearest float keeps the order, so it loses no pair.
void write_bounds(const RTCBoundsFunctionArguments* arguments) {
  const auto& context = *static_cast<const collision_context*>(arguments->geometryUserPtr);
  const auto& [lo, hi] = context.objects.boxes[arguments->primID];
  const auto rounded = [](double value) { return static_cast<float>(value); };
  *arguments->bounds_o = {rounded(lo[0]), rounded(lo[1]), rounded(lo[2]), 0,
                          rounded(hi[0]), rounded(hi[1]), rounded(hi[2]), 0};
}

/// Embree gives each pair both ways round.
void test_pairs(void* user, RTCCollision* collisions, unsigned count) {
  const auto& [objects, shapes, out] = *static_cast<collision_context*>(user);
  for (const RTCCollision& each : std::span(collisions, count)) {
    if (each.primID0 >= each.primID1) continue;
    const extent common = common_part(objects.boxes[each.primID0], objects.boxes[each.primID1]);
    if (contains(common, {common.hi, common.lo}) &&
        shapes.meet_in(each.primID0, each.primID1, common, everywhere))
      out.push_back({each.primID0, each.primID1});
  }
}

}  // namespace

void join_by_embree(const scene& objects, shape_test& shapes, pair_list& out) {
  collision_context context{objects, shapes, out};
  const std::shared_ptr<RTCDeviceTy> device(rtcNewDevice("threads=1"), rtcReleaseDevice);
  const std::shared_ptr<RTCSceneTy> all(rtcNewScene(device.get()), rtcReleaseScene);
  const std::shared_ptr<RTCGeometryTy> geometry(
      rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_USER), rtcReleaseGeometry);
  rtcSetGeometryUserPrimitiveCount(geometry.get(), static_cast<unsigned>(objects.boxes.size()));
  rtcSetGeometryUserData(geometry.get(), &context);
  rtcSetGeometryBoundsFunction(geometry.get(), write_bounds, nullptr);
  rtcCommitGeometry(geometry.get());
  rtcAttachGeometry(all.get(), geometry.get());
  rtcCommitScene(all.get());
  rtcCollide(all.get(), all.get(), test_pairs, &context);
}

}  // namespace bench
