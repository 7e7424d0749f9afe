#include "find_pairs/write/output.hpp"

#include <filesystem>
#include <span>
#include <system_error>

#include <pairscope/detail/storage/draft_file.hpp>

#include "find_pairs/failure.hpp"

namespace find_pairs {
namespace {

namespace fs = std::filesystem;

bool is_device_or_pipe(const fs::path& path) {
  return fs::exists(path) && !fs::is_regular_file(path);
}

failure write_failure(const std::string& path, const std::system_error& error) {
  return {exit_code::file_error, "cannot write " + path + ": " + error.code().message()};
}

void write_file(const fs::path& path, std::string_view bytes, const std::string& name) {
  std::FILE* const file = std::fopen(path.string().c_str(), "wb");
  if (file == nullptr) throw file_failure("write", name);
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (std::fclose(file) != 0 || !written) throw file_failure("write", name);
}

void replace_file(const fs::path& target, std::string_view bytes) {
  pairscope::detail::draft_file draft(target);
  draft.write(0, std::as_bytes(std::span(bytes)));
  draft.commit();
}

}  // namespace

void write_all(std::FILE* stream, std::string_view bytes, const std::string& name) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() ||
      std::fflush(stream) != 0) {
    throw file_failure("write", name);
  }
}

fs::path destination(const std::string& path) {
  try {
    return is_device_or_pipe(path) ? fs::path(path) : fs::weakly_canonical(fs::absolute(path));
  } catch (const fs::filesystem_error& error) {
    throw write_failure(path, error);
  }
}

void save(const std::string& path, std::string_view bytes) {
  const fs::path target = destination(path);
  try {
    if (is_device_or_pipe(target)) {
      write_file(target, bytes, path);
    } else {
      replace_file(target, bytes);
    }
  } catch (const std::system_error& error) {
    throw write_failure(path, error);
  }
}

}  // namespace find_pairs
