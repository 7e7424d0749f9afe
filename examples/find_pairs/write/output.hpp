#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace pairscope {
class file_replacement;
}  // namespace pairscope

namespace find_pairs {

/// Writes and flushes, or throws a `failure`. `name` is what the message calls the stream.
void write_all(std::FILE* stream, std::string_view bytes, const std::string& name);

/// The file that a path leads to: through links, and past folders that ".." cancels. Throws a
/// `failure`.
std::filesystem::path destination(const std::string& path);

/// A file that is replaced in one step, so that it is never seen half written, and only when the
/// run has come that far. A device or a pipe is written as it is. Members throw a `failure`.
class pending_file {
 public:
  /// Fails now if the file cannot be written.
  explicit pending_file(std::string path);
  pending_file(const pending_file&) = delete;
  pending_file& operator=(const pending_file&) = delete;
  ~pending_file();

  void write(std::string_view bytes);
  void commit();

 private:
  std::string path_;
  std::unique_ptr<pairscope::file_replacement> draft_;  // none for a device or a pipe
};

}  // namespace find_pairs
