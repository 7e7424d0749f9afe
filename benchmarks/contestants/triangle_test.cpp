#include <algorithm>
#include <array>
#include <variant>

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "contestant.hpp"

namespace bench {
namespace {

using corners = std::array<std::array<double, 3>, 3>;

/// CGAL's predicates decide whether two triangles meet. On a window's rim, their overlap is
/// constructed exactly, unless a shared corner settles it.
class triangle_test final : public shape_test {
 public:
  explicit triangle_test(const scene& objects) {
    for (const std::vector<double>& n : objects.numbers) {
      corners_.push_back({{{n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]}}});
      shapes_.push_back(shape_of<CGAL::Epick>(corners_.back()));
    }
  }

  bool meet_in(std::uint32_t a, std::uint32_t b, const extent& common,
               const extent& window) override {
    const auto is_shared = [&](const std::array<double, 3>& p) {
      return std::ranges::count(corners_[b], p) != 0 && contains(window, {p, p});
    };
    if (std::ranges::any_of(corners_[a], is_shared)) return true;
    const auto meet = [](const auto& first, const auto& second) -> bool {
      return CGAL::do_intersect(first, second);
    };
    if (!std::visit(meet, shapes_[a], shapes_[b])) return false;
    if (contains(window, common)) return true;

    const exact::Iso_cuboid_3 box(window.lo[0], window.lo[1], window.lo[2], window.hi[0],
                                  window.hi[1], window.hi[2]);
    const auto overlap_in_box = [&](const auto& first, const auto& second) {
      return boost::apply_visitor([&](const auto& overlap) { return meets(overlap, box); },
                                  *CGAL::intersection(first, second));
    };
    return std::visit(overlap_in_box, shape_of<exact>(corners_[a]), shape_of<exact>(corners_[b]));
  }

  bool meets_box(std::uint32_t number, const extent& box) override {
    const CGAL::Iso_cuboid_3<CGAL::Epick> cuboid(box.lo[0], box.lo[1], box.lo[2], box.hi[0],
                                                 box.hi[1], box.hi[2]);
    return std::visit([&](const auto& own) -> bool { return CGAL::do_intersect(own, cuboid); },
                      shapes_[number]);
  }

 private:
  using exact = CGAL::Epeck;
  template <std::default_initializable Kernel>
  using shape =
      std::variant<CGAL::Triangle_3<Kernel>, CGAL::Segment_3<Kernel>, CGAL::Point_3<Kernel>>;

  template <std::default_initializable Kernel>
  static shape<Kernel> shape_of(corners own) {
    std::ranges::sort(own);
    const auto point = [&](std::size_t at) {
      return CGAL::Point_3<Kernel>(own[at][0], own[at][1], own[at][2]);
    };
    if (own[0] == own[2]) return point(0);
    if (CGAL::collinear(point(0), point(1), point(2)))
      return CGAL::Segment_3<Kernel>(point(0), point(2));
    return CGAL::Triangle_3<Kernel>(point(0), point(1), point(2));
  }

  template <std::copyable Overlap>
  static bool meets(const Overlap& overlap, const exact::Iso_cuboid_3& box) {
    return CGAL::do_intersect(overlap, box);
  }

  static bool meets(const std::vector<exact::Point_3>& polygon, const exact::Iso_cuboid_3& box) {
    for (std::size_t at = 2; at < polygon.size(); ++at) {
      const exact::Triangle_3 part(polygon[0], polygon[at - 1], polygon[at]);
      if (!part.is_degenerate() && CGAL::do_intersect(part, box)) return true;
    }
    return false;
  }

  std::vector<corners> corners_;
  std::vector<shape<CGAL::Epick>> shapes_;
};

}  // namespace

shape_peers triangle_peers(const scene& objects) {
  return {std::make_shared<triangle_test>(objects)};
}

}  // namespace bench
