#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Well-known geometry types, by their numbers in WKB.
enum class geometry_type : std::uint32_t {
  point = 1,
  line = 2,
  polygon = 3,
  multi_point = 4,
  multi_line = 5,
  multi_polygon = 6,
  collection = 7,
  surface = 15,
  triangulation = 16,
  triangle = 17,
};

/// Appends what the parsers of WKT, WKB and GeoJSON find to a scene. Members throw `bad_line`.
class geometry_builder {
 public:
  /// Collections in collections.
  static constexpr std::size_t deepest_nesting = 32;

  /// `heights` is given the z of each vertex of WKT that has one.
  explicit geometry_builder(scene& objects, std::vector<literal>* heights = nullptr)
      : objects_(objects), heights_(heights) {}

  void begin_object(std::size_t line);

  void add_vertex(const literal& x, const literal& y) {
    objects_.append(x);
    objects_.append(y);
  }

  void add_height(const literal& z) {
    if (heights_ != nullptr) heights_->push_back(z);
  }

  /// Ends a run of vertices, which leaves no trace if it is empty.
  void end_line() { end_chain(chain_role::line); }
  void end_ring(bool is_hole);

  /// The rings that follow are those of another polygon or multi-polygon.
  void begin_area() { shell_role_ = chain_role::shell; }

  /// The vertices have a z or an m, which is dropped.
  void drop_ordinates();

  /// See `scene::note_once`.
  void note_once(const std::string& topic, const std::string& text) {
    objects_.note_once(topic, line_, text);
  }

  void set_srid(std::int64_t srid);
  void require_nesting(std::size_t depth) const;

  [[noreturn]] void reject(const std::string& cause) const { throw bad_line(line_, cause); }
  [[noreturn]] void reject_curves(const std::string& type) const;

 private:
  bool end_chain(chain_role role);

  scene& objects_;
  std::vector<literal>* heights_;
  std::size_t line_ = 0;
  std::size_t chain_start_ = 0;
  chain_role shell_role_ = chain_role::shell;
  bool has_shell_ = false;
  bool has_noted_ordinates_ = false;
  std::int64_t srid_ = 0;
};

}  // namespace find_pairs
