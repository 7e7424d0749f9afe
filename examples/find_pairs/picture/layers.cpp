#include "find_pairs/picture/layers.hpp"

#include <array>
#include <map>
#include <optional>
#include <tuple>

#include "find_pairs/picture/shading.hpp"
#include "find_pairs/picture/svg.hpp"
#include "find_pairs/search/gaps.hpp"
#include "find_pairs/search/periodic.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t most_outline_bytes = 1'000'000;
constexpr std::uint64_t most_outlined_pairs = 5'000;
constexpr std::uint64_t most_marked_pairs = 50;
constexpr std::uint64_t most_shading_work = 30'000'000;

std::string group(std::uint32_t colour, const std::string& attributes, const std::string& content) {
  return "<g fill='" + svg::colour(colour) + "' stroke='" + svg::colour(colour) + "' " +
         attributes + ">\n" + content + "</g>\n";
}

std::string title_of(const figure& shape) {
  const scene& objects = shape.objects;
  return objects.label_column.empty() ? std::to_string(shape.id)
                                      : svg::escaped(objects.label_of(shape.id));
}

std::string path(const std::string& outline, const std::string& title,
                 const std::string& attributes = "") {
  return "<path d='" + outline + "'" + attributes + "><title>" + title + "</title></path>\n";
}

std::optional<std::string> object_outlines(const scene& objects, const view& seen) {
  std::string paths;
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const figure shape{objects, id};
    if (!seen.shows(shape.bounds())) continue;
    paths += "<g>" + svg::paths(shape, seen, 1) + "<title>" + title_of(shape) + "</title></g>\n";
    if (paths.size() > most_outline_bytes) return std::nullopt;
  }
  return paths;
}

/// Two objects that meet, each grown by half their clearance. In a periodic cell, the second is the
/// image that is nearest to the first.
struct overlap {
  std::array<figure, 2> figures;
  extent bounds{};

  overlap(const question& asked, coordinate_type type, pairscope::id_pair pair, const view& seen)
      : figures{
            grown_figure(asked, asked.first, pair.first, asked.second().clearance_of(pair.second)),
            grown_figure(asked, asked.second(), pair.second,
                         asked.first.clearance_of(pair.first))} {
    if (!asked.cell.empty()) {
      const std::array<double, 3> way = way_to_image(asked, type, pair);
      for (std::size_t axis = 0; axis < asked.dimension(); ++axis) {
        figures[1].shift[axis] = way[axis] + to_real(figures[0].coordinates()[axis]) -
                                 to_real(figures[1].coordinates()[axis]);
      }
    }
    bounds = common(common(figures[0].bounds(), figures[1].bounds()), seen.window());
  }
};

/// Draws the overlap of two curved or slanted shapes as one of them masked by the other.
class overlap_outlines {
 public:
  explicit overlap_outlines(const view& seen) : seen_(seen) {}

  void add(const overlap& found) {
    const auto& [first, second] = found.figures;
    const std::string title = title_of(first) + " and " + title_of(second);
    const pixel_box box = seen_.place(found.bounds);
    if ((first.fills_its_bounds() && second.fills_its_bounds()) || box.is_speck()) {
      const bool flat = box.left == box.right || box.top == box.bottom;
      const bool bold = box.is_speck() || flat;
      boxes_ += path(svg::outline(box), title, bold ? " stroke-width='4'" : "");
      return;
    }
    const std::string shape = define(first);
    const std::string other = define(second);
    const std::string mask = "m" + std::to_string(masks_++);
    definitions_ += "<mask id='" + mask + "' maskUnits='userSpaceOnUse' " +
                    svg::region(box, boldness) + "><use href='#" + other +
                    "' fill='#fff' stroke='#fff'/></mask>\n";
    masked_ +=
        "<use href='#" + shape + "' mask='url(#" + mask + ")'><title>" + title + "</title></use>\n";
  }

  /// A ring, which leads the eye to an overlap that is too thin to see.
  void mark(pixel_point place) {
    boxes_ +=
        "<path class='mark' d='" + svg::circle(place, 9) + "' fill='none' stroke-width='2'/>\n";
  }

  [[nodiscard]] bool is_small() const {
    return boxes_.size() + definitions_.size() + masked_.size() <= most_outline_bytes;
  }

  [[nodiscard]] std::string content() const {
    if (masked_.empty()) return boxes_;
    return "<g stroke-width='" + std::to_string(boldness) + "'>\n<defs>\n" + definitions_ +
           "</defs>\n" + masked_ + "</g>\n" + boxes_;
  }

 private:
  /// So that shapes that only touch leave a mark.
  static constexpr int boldness = 3;

  std::string define(const figure& shape) {
    const auto [entry, is_new] = defined_.try_emplace(
        {&shape.objects, shape.id, shape.margin, shape.shift}, defined_.size());
    std::string name = "s" + std::to_string(entry->second);
    if (is_new)
      definitions_ += "<g id='" + name + "'>" + svg::paths(shape, seen_, boldness) + "</g>\n";
    return name;
  }

  const view& seen_;
  std::map<std::tuple<const scene*, std::size_t, real, std::array<real, 3>>, std::size_t> defined_;
  std::string boxes_;
  std::string definitions_;
  std::string masked_;
  std::size_t masks_ = 0;
};

}  // namespace

std::string object_layer(const scene& objects, std::uint32_t colour, const view& seen) {
  if (const auto paths = object_outlines(objects, seen)) {
    return group(colour, "class='objects' fill-opacity='.16' stroke-opacity='.8'", *paths);
  }
  shading shades(seen);
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const figure shape{objects, id};
    const extent bounds = shape.bounds();
    if (seen.shows(bounds)) shades.add({&shape, 1}, bounds);
  }
  return shades.image(colour, 0.2, 0.55);
}

drawn_overlaps overlap_layer(const question& asked, const pair_search& search, std::uint64_t pairs,
                             std::uint32_t colour, const view& seen) {
  const coordinate_type type = asked.cell.empty() ? coordinate_type::doubles : exact_type(asked);
  if (pairs <= most_outlined_pairs) {
    overlap_outlines outlines(seen);
    const auto gap_of =
        pairs <= most_marked_pairs && !asked.is_aligned() ? gap_finder(asked, search) : nullptr;
    search.for_each_pair([&](pairscope::id_pair pair) {
      outlines.add(overlap(asked, type, pair, seen));
      if (gap_of) {
        const auto [x, y, z] = gap_of(pair).middle;
        if (!common({{x, y, z}, {x, y, z}}, seen.window()).empty()) outlines.mark(seen.place(x, y));
      }
      return outlines.is_small();
    });
    if (outlines.is_small()) {
      return {group(colour, "class='overlaps' fill-opacity='.8'", outlines.content()), pairs};
    }
  }
  shading shades(seen);
  std::uint64_t drawn = 0;
  search.for_each_pair([&](pairscope::id_pair pair) {
    const overlap found(asked, type, pair, seen);
    shades.add(found.figures, found.bounds);
    ++drawn;
    return shades.work() < most_shading_work;
  });
  return {shades.image(colour, 0.3, 1), drawn};
}

}  // namespace find_pairs
