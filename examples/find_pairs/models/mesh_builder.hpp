#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/models/model_group.hpp"
#include "find_pairs/models/model_rows.hpp"

namespace find_pairs {

/// Adds faces to a scene, each as one object of triangles. Members throw `bad_line`.
class mesh_builder {
 public:
  /// `more` are the columns that follow `part`.
  explicit mesh_builder(const model_job& job, std::span<const std::string> more = {})
      : job_(job), rows_(job, object_kind::triangles, {"part"}, more) {}

  void add_vertex(const vertex& next) {
    vertices_.push_back(next);
    is_used_.push_back(false);
  }

  [[nodiscard]] std::size_t vertex_count() const { return vertices_.size(); }

  /// The vertex at a position from 0, for the face on that line, which calls it `word`.
  const vertex& corner(std::size_t position, std::string_view word, std::size_t line);

  /// `read` lists a face's corners and fills in its cells, or throws `bad_line`.
  void add_face(std::size_t line,
                const std::function<void(face_ring&, std::span<std::string_view>)>& read);

  void finish() const;

 private:
  const model_job& job_;
  model_rows rows_;
  std::vector<vertex> vertices_;
  std::vector<bool> is_used_;
  face_ring corners_;
  std::size_t fans_ = 0;
  std::size_t first_fan_line_ = 0;
};

}  // namespace find_pairs
