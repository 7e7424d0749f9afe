#include "find_pairs/read/scene_builder.hpp"

#include <algorithm>
#include <utility>

#include "find_pairs/read/text.hpp"

namespace find_pairs {

scene_builder::scene_builder(scene& objects, const read_settings& settings, const headings& table,
                             bool encoding_is_known, decimal_mark_check* marks)
    : objects_(objects),
      settings_(settings),
      names_(objects, encoding_is_known),
      headings_(table.names),
      label_(settings.name_heading ? table.named_by("--name", settings.name_heading)
                                   : table.usual_label()),
      clearance_(table.named_by("--clearance-column", settings.clearance_heading)),
      marks_(marks) {
  if (label_) objects.label_column = settings.name_heading ? "name" : label_->name;
  if (settings.tags != nullptr) used_ = settings.tags->begin(table);
  if (label_) used_.push_back(*label_);
  if (clearance_) used_.push_back(*clearance_);
}

void scene_builder::note_unused_columns(const std::string& place, std::size_t count,
                                        std::span<const column> geometry,
                                        const std::string& advice) {
  std::vector<std::string> unused;
  for (std::size_t at = 0; at < count; ++at) {
    if (std::ranges::count(used_, at, &column::index) +
            std::ranges::count(geometry, at, &column::index) >
        0)
      continue;
    const bool has_heading = at < headings_.size() && !headings_[at].empty();
    unused.push_back(has_heading ? headings_[at] : "#" + std::to_string(at + 1));
  }
  if (unused.empty()) return;
  objects_.notes.push_back(place + (unused.size() == 1 ? ": the column " : ": the columns ") +
                           listed(unused) + (unused.size() == 1 ? " is ignored" : " are ignored") +
                           advice);
}

void scene_builder::end_object(const row_cells& row) {
  std::string label = label_ ? printable(names_.read(row, *label_)) : std::string();
  const literal clearance = clearance_in(row);
  add(row.line, std::move(label),
      settings_.tags != nullptr ? settings_.tags->read(row, names_, objects_)
                                : pairscope::object_tag(),
      clearance);
}

literal scene_builder::clearance_in(const row_cells& row) {
  if (!clearance_ || row.cells[clearance_->index].empty()) return {};
  const std::string_view cell = row.cells[clearance_->index];
  const parsed_literal gap = marks_ != nullptr ? parse_cell(cell) : parse_finite_number(cell);
  if (gap.fault != nullptr || gap.written.negative) {
    throw bad_line(row.line, clearance_->name + " " + excerpt(cell) + " " +
                                 (gap.fault != nullptr ? gap.fault : "is negative"));
  }
  if (marks_ != nullptr) marks_->see(cell, row.line);
  return {gap.value, gap.written};
}

void scene_builder::add_blank(std::size_t line) {
  objects_.drop_unfinished();
  add(line, {}, {}, {});
}

void scene_builder::skip_or_rethrow(const bad_line& fault, std::size_t line) {
  if (!settings_.skip_invalid || dynamic_cast<const bad_table*>(&fault) != nullptr) throw;
  add_blank(line);
  objects_.skip(objects_.size() - 1, fault.what());
}

void scene_builder::add(std::size_t line, std::string label, const pairscope::object_tag& tag,
                        const literal& clearance) {
  if (label_) objects_.labels.push_back(std::move(label));
  if (settings_.tags != nullptr) objects_.tags.push_back(tag);
  if (clearance_) objects_.clearances.push_back(clearance);
  objects_.end_object(line);
}

}  // namespace find_pairs
