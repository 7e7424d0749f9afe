#include "find_pairs/run.hpp"

#include <algorithm>
#include <filesystem>
#include <new>
#include <stdexcept>

#include <pairscope/instruction_set.hpp>

#include "find_pairs/answerer.hpp"
#include "find_pairs/command_line.hpp"
#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/picture/picture.hpp"
#include "find_pairs/progress_line.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/read_scene.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/search/pair_search.hpp"
#include "find_pairs/search/summaries.hpp"
#include "find_pairs/write/output.hpp"
#include "find_pairs/write/overwrite_guard.hpp"
#include "find_pairs/write/pair_list.hpp"
#include "find_pairs/write/summary_lists.hpp"

namespace find_pairs {
namespace {

void tell(const console& io, const std::string& message) {
  std::fprintf(io.error, "find_pairs: %s\n", printable(message).c_str());
}

void print(const console& io, std::string_view text) { write_all(io.out, text, "standard output"); }

std::string explanation(const question& asked, const pair_search& search) {
  const pairscope::query_work work = search.explain();
  std::size_t objects = 0;
  for (const scene* each : asked.scenes()) objects += each->size() + each->unread;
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
  if (given.save) files.outputs.push_back({"--save", *given.save});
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

list_format format_for(const command& given, const console& io, progress_line& progress) {
  list_format format{given.gaps};
  if (given.raw_names) return format;
  format.on_first_formula = [&](std::string_view name) {
    progress.clear();
    tell(io, "names such as " + excerpt(name) +
                 " get an apostrophe, so that a spreadsheet does not run them; --raw-names "
                 "leaves it out");
  };
  return format;
}

void note_ungrouped(const question& asked, const console& io) {
  for (const scene* objects : asked.scenes()) {
    const auto count = std::ranges::count_if(
        objects->tags, [](const pairscope::object_tag& tag) { return !tag.group; });
    if (count == 0) continue;
    tell(io, objects->source.name +
                 ": --by-group leaves out the objects that have no group, which number " +
                 std::to_string(count));
  }
}

/// The answer of --count, --clusters or --by-group.
std::string summary(const command& given, const answerer& ready, const list_format& format) {
  if (given.clusters) {
    const std::vector<std::uint32_t> clusters = clusters_of(ready.asked(), ready.search());
    if (!given.count) return cluster_list(clusters);
    std::size_t count = 0;
    for (std::size_t id = 0; id < clusters.size(); ++id) count += clusters[id] == id ? 1U : 0U;
    return std::to_string(count) + "\n";
  }
  if (!given.by_group) return std::to_string(ready.search().count()) + "\n";
  const std::vector<pairscope::group_pair> groups = meeting_groups(ready.asked(), ready.search());
  return given.count ? std::to_string(groups.size()) + "\n"
                     : group_list(groups, ready.asked().group_names, format);
}

void print_answer(const command& given, const answerer& ready, const console& io,
                  progress_line& progress) {
  if (given.explain) {
    progress.clear();
    write_all(io.error, explanation(ready.asked(), ready.search()), "standard error");
  }
  const list_format format = format_for(given, io, progress);
  if (given.by_group) {
    progress.clear();
    note_ungrouped(ready.asked(), io);
  }
  if (given.count || given.clusters || given.by_group) {
    progress.begin("counting");
    const std::string text = summary(given, ready, format);
    progress.clear();
    return print(io, text);
  }
  progress.clear();
  list_pairs(ready.asked(), ready.search(), format,
             [&](std::string_view block, std::uint64_t listed) {
               print(io, block);
               if (!io.out_is_terminal)
                 progress.show("listed " + std::to_string(listed) + " pairs");
             });
}

void answer(const command& given, const console& io) {
  protect_inputs(given, io);
  std::optional<pending_file> picture;
  if (given.svg) picture.emplace(*given.svg);
  progress_line progress(io.error_is_terminal ? io.error : nullptr, io.progress_pause);
  const answerer ready(given, progress, [&](const std::string& note) {
    progress.clear();
    tell(io, note);
  });
  if (picture) {
    progress.begin("drawing");
    picture->write(draw_picture(ready.asked(), ready.search()));
  }
  try {
    print_answer(given, ready, io, progress);
  } catch (const failure& failed) {
    // A reader that has had enough of the list still wants the picture.
    if (picture && failed.code() == exit_code::closed_pipe) picture->commit();
    throw;
  }
  if (picture) picture->commit();
}

/// Without the name of the library before it.
std::string unsigned_message(const std::exception& error) {
  constexpr std::string_view signature = "pairscope: ";
  const std::string message = error.what();
  return message.starts_with(signature) ? message.substr(signature.size()) : message;
}

}  // namespace

exit_code run(const std::vector<std::string>& arguments, const console& io) {
  try {
    const auto request = parse_command_line(arguments);
    if (const auto* given = std::get_if<command>(&request)) {
      answer(*given, io);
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
  } catch (const std::system_error& error) {
    tell(io, unsigned_message(error));
    return exit_code::file_error;
  } catch (const std::exception& error) {
    tell(io, unsigned_message(error));
    return exit_code::bad_input;
  }
}

}  // namespace find_pairs
