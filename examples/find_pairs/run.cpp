#include "find_pairs/run.hpp"

#include <filesystem>
#include <new>
#include <stdexcept>

#include <pairscope/instruction_set.hpp>

#include "find_pairs/built_in_scene.hpp"
#include "find_pairs/command_line.hpp"
#include "find_pairs/maps/map_format.hpp"
#include "find_pairs/picture/picture.hpp"
#include "find_pairs/progress_line.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/header.hpp"
#include "find_pairs/read/read_scene.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/search/consistency.hpp"
#include "find_pairs/search/pair_search.hpp"
#include "find_pairs/search/screen.hpp"
#include "find_pairs/search/whole_numbers.hpp"
#include "find_pairs/write/output.hpp"
#include "find_pairs/write/overwrite_guard.hpp"
#include "find_pairs/write/pair_list.hpp"

namespace find_pairs {
namespace {

void tell(const console& io, const std::string& message) {
  std::fprintf(io.error, "find_pairs: %s\n", printable(message).c_str());
}

void print(const console& io, std::string_view text) { write_all(io.out, text, "standard output"); }

std::string explanation(const question& asked, const pair_search& search) {
  const pairscope::query_work work = search.explain();
  std::size_t objects = 0;
  for (const scene* each : asked.scenes()) objects += each->size();
  return "engine: " + std::string(search.engine()) +
         "\ninstruction set: " + std::string(name_of(pairscope::active_instruction_set())) +
         "\nobjects: " + std::to_string(objects) +
         "\nindex bytes: " + std::to_string(search.memory_usage()) +
         "\nseeds: " + std::to_string(work.seeds) +
         "\nnodes visited: " + std::to_string(work.nodes_visited) +
         "\ncached pairs: " + std::to_string(work.cached_pairs) +
         "\npairs: " + std::to_string(work.pairs) + "\n";
}

bool is_file_of_objects(const std::filesystem::path& path, const read_settings& reading) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) return false;
  try {
    return holds_objects(load(path.string()), reading);
  } catch (const failure&) {
    return false;
  }
}

void protect_inputs(const command& given, const console& io) {
  files_in_use files{{}, {}, io.out, io.error};
  for (const std::optional<std::string>& path : {given.file, given.against}) {
    if (!path) continue;
    files.inputs.push_back(*path);
    for (const companion& each : companions_of(*path)) files.inputs.push_back(each.path);
  }
  if (given.svg) files.outputs.push_back({"--svg", *given.svg});
  require_separate_files(files);
  // A shell drops an empty value that is not in quotes, and the option then takes the FILE.
  for (const auto& [option, path] : files.outputs) {
    if (!given.file && is_file_of_objects(destination(path), given.reading)) {
      throw failure(exit_code::bad_usage, std::string(option)
                                              .append(" would overwrite the objects in ")
                                              .append(path)
                                              .append(", and no FILE is given"));
    }
  }
}

class job {
 public:
  job(const command& given, const console& io)
      : given_(given),
        io_(io),
        tags_(given.tags),
        progress_(io.error_is_terminal ? io.error : nullptr, io.progress_pause) {}

  void run() {
    protect_inputs(given_, io_);
    const question asked = read_question();
    const auto search = index(asked);
    if (given_.svg) {  // before the list, which a closed pipe may cut short
      progress_.begin("drawing");
      save(*given_.svg, draw_picture(asked, *search));
    }
    if (given_.explain) {
      progress_.clear();
      write_all(io_.error, explanation(asked, *search), "standard error");
    }
    if (given_.count) {
      progress_.begin("counting");
      const std::uint64_t pairs = search->count();
      progress_.clear();
      print(io_, std::to_string(pairs) + "\n");
    } else {
      list(asked, *search);
    }
  }

 private:
  question read_question() {
    question asked{{}, std::nullopt, {}, given_.touching};
    std::vector<literal> window = given_.window;
    if (given_.file) {
      asked.first = read_file(*given_.file, given_.reading.layer);
    } else {
      read_settings as_built = reading();
      as_built.encoding.reset();
      asked.first = read_scene(std::string(built_in_scene), "the built-in scene", as_built);
      const bool own_window = !window.empty();
      if (!own_window) window = parse_window(built_in_window);
      note("no FILE, so this is the built-in scene" +
           (own_window ? "" : " in the window " + std::string(built_in_window)) + "; see --help");
    }
    if (given_.against) asked.against = read_file(*given_.against, given_.against_layer);
    const std::optional<std::string> rounding = make_whole(asked, window, given_.clearance);
    for (const std::string& meaning : check_consistency(asked)) note(meaning);
    if (rounding) note(*rounding);
    progress_.begin("checking");
    for (const std::string& faults : screen(asked, {given_.strict, given_.reading.skip_invalid})) {
      note(faults);
    }
    return asked;
  }

  read_settings reading() {
    read_settings settings = given_.reading;
    if (tags_.is_wanted()) settings.tags = &tags_;
    return settings;
  }

  scene read_file(const std::string& path, const layer_choice& layer) {
    read_settings settings = reading();
    settings.layer = layer;
    settings.progress = [&](double fraction) { progress_.show("reading", fraction); };
    scene objects = read_scene(load(path), path, settings);
    if (objects.kind_is_guessed) {
      note(objects.source.name + " has no header, so it is read as " + name_of(objects.kind) +
           " (" + usual_header(objects.kind) + "); --kind says what it holds");
    }
    for (const std::string& assumption : objects.notes) note(assumption);
    return objects;
  }

  void note(const std::string& message) {
    progress_.clear();
    tell(io_, message);
  }

  std::unique_ptr<pair_search> index(const question& asked) {
    const auto report = [&](double fraction) {
      progress_.show("indexing", fraction);
      return true;
    };
    return prepare_search(asked,
                          {.threads = 0, .memory_limit = given_.memory_limit, .progress = report});
  }

  void list(const question& asked, const pair_search& search) {
    progress_.clear();
    list_pairs(asked, search, given_.gaps, [&](std::string_view block, std::uint64_t listed) {
      print(io_, block);
      if (!io_.out_is_terminal) progress_.show("listed " + std::to_string(listed) + " pairs");
    });
  }

  const command& given_;
  const console& io_;
  tag_reader tags_;
  progress_line progress_;
};

}  // namespace

exit_code run(const std::vector<std::string>& arguments, const console& io) {
  try {
    const auto request = parse_command_line(arguments);
    if (const auto* given = std::get_if<command>(&request)) {
      job(*given, io).run();
    } else {
      print(io, std::get<std::string>(request));
    }
    return exit_code::success;
  } catch (const failure& failed) {
    if (failed.code() != exit_code::closed_pipe && *failed.what() != '\0') tell(io, failed.what());
    return failed.code();
  } catch (const std::length_error& limit) {
    tell(io, std::string(limit.what()) + " (memory_limit is set by --memory-limit)");
    return exit_code::too_large;
  } catch (const std::bad_alloc&) {
    tell(io, "out of memory");
    return exit_code::too_large;
  } catch (const std::exception& error) {
    tell(io, error.what());
    return exit_code::bad_input;
  }
}

}  // namespace find_pairs
