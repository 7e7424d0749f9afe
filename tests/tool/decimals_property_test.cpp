// Scenes of small integers, which an oracle decides, are stretched, moved and written as decimals.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

namespace decimals_property_test {

namespace {

/// The oracle's numbers are multiples of `pitch`, some with a nudge of 1 either way. Any longer
/// pitch with the same nudges leaves every comparison below as it is.
constexpr std::int64_t pitch = 1000;
constexpr std::int64_t far = 1000 * pitch;  // written as infinity

using numbers = std::vector<std::int64_t>;

enum class kind { segments, rectangles, sized, boxes, disks, triangles };
constexpr std::array<const char*, 6> headers = {"x1,y1,x2,y2", "xmin,ymin,xmax,ymax",
                                                "x,y,w,h",     "xmin,ymin,zmin,xmax,ymax,zmax",
                                                "x,y,r",       "wkt"};

struct rules {
  numbers window;  // for disks and triangles, everywhere or a point
  std::int64_t gap = 0;
  bool touching = true;

  [[nodiscard]] bool within(std::int64_t low, std::int64_t high) const {
    return touching ? low <= high : low < high;
  }
  [[nodiscard]] bool is_point() const { return window[0] != -far; }
};

bool boxes_meet(const numbers& a, const numbers& b, const rules& asked) {
  const std::size_t axes = a.size() / 2;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const std::int64_t low = 2 * std::max(a[axis], b[axis]) - asked.gap;
    const std::int64_t high = 2 * std::min(a[axes + axis], b[axes + axis]) + asked.gap;
    if (!asked.within(low, high) || !asked.within(low, 2 * asked.window[axes + axis]) ||
        !asked.within(2 * asked.window[axis], high)) {
      return false;
    }
  }
  return true;
}

bool disks_meet(const numbers& a, const numbers& b, const rules& asked) {
  const auto reaches = [&](const numbers& from, const numbers& to, std::int64_t twice_the_reach) {
    const std::int64_t dx = from[0] - to[0];
    const std::int64_t dy = from[1] - to[1];
    return asked.within(4 * (dx * dx + dy * dy), twice_the_reach * twice_the_reach);
  };
  if (!asked.is_point()) return reaches(a, b, 2 * (a[2] + b[2] + asked.gap));
  return reaches(a, asked.window, 2 * a[2] + asked.gap) &&
         reaches(b, asked.window, 2 * b[2] + asked.gap);
}

/// Positive if the point is left of the edge from that corner of a triangle.
std::int64_t side(const numbers& triangle, std::size_t corner, std::int64_t x, std::int64_t y) {
  const std::size_t from = 2 * corner;
  const std::size_t to = (from + 2) % 6;
  return (triangle[to] - triangle[from]) * (y - triangle[from + 1]) -
         (triangle[to + 1] - triangle[from + 1]) * (x - triangle[from]);
}

/// Both turn left, and meet unless an edge of one has the other wholly on its right.
bool triangles_meet(const numbers& a, const numbers& b, const rules& asked) {
  const auto no_edge_parts = [&](const numbers& triangle, const numbers& points) {
    for (std::size_t corner = 0; corner < 3; ++corner) {
      bool inside = false;
      for (std::size_t at = 0; at < points.size(); at += 2) {
        inside = inside || asked.within(0, side(triangle, corner, points[at], points[at + 1]));
      }
      if (!inside) return false;
    }
    return true;
  };
  if (asked.is_point()) return no_edge_parts(a, asked.window) && no_edge_parts(b, asked.window);
  return no_edge_parts(a, b) && no_edge_parts(b, a);
}

class trial {
 public:
  trial(kind shape, std::uint64_t seed) : shape_(shape), random_(seed) {
    // From a few digits to nearly all that 64 bits hold.
    const std::int64_t longest = std::array<std::int64_t, 3>{9999, 1LL << 44, 1LL << 58}[seed % 3];
    step_ = pitch + below(longest);
    origin_ = below(30 * longest) - 15 * longest;
    places_ = below(25);
    asked_.touching = below(2) == 0;
    if (shape != kind::triangles && below(4) != 0) asked_.gap = (1 + below(3)) * pitch + nudge();
    if (shape == kind::segments && asked_.gap == 0) asked_.touching = true;
    choose_window();
    while (objects_.size() < 16) objects_.push_back(next_object());
  }

  [[nodiscard]] lines pairs() const {
    const auto meet = shape_ == kind::disks       ? disks_meet
                      : shape_ == kind::triangles ? triangles_meet
                                                  : boxes_meet;
    lines found;
    for (std::size_t b = 0; b < objects_.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        if (!meet(objects_[a], objects_[b], asked_)) continue;
        found.push_back(std::to_string(a) + "," + std::to_string(b));
      }
    }
    std::ranges::sort(found);
    return found;
  }

  std::string table() {
    std::string text = headers[static_cast<std::size_t>(shape_)];
    for (const numbers& object : objects_) text += "\n" + row(object);
    return text;
  }

  std::string arguments() {
    std::string text = "--clearance " + length(asked_.gap) + " --window";
    for (const std::int64_t bound : asked_.window) text += " " + place(bound);
    return asked_.touching ? text : text + " --no-touching";
  }

 private:
  std::int64_t below(std::int64_t limit) {
    return static_cast<std::int64_t>(random_() % static_cast<std::uint64_t>(limit));
  }
  std::int64_t nudge() { return below(2) * (below(3) - 1); }
  [[nodiscard]] std::size_t axes() const { return shape_ == kind::boxes ? 3 : 2; }

  void choose_window() {
    numbers& window = asked_.window;
    window.assign(axes(), -far);
    window.resize(2 * axes(), far);
    if (shape_ == kind::disks || shape_ == kind::triangles) {
      if (below(2) == 0) return;
      window[0] = window[2] = (2 + below(4)) * pitch;
      window[1] = window[3] = (2 + below(4)) * pitch;
      return;
    }
    for (std::size_t at = 0; at < window.size(); ++at) {
      if (below(2) == 0) window[at] = (below(4) + (at < axes() ? 0 : 4)) * pitch + nudge();
    }
  }

  numbers next_object() {
    numbers object(shape_ == kind::triangles ? 6 : axes());
    for (std::int64_t& each : object) each = below(8) * pitch;
    if (shape_ == kind::triangles) {
      return side(object, 0, object[4], object[5]) > 0 ? object : next_object();
    }
    if (shape_ == kind::disks) return {object[0], object[1], (1 + below(3)) * pitch};
    const auto flat_axis = static_cast<std::size_t>(shape_ == kind::segments ? below(2) : 3);
    for (std::size_t axis = 0; axis < axes(); ++axis) {
      object.push_back(object[axis] + (axis == flat_axis ? 0 : (1 + below(3)) * pitch + nudge()));
    }
    return object;
  }

  std::string row(const numbers& object) {
    std::string text;
    if (shape_ == kind::triangles) {
      for (std::size_t at = 0; at < 8; ++at) {
        text += at == 0 ? "POLYGON ((" : at % 2 == 0 ? "," : " ";
        text += place(object[at % 6]);
      }
      return text + "))";
    }
    for (std::size_t at = 0; at < object.size(); ++at) {
      if (at > 0) text += ',';
      text += at >= 2 && shape_ == kind::disks   ? length(object[at])
              : at >= 2 && shape_ == kind::sized ? length(object[at] - object[at - 2])
                                                 : place(object[at]);
    }
    return text;
  }

  [[nodiscard]] std::int64_t stretched(std::int64_t value) const {
    const std::int64_t steps = (value + pitch / 2) / pitch;
    return steps * step_ + (value - steps * pitch);
  }

  std::string length(std::int64_t value) { return spelled(stretched(value)); }

  std::string place(std::int64_t value) {
    if (value == far || value == -far) return value < 0 ? "-inf" : "inf";
    return spelled(origin_ + stretched(value));
  }

  /// `units / 10^places`, with an exponent or a point, and perhaps with spare zeros.
  std::string spelled(std::int64_t units) {
    if (below(3) == 0) return std::to_string(units) + "e-" + std::to_string(places_);
    const auto places = static_cast<std::size_t>(places_);
    std::string digits = std::to_string(units < 0 ? -units : units);
    digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
    digits.insert(digits.size() - places, ".");
    return (units < 0 ? "-" : "") + digits + (below(2) == 0 ? "000" : "");
  }

  kind shape_;
  std::mt19937_64 random_;
  std::int64_t step_ = 0;
  std::int64_t origin_ = 0;
  std::int64_t places_ = 0;
  rules asked_;
  std::vector<numbers> objects_;
};

}  // namespace

TEST_CASE("decimals of up to 19 digits give the oracle's pairs") {
  const workspace here;
  for (std::size_t shape = 0; shape < headers.size(); ++shape) {
    std::size_t pairs = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
      trial drawn(static_cast<kind>(shape), seed);
      const std::string table = drawn.table();
      const std::string arguments = drawn.arguments();
      here.write("in", table);
      const outcome listed = here.run("in " + arguments);
      INFO(listed.error << "seed " << seed << ": " << arguments << "\n" << table);
      REQUIRE(listed.error.empty());
      REQUIRE(listed.rows() == drawn.pairs());
      pairs += listed.rows().size();
      if (seed % 3 != 0) continue;
      const std::size_t window = arguments.find("--window");
      REQUIRE(here.run("in --save saved " + arguments).rows() == listed.rows());
      REQUIRE(here.run("saved " + arguments.substr(window)).rows() == listed.rows());
    }
    CHECK(pairs > 1000);
  }
}

}  // namespace decimals_property_test
