#include "rational_oracle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <boost/multiprecision/cpp_int.hpp>

namespace rational_oracle {
namespace {

using integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// Never reduced, since no formula here is deep.
struct fraction {
  integer top = 0;
  integer bottom = 1;  // positive
};

fraction operator+(const fraction& a, const fraction& b) {
  if (a.bottom == b.bottom) return {a.top + b.top, a.bottom};
  return {a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom};
}
fraction operator-(const fraction& a, const fraction& b) { return a + fraction{-b.top, b.bottom}; }
fraction operator*(const fraction& a, const fraction& b) {
  return {a.top * b.top, a.bottom * b.bottom};
}
fraction operator/(const fraction& a, const fraction& b) {
  return {a.top * b.bottom * b.top.sign(), a.bottom * abs(b.top)};
}
std::strong_ordering operator<=>(const fraction& a, const fraction& b) {
  if (a.bottom == b.bottom) return a.top.compare(b.top) <=> 0;
  return (a.top * b.bottom).compare(b.top * a.bottom) <=> 0;
}
bool operator==(const fraction& a, const fraction& b) { return std::is_eq(a <=> b); }

using exact_point = std::array<fraction, 2>;

/// Writes numbers as whole multiples of the lowest bit of any that it has seen.
class common_unit {
 public:
  void see(number value) {
    if (value != 0) unit_ = std::min(unit_, split(value).second);
  }
  void see(const point& p) {
    see(p[0]);
    see(p[1]);
  }

  fraction operator()(number value) const {
    if (value == 0) return {};
    const auto [odd, exponent] = split(value);
    const integer size = integer(odd) << static_cast<unsigned>(exponent - unit_);
    return {value < 0 ? -size : size};
  }
  exact_point operator()(const point& p) const { return {(*this)(p[0]), (*this)(p[1])}; }

 private:
  static std::pair<std::uint64_t, int> split(number value) {
    int exponent = 0;
    const auto bits = static_cast<std::uint64_t>(std::frexp(std::abs(value), &exponent) * 0x1p64L);
    const int zeros = std::countr_zero(bits);
    return {bits >> zeros, exponent - 64 + zeros};
  }

  int unit_ = std::numeric_limits<int>::max();
};

struct edge {
  exact_point left;
  exact_point right;
  bool forward;
  std::size_t owner;

  bool vertical() const { return left[0] == right[0]; }
  fraction height(const fraction& x) const {
    return left[1] + (x - left[0]) * (right[1] - left[1]) / (right[0] - left[0]);
  }
};

void add_ring(std::vector<edge>& edges, const std::vector<point>& ring, const common_unit& exact,
              std::size_t owner) {
  for (std::size_t at = 0; at < ring.size(); ++at) {
    const point& next = ring[(at + 1) % ring.size()];
    if (ring[at] == next) continue;
    edges.push_back(
        {exact(std::min(ring[at], next)), exact(std::max(ring[at], next)), ring[at] < next, owner});
  }
}

/// The distinct values from `low` to `high`, those two among them, and one between each two.
std::vector<fraction> samples(std::vector<fraction> values, const fraction& low,
                              const fraction& high) {
  std::erase_if(values, [&](const fraction& value) { return value < low || value > high; });
  values.push_back(low);
  values.push_back(high);
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
  for (std::size_t at = values.size() - 1; at > 0; --at) {
    values.push_back((values[at - 1] + values[at]) / fraction{2});
  }
  return values;
}

/// The x of every vertex and every crossing.
std::vector<fraction> stops_of(const std::vector<edge>& edges) {
  std::vector<fraction> stops;
  for (const edge& a : edges) {
    stops.push_back(a.left[0]);
    stops.push_back(a.right[0]);
    for (const edge* b = edges.data(); b != &a; ++b) {
      const fraction& from = std::max(a.left[0], b->left[0]);
      const fraction& to = std::min(a.right[0], b->right[0]);
      if (from >= to) continue;
      const fraction start = a.height(from) - b->height(from);
      const fraction end = a.height(to) - b->height(to);
      if (start.top.sign() * end.top.sign() >= 0) continue;
      stops.push_back(from + (to - from) * start / (start - end));
    }
  }
  return stops;
}

/// Where an edge meets a vertical line, and whether it goes on to the right of it.
struct cut {
  fraction low;
  fraction high;
  bool goes_on;
  const edge* source;
};

std::vector<cut> cuts_at(const std::vector<edge>& edges, const fraction& x) {
  std::vector<cut> cuts;
  for (const edge& each : edges) {
    if (x < each.left[0] || x > each.right[0]) continue;
    const fraction low = each.vertical() ? each.left[1] : each.height(x);
    cuts.push_back({low, each.vertical() ? each.right[1] : low, x < each.right[0], &each});
  }
  return cuts;
}

std::vector<fraction> ends_of(const std::vector<cut>& cuts) {
  std::vector<fraction> ends;
  for (const cut& each : cuts) {
    ends.push_back(each.low);
    if (each.source->vertical()) ends.push_back(each.high);
  }
  return ends;
}

}  // namespace

// The least, over the window, of the larger power distance is at one of these candidates.
verdict meet(const disk& a, const disk& b, const window& range, number clearance) {
  common_unit exact;
  for (const point& p : {a.center, b.center, range.lo, range.hi}) exact.see(p);
  for (const number value : {a.radius, b.radius, clearance / 2}) exact.see(value);
  const std::array centers{exact(a.center), exact(b.center)};
  const std::array radii{exact(a.radius) + exact(clearance / 2),
                         exact(b.radius) + exact(clearance / 2)};
  const exact_point lo = exact(range.lo);
  const exact_point hi = exact(range.hi);
  const auto power = [&](std::size_t which, const exact_point& p) {
    const fraction dx = p[0] - centers[which][0];
    const fraction dy = p[1] - centers[which][1];
    return dx * dx + dy * dy - radii[which] * radii[which];
  };

  verdict found;
  const auto consider = [&](exact_point p) {
    for (std::size_t axis = 0; axis < 2; ++axis) p[axis] = std::clamp(p[axis], lo[axis], hi[axis]);
    const int larger = std::max(power(0, p).top.sign(), power(1, p).top.sign());
    found = {found.touching || larger <= 0, found.interiors || larger < 0};
  };
  // The difference of the powers is linear, and 0 on the radical line.
  const auto consider_line = [&](const exact_point& p, const exact_point& q) {
    const fraction start = power(0, p) - power(1, p);
    const fraction end = power(0, q) - power(1, q);
    if (found.interiors || start == end) return;
    const fraction t = start / (start - end);
    consider({p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])});
  };
  consider(centers[0]);
  consider(centers[1]);
  consider_line(centers[0], centers[1]);
  for (const exact_point& corner : {lo, hi}) {
    consider_line(corner, {corner[0] + fraction{1}, corner[1]});
    consider_line(corner, {corner[0], corner[1] + fraction{1}});
  }
  return found;
}

// Tries a point in every vertex, edge and face of the arrangement.
verdict meet(const polygon& a, const polygon& b, const window& range) {
  const std::vector<point> frame{
      range.lo, {range.hi[0], range.lo[1]}, range.hi, {range.lo[0], range.hi[1]}};
  const std::array<polygon, 3> all{a, b, {frame}};
  common_unit exact;
  for (const polygon& rings : all) {
    for (const auto& ring : rings) std::ranges::for_each(ring, [&](point p) { exact.see(p); });
  }
  std::vector<edge> edges;
  for (std::size_t owner = 0; owner < all.size(); ++owner) {
    for (const auto& ring : all[owner]) add_ring(edges, ring, exact, owner);
  }

  verdict found;
  for (const fraction& x : samples(stops_of(edges), exact(range.lo[0]), exact(range.hi[0]))) {
    const std::vector<cut> cuts = cuts_at(edges, x);
    const auto is_cut = [&](std::size_t owner) {
      return std::ranges::any_of(cuts, [&](const cut& c) { return c.source->owner == owner; });
    };
    if (!is_cut(0) || !is_cut(1)) continue;
    for (const fraction& y : samples(ends_of(cuts), exact(range.lo[1]), exact(range.hi[1]))) {
      std::array<bool, 3> odd{};
      std::array<bool, 3> on{};
      for (const cut& each : cuts) {
        if (each.low > y) continue;
        on[each.source->owner] |= y <= each.high;
        odd[each.source->owner] ^= each.goes_on;
      }
      found.touching |= (odd[0] || on[0]) && (odd[1] || on[1]);
      if (odd[0] && odd[1] && !on[0] && !on[1]) return {true, true};
    }
  }
  return found;
}

bool is_valid(const polygon& rings, const std::vector<bool>& is_hole) {
  common_unit exact;
  number reach = 0;
  for (const auto& ring : rings) {
    for (const point& p : ring) {
      exact.see(p);
      reach = std::max({reach, std::abs(p[0]), std::abs(p[1])});
    }
  }
  std::vector<edge> edges;
  std::vector<int> weights;  // what each ring adds to the depth when it runs forward below a point
  for (const auto& ring : rings) {
    fraction area;
    for (std::size_t at = 0; at < ring.size(); ++at) {
      const exact_point p = exact(ring[at]);
      const exact_point q = exact(ring[(at + 1) % ring.size()]);
      area = area + (p[0] * q[1] - p[1] * q[0]);
    }
    if (area.top == 0) return false;
    add_ring(edges, ring, exact, weights.size());
    weights.push_back(area.top.sign() * (is_hole[weights.size()] ? -1 : 1));
  }

  const std::vector<fraction> stops = stops_of(edges);
  if (stops.size() > 2 * edges.size()) return false;  // three can cross and keep every depth right
  for (const fraction& x : samples(stops, exact(-reach), exact(reach))) {
    const std::vector<cut> cuts = cuts_at(edges, x);
    const std::vector<fraction> ends = ends_of(cuts);
    for (const fraction& y : samples(ends, exact(-reach), exact(reach))) {
      int depth = 0;
      int on = 0;
      for (const cut& each : cuts) {
        on += each.low <= y && y <= each.high ? 1 : 0;
        if (!each.goes_on || each.low >= y) continue;
        depth += weights[each.source->owner] * (each.source->forward ? 1 : -1);
      }
      const bool at_vertex = std::ranges::count(stops, x) > 0 && std::ranges::count(ends, y) > 0;
      if (on == 0 ? depth < 0 || depth > 1 : on > 1 && !at_vertex) return false;
    }
  }
  return true;
}

}  // namespace rational_oracle
