#include "find_pairs/write/output.hpp"

#include <concepts>
#include <filesystem>
#include <span>
#include <system_error>

#include <pairscope/file_replacement.hpp>

#include "find_pairs/failure.hpp"

namespace find_pairs {
namespace {

namespace fs = std::filesystem;

bool is_device_or_pipe(const fs::path& path) {
  return fs::exists(path) && !fs::is_regular_file(path);
}

void write_file(const std::string& name, std::string_view bytes) {
  std::FILE* const file = std::fopen(name.c_str(), "wb");
  if (file == nullptr) throw file_failure("write", name);
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (std::fclose(file) != 0 || !written) throw file_failure("write", name);
}

template <std::invocable Work>
void writing(const std::string& path, const Work& work) {
  try {
    work();
  } catch (const std::system_error& error) {
    throw failure(exit_code::file_error, "cannot write " + path + ": " + error.code().message());
  }
}

}  // namespace

void write_all(std::FILE* stream, std::string_view bytes, const std::string& name) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() ||
      std::fflush(stream) != 0) {
    throw file_failure("write", name);
  }
}

fs::path destination(const std::string& path) {
  fs::path found = path;
  writing(path, [&] {
    if (!is_device_or_pipe(path)) found = fs::weakly_canonical(fs::absolute(path));
  });
  return found;
}

pending_file::pending_file(std::string path) : path_(std::move(path)) {
  writing(path_, [&] {
    // Links are left for the kernel to follow. Only a folder that is not there is cancelled here.
    const fs::path given = path_;
    const fs::path target =
        fs::exists(given.parent_path() / ".") ? given : given.lexically_normal();
    if (fs::is_directory(target) || !is_device_or_pipe(target))
      draft_ = std::make_unique<pairscope::file_replacement>(target);
  });
}

pending_file::~pending_file() = default;

void pending_file::write(std::string_view bytes) {
  if (!draft_) return write_file(path_, bytes);
  writing(path_, [&] { draft_->write(std::as_bytes(std::span(bytes))); });
}

void pending_file::commit() {
  if (draft_) writing(path_, [&] { draft_->commit(); });
}

}  // namespace find_pairs
