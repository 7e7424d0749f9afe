#include "find_pairs/saved/sources.hpp"

#include <unistd.h>
#include <zlib.h>

#include <filesystem>
#include <utility>
#include <vector>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/saved/saved_question.hpp"
#include "find_pairs/write/output.hpp"

namespace find_pairs {
namespace {

/// 0 if there is nothing to read there.
std::uint64_t fingerprint_now(const std::string& path) {
  if (path == "-" && isatty(STDIN_FILENO) != 0) return 0;
  try {
    const std::string bytes = unpacked(load(path), path);
    return path == "-" && bytes.empty() ? 0 : fingerprint_of(bytes, path);
  } catch (const failure&) {
    return 0;
  }
}

/// A relative name may have been meant from here, or from the index's folder.
bool is_named_by(const scene& source, const std::filesystem::path& file,
                 const std::string& index_path) {
  const std::filesystem::path name = source.source.name;
  for (const std::filesystem::path& path :
       {name, std::filesystem::path(index_path).parent_path() / name}) {
    std::error_code missing;
    if (std::filesystem::equivalent(path, file, missing)) return true;
    for (const companion& each : companions_of(path.string())) {
      if (std::filesystem::equivalent(each.path, file, missing)) return true;
    }
  }
  return false;
}

}  // namespace

std::uint64_t fingerprint_of(std::string_view bytes, const std::string& path) {
  uLong sum = 0;
  std::uint64_t length = 0;
  const auto add = [&](std::string_view part) {
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(part.data()), part.size());
    length += part.size();
  };
  add(bytes);
  for (const companion& each : companions_of(path)) add(load(each.path));
  return std::uint64_t{1} << 63 | length << 32 | sum;
}

std::optional<std::string> compare_with_saved(const std::string& path, const scene& saved,
                                              const std::string& index_path) {
  const std::uint64_t now = saved.fingerprint == 0 ? 0 : fingerprint_now(path);
  if (now == 0) {
    return source_name(path) + " cannot be compared with the copy of it in " + index_path +
           ", and that copy is used";
  }
  if (now == saved.fingerprint) return std::nullopt;
  throw bad_file_in(source_name(path), "its contents differ from those that " + index_path +
                                           " was saved with; save the index again, or leave out "
                                           "--against to use the saved copy");
}

void protect_sources(const command& given, const question& saved) {
  const std::string index_path = given.file.value_or("");
  for (const auto& [option, path] :
       {std::pair("--svg", given.svg), std::pair("--save", given.save)}) {
    std::error_code missing;
    const std::filesystem::path target = path ? destination(*path) : "";
    if (!std::filesystem::is_regular_file(target, missing) || is_saved_index(target.string()))
      continue;
    const std::uint64_t contents = fingerprint_now(target.string());
    for (const scene* source : saved.scenes()) {
      if (!is_named_by(*source, target, index_path) &&
          (contents == 0 || contents != source->fingerprint))
        continue;
      throw failure(exit_code::bad_usage, std::string(option) + " would overwrite the input " +
                                              source->source.name + ", which " + index_path +
                                              " was saved from");
    }
  }
}

}  // namespace find_pairs
