#include "find_pairs/write/overwrite_guard.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>

#include "find_pairs/failure.hpp"
#include "find_pairs/write/output.hpp"

namespace find_pairs {
namespace {

struct known_file {
  std::string name;
  std::optional<std::pair<dev_t, ino_t>> identity;  ///< None unless it exists and stores data.
  std::filesystem::path planned;                    ///< For an output that does not exist yet.

  [[nodiscard]] bool is(const known_file& other) const {
    return identity ? identity == other.identity : !planned.empty() && planned == other.planned;
  }
};

known_file from_status(std::string name, const struct stat& status) {
  if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode)) return {std::move(name), {}, {}};
  return {std::move(name), std::pair(status.st_dev, status.st_ino), {}};
}

known_file from_stream(std::string name, std::FILE* stream) {
  struct stat status{};
  if (fstat(fileno(stream), &status) != 0) return {std::move(name), {}, {}};
  return from_status(std::move(name), status);
}

known_file from_path(std::string name, const std::filesystem::path& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return {std::move(name), {}, path};
  return from_status(std::move(name), status);
}

const known_file* find_same(const std::vector<known_file>& files, const known_file& wanted) {
  const auto found = std::ranges::find_if(files, [&](const auto& each) { return wanted.is(each); });
  return found == files.end() ? nullptr : &*found;
}

void require_no_input(const std::vector<known_file>& inputs, const known_file& output) {
  if (const known_file* input = find_same(inputs, output)) {
    throw failure(exit_code::bad_usage, output.name + " would overwrite " + input->name);
  }
}

}  // namespace

void require_separate_files(const files_in_use& files) {
  const known_file redirected = from_stream("the file on standard input", stdin);
  std::vector<known_file> inputs;
  inputs.reserve(files.inputs.size() + 1);
  for (const std::string& path : files.inputs) {
    inputs.push_back(path == "-" ? redirected : from_path("the input " + path, path));
  }

  const known_file out = from_stream("standard output", files.out);
  const known_file error = from_stream("standard error", files.error);
  // A message would itself be written into the input.
  if (find_same(inputs, error) != nullptr) throw failure(exit_code::bad_usage, "");
  require_no_input(inputs, out);

  inputs.push_back(redirected);  // it is the user's data even where the "-" was forgotten
  std::vector<known_file> outputs = {out, error};
  for (const auto& [option, path] : files.outputs) {
    known_file output = from_path(option, destination(path));
    require_no_input(inputs, output);
    if (const known_file* other = find_same(outputs, output)) {
      throw failure(exit_code::bad_usage, option + " and " + other->name + " are the same file");
    }
    outputs.push_back(std::move(output));
  }
}

}  // namespace find_pairs
