#include "find_pairs/models/model_rows.hpp"

#include <algorithm>
#include <utility>

#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

std::vector<std::string> followed_by(std::vector<std::string> first,
                                     std::span<const std::string> more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

scene_builder builder_for(const model_job& job, std::span<const std::string> names) {
  try {
    return {job.objects, job.settings, {names, 0}, job.file.encoding_is_known};
  } catch (const bad_line& fault) {
    job.reject(fault.what());
  }
}

}  // namespace

model_rows::model_rows(const model_job& job, object_kind kind, std::vector<std::string> usual,
                       std::span<const std::string> more)
    : job_(job),
      headings_(followed_by(std::move(usual), more)),
      builder_(builder_for(job, headings_)),
      cells_(headings_.size()),
      has_text_(headings_.size()) {
  job.objects.kind = kind;
  if (job.settings.kind.value_or(kind) != kind)
    job.note("the objects are " + name_of(kind) + ", whatever --kind says");
  std::vector<column> own(headings_.size() - more.size());
  for (std::size_t at = 0; at < own.size(); ++at) own[at].index = at;
  builder_.note_unused_columns(job.file.source, headings_.size(), own);
}

void model_rows::add(std::size_t line,
                     const std::function<void(std::span<std::string_view>)>& read) {
  try {
    std::ranges::fill(cells_, std::string_view());
    read(cells_);
    for (const column& used : builder_.used_columns()) {
      if (!cells_[used.index].empty()) has_text_[used.index] = true;
    }
    builder_.end_object({cells_, line});
  } catch (const bad_line& fault) {
    builder_.skip_or_rethrow(fault, line);
  }
}

bool model_rows::uses(std::size_t index) const {
  return std::ranges::count(builder_.used_columns(), index, &column::index) != 0;
}

void model_rows::finish() const {
  for (std::size_t at = 0; at < headings_.size(); ++at) {
    if (uses(at) && !has_text_[at] && job_.objects.size() != 0)
      job_.note("the column " + excerpt(headings_[at]) + " is empty throughout this file");
  }
}

}  // namespace find_pairs
