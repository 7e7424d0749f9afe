#include "find_pairs/answerer.hpp"

#include <algorithm>
#include <utility>

#include "find_pairs/built_in_scene.hpp"
#include "find_pairs/models/model_group.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/header.hpp"
#include "find_pairs/read/read_scene.hpp"
#include "find_pairs/saved/sources.hpp"
#include "find_pairs/search/consistency.hpp"
#include "find_pairs/search/gaps.hpp"
#include "find_pairs/search/hits.hpp"
#include "find_pairs/search/periodic.hpp"
#include "find_pairs/search/screen.hpp"
#include "find_pairs/search/whole_numbers.hpp"

namespace find_pairs {

answerer::answerer(command given, progress_line& progress,
                   std::function<void(const std::string&)> tell)
    : given_(std::move(given)), progress_(progress), tell_(std::move(tell)), tags_(given_.tags) {
  if (!given_.file) {
    const bool own_window = !given_.window.empty();
    if (!own_window) given_.window = parse_window(built_in_window);
    tell_("no FILE, so this is the built-in scene" +
          (own_window ? "" : " in the window " + std::string(built_in_window)) + "; see --help");
  } else if (is_saved_index(*given_.file)) {
    open(*given_.file, given_.trust && !given_.save);  // or damage would get new checksums
    check_sources();
  }
  require_agreeing_flags(given_);
  if (given_.save) {
    save(*given_.save);
    if (given_.window.empty() && !needs_objects()) return;
  }
  if (load_alone()) return;
  read();
  if (given_.hits) ask_for_hits(asked_, *given_.hits);
  asked_.min_depth = given_.min_depth;
  settle(given_.window);
  index(false);
}

/// Whether the question is more than an index can answer alone.
bool answerer::needs_objects() const {
  return given_.hits || given_.min_depth || given_.cell || given_.clusters || given_.by_group;
}

void answerer::open(const std::string& path, bool is_trusted) {
  const saved_question& saved = saved_.emplace(path, settings("checking"), is_trusted);
  given_ = with_saved_flags(given_, saved.flags());
  require_window_size(saved.outline(), given_.window.size());
  if (given_.hits && saved.outline().against) {
    throw failure(exit_code::bad_usage,
                  "--hits takes one file, but " + path + " was saved with --against");
  }
  if (!notes_.empty()) return;
  for (const std::string& each : saved.notes()) note(each);
}

void answerer::check_sources() {
  if (!saved_) return;
  const question& outline = saved_->outline();
  protect_sources(given_, outline);
  if (!given_.against) return;
  const auto doubt =
      compare_with_saved(*given_.against, outline.second(), given_.file.value_or(""));
  if (doubt) tell_(*doubt);
}

/// What is saved owes nothing to the window, --hits or --min-depth. Those are then asked of the
/// file.
void answerer::save(const std::string& path) {
  read();
  require_window_size(asked_, given_.window.size());
  const question_saver saver(asked_);
  settle({});
  index(true);
  progress_.begin("saving");
  saver.save(path, asked_, *search_, given_.index_flags, notes_);
  if (!given_.window.empty() || needs_objects()) open(path, true);
}

bool answerer::load_alone() {
  if (!saved_ || given_.svg || needs_objects()) return false;
  if (given_.gaps && saved_->outline().is_aligned()) return false;
  std::optional<question> placed = saved_->in_window(given_.window);
  if (!placed) return false;
  asked_ = std::move(*placed);
  search_ = follow_plan(asked_, saved_->plan(), settings("indexing"));
  return true;
}

void answerer::read() {
  search_.reset();
  if (saved_) {
    asked_ = saved_->with_objects();
  } else if (given_.file) {
    asked_.first = read_file(*given_.file, given_.reading.layer);
    if (given_.against) asked_.against = read_file(*given_.against, given_.against_layer);
  } else {
    read_settings as_built = reading();
    as_built.encoding.reset();
    asked_.first = read_scene(std::string(built_in_scene), "the built-in scene", as_built);
  }
  if (const auto doubt = saved_ ? std::nullopt : tags_.finish(asked_.scenes())) note(*doubt);
  if (!saved_ && (given_.by_group || given_.save)) asked_.group_names = tags_.group_names();
  if (saved_ && given_.cell && given_.cell->empty())
    throw failure(exit_code::bad_usage,
                  "--cell: a saved index keeps no cell; give its lengths or its vectors");
  for (const std::string& doubt : ask_in_cell(asked_, given_.cell)) note(doubt);
  asked_.touching = given_.touching;
}

scene answerer::read_file(const std::string& path, const layer_choice& layer) {
  read_settings settings = reading();
  settings.layer = layer;
  settings.read_model = [](const model_file& file, const read_settings& told) {
    return models().read(file, told);
  };
  settings.progress = [&](double fraction) { progress_.show("reading", fraction); };
  std::string bytes = unpacked(load(path), source_name(path));
  const std::uint64_t fingerprint = given_.save ? fingerprint_of(bytes, path) : 0;
  scene objects = read_scene(std::move(bytes), path, settings);
  objects.fingerprint = fingerprint;
  if (objects.kind_is_guessed) {
    note(objects.source.name + " has no header, so it is read as " + name_of(objects.kind) + " (" +
         usual_header(objects.kind) + "); --kind says what it holds");
  }
  for (const std::string& assumption : objects.notes) note(assumption);
  return objects;
}

read_settings answerer::reading() {
  read_settings settings = given_.reading;
  if (tags_.is_wanted()) settings.tags = &tags_;
  return settings;
}

void answerer::settle(std::span<const literal> window) {
  const std::optional<std::string> rounding = make_whole(asked_, window, given_.clearance);
  if (asked_.min_depth) require_depths(asked_);
  // Saved objects have been through the rest, unless this window has them rounded.
  if (saved_ && !asked_.asks_for_hits && asked_.is_rounded == saved_->outline().is_rounded) return;
  for (const std::string& meaning : check_consistency(asked_)) note(meaning);
  if (rounding) note(*rounding);
  progress_.begin("checking");
  for (const std::string& faults : screen(asked_, {given_.strict, given_.reading.skip_invalid}))
    note(faults);
}

void answerer::index(bool is_to_be_saved) {
  const bool wants_index = is_to_be_saved || given_.explain || !given_.window.empty();
  // An index would list every pair for a summary, where one pass skips most of them.
  const bool prefers_pass = !wants_index && (given_.cell || given_.clusters || given_.by_group);
  const bool is_saved = saved_ && !asked_.asks_for_hits && !prefers_pass;
  index_plan saved;
  if (is_saved && asked_.unit == saved_->outline().unit &&
      asked_.is_rounded == saved_->outline().is_rounded)
    saved = saved_->plan();
  // An index would be built for the one geometry of --hits, and used once.
  saved.needs_index = wants_index || saved.file != nullptr ||
                      (!asked_.asks_for_hits && given_.gaps && gaps_need_index(asked_));
  pairscope::options chosen = settings(saved.needs_index ? "indexing" : "counting");
  // `one_pass` works while the list is written, which shows its own progress.
  if (!saved.needs_index && !given_.count) chosen.progress = nullptr;
  // On many threads, it would be chance which pair is found for two groups.
  if (!saved.needs_index && given_.by_group && !given_.count) chosen.threads = 1;
  search_ = prepare_search(asked_, chosen, saved);
  if (!saved_ || !is_saved) return;
  if (asked_.has_batches()) {
    tell_("an index is saved for at most 64 layers, so these objects were indexed again");
  } else if (saved_->plan().file == nullptr) {
    if (!is_to_be_saved)
      tell_(
          "an earlier find_pairs saved these objects, so its index is not used; --save renews it");
  } else if (search_->plan().file == nullptr && !asked_.window.empty()) {
    tell_(std::string(asked_.min_depth ? "--min-depth or " : "") +
          "the window has digits that the saved numbers cannot hold, so they were indexed again");
  }
}

pairscope::options answerer::settings(const char* activity) {
  const auto report = [this, activity](double fraction) {
    progress_.show(activity, fraction);
    return true;
  };
  return {.threads = 0, .memory_limit = given_.memory_limit, .progress = report};
}

void answerer::note(const std::string& message) {
  if (saved_ && std::ranges::count(notes_, message) != 0) return;
  notes_.push_back(message);
  tell_(message);
}

}  // namespace find_pairs
