#include "find_pairs/picture/picture.hpp"

#include <algorithm>

#include "find_pairs/picture/layers.hpp"
#include "find_pairs/picture/svg.hpp"
#include "find_pairs/picture/view.hpp"

namespace find_pairs {
namespace {

constexpr std::uint32_t first_colour = 0x2f6db5;
constexpr std::uint32_t second_colour = 0x2a9d6f;
constexpr std::uint32_t overlap_colour = 0xe8491d;
constexpr std::uint32_t ink_colour = 0x1f2933;
constexpr int caption_height = 36;

std::string with_commas(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, 1, ',');
  return text;
}

std::string coloured(const std::string& text, std::uint32_t colour) {
  return "<tspan font-weight='bold' fill='" + svg::colour(colour) + "'>" + text + "</tspan>";
}

std::string census(const scene& objects, std::uint32_t colour) {
  std::string noun = name_of(objects.kind);
  if (objects.kind == object_kind::geometries) {
    const bool has_lines = std::ranges::count(objects.chains, chain_role::line, &chain::role) != 0;
    noun = has_lines ? "features" : "polygons";
  }
  if (noun.ends_with("3d")) noun.resize(noun.size() - 2);
  if (objects.kind == object_kind::triangles && objects.numbers.size() > 9 * objects.size())
    noun = "faces";
  if (objects.size() == 1) noun.resize(noun.size() - (noun.ends_with("xes") ? 2 : 1));
  return coloured(with_commas(objects.size()) + " " + noun, colour);
}

std::string caption(const question& asked, std::uint64_t pairs, std::uint64_t drawn) {
  std::string text = census(asked.first, first_colour);
  if (asked.against)
    text += " against " + (asked.asks_for_hits ? coloured("a geometry", second_colour)
                                               : census(*asked.against, second_colour));
  if (asked.dimension() == 3) text += ", seen along z";
  text += ": " + coloured(with_commas(pairs) + (asked.asks_for_hits ? " hit" : " pair") +
                              (pairs == 1 ? "" : "s"),
                          overlap_colour);
  if (!asked.window.empty()) text += " in the window";
  if (drawn < pairs) text += " (" + with_commas(drawn) + " drawn)";
  return text;
}

/// A dashed frame, and a veil over all that is outside it.
std::string window_layer(const view& seen) {
  const pixel_box box = seen.place(seen.window());
  const std::string frame = svg::outline(box);
  const std::string all = svg::outline(
      pixel_box{0, 0, static_cast<double>(seen.width()), static_cast<double>(seen.height())});
  return "<path d='" + all + frame + "' fill='#fff' fill-opacity='.4' pointer-events='none'/>\n" +
         "<path class='window' d='" + frame + "' fill='none' stroke='" + svg::colour(ink_colour) +
         (box.is_speck() ? "' stroke-width='9'/>\n"
                         : "' stroke-width='2' stroke-dasharray='7 6'/>\n");
}

}  // namespace

std::string draw_picture(const question& asked, const pair_search& search) {
  const view seen(asked);
  const std::uint64_t pairs = search.count();
  const drawn_overlaps overlaps = overlap_layer(asked, search, pairs, overlap_colour, seen);
  const std::string width = std::to_string(seen.width());
  const std::string height = std::to_string(seen.height() + caption_height);

  std::string text = "<svg xmlns='http://www.w3.org/2000/svg' width='" + width + "' height='" +
                     height + "' viewBox='0 0 " + width + " " + height + "'>\n";
  text += "<rect width='100%' height='100%' fill='#fff'/>\n";
  text += "<svg width='" + width + "' height='" + std::to_string(seen.height()) +
          "' fill-rule='evenodd' stroke-linecap='round' stroke-linejoin='round'>\n";
  text += object_layer(asked.first, first_colour, seen);
  if (asked.against) text += object_layer(*asked.against, second_colour, seen);
  if (!asked.window.empty()) text += window_layer(seen);
  text += overlaps.layer + "</svg>\n";
  text += "<text x='20' y='" + std::to_string(seen.height() + caption_height / 2 + 2) +
          "' font-family='sans-serif' font-size='15' fill='" + svg::colour(ink_colour) + "'>" +
          caption(asked, pairs, overlaps.pairs) + "</text>\n";
  return text + "</svg>\n";
}

}  // namespace find_pairs
