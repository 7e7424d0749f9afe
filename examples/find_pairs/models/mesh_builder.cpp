#include "find_pairs/models/mesh_builder.hpp"

#include <algorithm>

#include "find_pairs/models/faces.hpp"
#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

const vertex& mesh_builder::corner(std::size_t position, std::string_view word, std::size_t line) {
  if (position >= vertices_.size()) {
    throw bad_line(line, "the face names the vertex " + excerpt(word) + ", but the file has " +
                             counted(vertices_.size(), "vertex", "vertices"));
  }
  is_used_[position] = true;
  return vertices_[position];
}

void mesh_builder::add_face(
    std::size_t line, const std::function<void(face_ring&, std::span<std::string_view>)>& read) {
  rows_.add(line, [&](std::span<std::string_view> cells) {
    corners_.clear();
    read(corners_, cells);
    if (corners_.size() < 3)
      throw bad_line(line,
                     "a face needs three corners, but has " + std::to_string(corners_.size()));
    if (corners_.size() > 3) {
      if (append_face({&corners_, 1}, job_.objects)) return;
      if (fans_++ == 0) first_fan_line_ = line;
    }
    for (std::size_t at = 2; at < corners_.size(); ++at)
      append_triangle(corners_[0], corners_[at - 1], corners_[at], job_.objects);
  });
}

void mesh_builder::finish() const {
  if (!vertices_.empty() && job_.objects.size() == 0) {
    job_.reject(
        "the file has vertices but no faces; it may be cut short, and a cloud of points is read "
        "from a table with the columns x,y,z");
  }
  if (const auto unused =
          static_cast<std::size_t>(std::count(is_used_.begin(), is_used_.end(), false)))
    job_.note(counted(unused, "vertex is in no face, and is", "vertices are in no face, and are") +
              " ignored");
  if (fans_ > 0) {
    job_.objects.note(
        first_fan_line_,
        "this face crosses itself or has no area, and is cut as a fan from its first corner" +
            (fans_ > 1 ? ", like " + std::to_string(fans_ - 1) + " more" : ""));
  }
  rows_.finish();
}

}  // namespace find_pairs
