#include "find_pairs/maps/feature_builder.hpp"

#include "find_pairs/read/rows.hpp"

namespace find_pairs {

scene empty_map(const std::string& source) {
  scene objects;
  objects.source = {source, "feature"};
  objects.kind = object_kind::geometries;
  return objects;
}

feature_builder::feature_builder(scene& objects, const read_settings& settings,
                                 std::span<const std::string> fields, std::span<const column> keys)
    : objects_(objects), geometry_(objects), texts_(fields.size()), cells_(fields.size()) {
  try {
    builder_.emplace(objects, settings, headings{fields, 0}, false);
    builder_->note_unused_columns(objects.source.name, fields.size(), keys);
  } catch (const bad_line& fault) {
    // A map with no features often has no attributes either, so this waits for the first.
    missing_column_ = fault.what();
    if (settings.name_heading) objects.label_column = "name";
  }
}

std::span<const column> feature_builder::used_columns() const {
  return builder_ ? builder_->used_columns() : std::span<const column>();
}

void feature_builder::add(
    const std::function<void(geometry_builder&, std::span<std::string>)>& read) {
  const std::size_t id = objects_.size();
  scene_builder& rows = builder();
  try {
    try {
      for (const column& used : used_columns()) texts_[used.index].clear();
      geometry_.begin_object(id);
      read(geometry_, texts_);
      for (const column& used : used_columns()) cells_[used.index] = trimmed(texts_[used.index]);
      rows.end_object({cells_, id});
    } catch (const bad_line& fault) {
      rows.skip_or_rethrow(fault, id);
    }
  } catch (const bad_line& fault) {
    throw fault.in(objects_.source);
  }
}

void feature_builder::add_deleted() {
  objects_.note_once("deleted", objects_.size(),
                     "this record is marked as deleted; such records keep their positions");
  builder().add_blank(objects_.size());
}

scene_builder& feature_builder::builder() {
  if (!builder_) throw bad_file_in(objects_.source.name, missing_column_);
  return *builder_;
}

}  // namespace find_pairs
