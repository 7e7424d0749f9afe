#include "find_pairs/saved/saved_question.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <system_error>
#include <utility>

#include <pairscope/files.hpp>

#include "find_pairs/read/bytes.hpp"
#include "find_pairs/saved/saved_scene.hpp"
#include "find_pairs/saved/saved_window.hpp"

namespace find_pairs {
namespace {

// A file with batches of layers has an empty index, which a reader of version 1 would believe. One
// of version 2 would index its objects without their own clearances.
constexpr std::uint64_t plain_version = 1;
constexpr std::uint64_t batched_version = 2;
constexpr std::uint64_t batched_clearances_version = 3;
// Since this version, the index of solids has a type that takes capsules too, and there are points
// in space. A flag says whether there are batches.
constexpr std::uint64_t space_version = 4;
constexpr const char* summary_name = "find_pairs";
constexpr const char* groups_name = "find_pairs groups";

std::string part_name(const char* part, std::size_t scene_number) {
  return std::string(summary_name) + " " + part + " " + std::to_string(scene_number);
}

/// The oldest whose reader understands the file.
std::uint64_t version_for(const question& asked, engine_choice engine) {
  if (engine == engine_choice::solids ||
      std::max(asked.first.kind, asked.second().kind) >= object_kind::points3d)
    return space_version;
  if (!asked.has_batches()) return plain_version;
  return asked.has_own_clearances() ? batched_clearances_version : batched_version;
}

std::string summary_of(const question& asked, const pair_search& search, const flag_values& flags,
                       const std::vector<std::string>& notes) {
  varint_writer out;
  const std::uint64_t version = version_for(asked, search.plan().engine);
  out.put(version);
  if (version == space_version) out.put(asked.has_batches() ? 1 : 0);
  out.put(static_cast<std::uint64_t>(search.plan().engine));
  out.put(static_cast<std::uint64_t>(search.plan().type));
  out.put_signed(asked.unit);
  const bool needs_objects =
      asked.has_batches() || !search.pieces().is_plain() || !fits<double>(asked.clearance);
  for (const bool fact :
       {asked.is_rounded, asked.has_only_valid_polygons, needs_objects, asked.against.has_value()})
    out.put(fact ? 1 : 0);
  for (const scene* objects : asked.scenes()) put_outline(out, *objects);
  out.put(flags.size());
  for (const auto& [flag, value] : flags) {
    out.put_text(flag);
    out.put_text(value);
  }
  out.put(notes.size());
  for (const std::string& note : notes) out.put_text(note);
  return std::move(out.bytes);
}

}  // namespace

bool is_saved_index(const std::string& path) {
  std::error_code missing;
  if (path == "-" || !std::filesystem::is_regular_file(path, missing)) return false;
  return path.ends_with(".pairscope") ||
         load(path, saved_index_signature.size()) == saved_index_signature;
}

question_saver::question_saver(const question& as_read) {
  for (const scene* objects : as_read.scenes()) {
    numbers_.push_back(saved_numbers(*objects));
    clearances_.push_back(saved_clearances(*objects));
  }
}

void question_saver::save(const std::string& path, const question& asked, const pair_search& search,
                          const flag_values& flags, const std::vector<std::string>& notes) const {
  std::map<std::string, std::string> parts{{summary_name, summary_of(asked, search, flags, notes)}};
  for (std::size_t at = 0; at < numbers_.size(); ++at) {
    parts[part_name("numbers", at)] = numbers_[at];
    if (!clearances_[at].empty()) parts[part_name("clearances", at)] = clearances_[at];
    parts[part_name("objects", at)] = saved_objects(*asked.scenes()[at]);
    parts[part_name("names", at)] = saved_labels(*asked.scenes()[at]);
    varint_writer source;
    source.put(asked.scenes()[at]->fingerprint);
    parts[part_name("source", at)] = std::move(source.bytes);
    if (asked.has_batches()) parts[part_name("batches", at)] = saved_batches(*asked.scenes()[at]);
  }
  if (flags.contains("--group")) {
    varint_writer groups;
    groups.put(asked.group_names.size());
    for (const std::string& name : asked.group_names) groups.put_text(name);
    parts[groups_name] = std::move(groups.bytes);
  }
  std::vector<pairscope::attachment> attachments;
  attachments.reserve(parts.size());
  for (const auto& [name, bytes] : parts)
    attachments.push_back({name, std::as_bytes(std::span(bytes))});
  search.save(path, attachments);
}

saved_question::saved_question(std::string path, const pairscope::options& settings,
                               bool is_trusted)
    : path_(std::move(path)),
      file_(std::make_shared<pairscope::index_file>(
          path_, settings,
          is_trusted ? pairscope::file_check::header_only : pairscope::file_check::every_byte)) {
  varint_reader in(attachment(summary_name), path_);
  const std::uint64_t version = in.next();
  if (version < plain_version || version > space_version)
    throw failure(exit_code::bad_input, path_ + " was saved by a newer find_pairs");
  has_batches_ = version == space_version ? in.next_flag() : version != plain_version;
  plan_.engine =
      static_cast<engine_choice>(in.next_up_to(static_cast<std::size_t>(engine_choice::solids)));
  plan_.type = static_cast<coordinate_type>(
      in.next_up_to(static_cast<std::size_t>(coordinate_type::unsigned_integer)));
  if (plan_.engine != engine_choice::solids || version == space_version) plan_.file = file_.get();
  outline_.unit = static_cast<std::int32_t>(in.next_signed());
  outline_.is_rounded = in.next_flag();
  outline_.has_only_valid_polygons = in.next_flag();
  needs_objects_ = in.next_flag() || plan_.file == nullptr;
  if (in.next_flag()) outline_.against.emplace();
  std::size_t number = 0;
  for (scene* objects : outline_.scenes()) {
    *objects = next_outline(in);
    objects->saved_labels = attachment(part_name("names", number));
    if (const std::string source = part_name("source", number++); file_->attachment(source)) {
      objects->fingerprint = varint_reader(attachment(source), path_).next();
    }
    in.require(dimension_of(objects->kind) == dimension_of(plan_.engine));
  }
  for (std::size_t count = in.next_count(); count > 0; --count) {
    const std::string flag = in.next_text();
    flags_[flag] = in.next_text();
  }
  notes_.resize(in.next_count());
  for (std::string& note : notes_) note = in.next_text();
}

std::optional<question> saved_question::in_window(std::span<const literal> window) const {
  question asked = outline_;
  if (needs_objects_ || !place_window(asked, window, plan_.type)) return std::nullopt;
  return asked;
}

question saved_question::with_objects() const {
  question asked = outline_;
  asked.unit = 0;
  asked.is_rounded = false;
  std::size_t number = 0;
  for (scene* objects : asked.scenes()) {
    read_objects({attachment(part_name("numbers", number)), path_},
                 {attachment(part_name("objects", number)), path_}, *objects);
    if (has_batches_) read_batches({attachment(part_name("batches", number)), path_}, *objects);
    if (const std::string own = part_name("clearances", number); file_->attachment(own))
      read_clearances({attachment(own), path_}, *objects);
    ++number;
  }
  if (file_->attachment(groups_name)) {
    varint_reader in(attachment(groups_name), path_);
    asked.group_names.resize(in.next_count());
    for (std::string& name : asked.group_names) name = in.next_text();
  }
  return asked;
}

std::string_view saved_question::attachment(const std::string& name) const {
  const auto bytes = file_->attachment(name);
  if (!bytes)
    throw failure(exit_code::bad_input,
                  path_ + " is a saved index, but not one that find_pairs saved");
  return {reinterpret_cast<const char*>(bytes->data()), bytes->size()};
}

}  // namespace find_pairs
