#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "find_pairs/picture/view.hpp"

namespace find_pairs {

/// A layer that counts the regions on each pixel, so that its size does not depend on how many
/// there are.
class shading {
 public:
  explicit shading(const view& seen);

  /// Adds the part that all the figures have in common inside `bounds`. A box costs O(1), and
  /// another shape the rows of pixels that its edges span.
  void add(std::span<const figure> figures, const extent& bounds);

  /// Regions, edges and rows added so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// An SVG image, the more opaque the more regions a pixel has.
  [[nodiscard]] std::string image(std::uint32_t colour, double least_opacity,
                                  double most_opacity) const;

 private:
  void add_box(const pixel_box& box);

  const view& seen_;
  std::size_t width_;
  std::size_t height_;
  /// A count is the sum of the changes above and to the left. One spare row and column.
  std::vector<std::int32_t> changes_;
  std::uint64_t work_ = 0;
};

}  // namespace find_pairs
