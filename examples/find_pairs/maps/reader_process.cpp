#include "find_pairs/maps/reader_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <string>

#include "find_pairs/failure.hpp"

extern char** environ;

namespace find_pairs {
namespace {

std::string reader_program() {
  constexpr const char* name = "find_pairs_gdal";
  if (const char* const named = std::getenv("FIND_PAIRS_GDAL")) return named;
  std::error_code missing;
  const std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe", missing);
  const std::filesystem::path beside = own.parent_path() / name;
  return !missing && std::filesystem::exists(beside, missing) ? beside.string() : name;
}

}  // namespace

reader_process::reader_process() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
    throw file_failure("start", "the reader of map files");
  }
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  channel_ = fdopen(ends[0], "rb");
  if (channel_ == nullptr) {
    for (const int end : ends) close(end);
    throw std::bad_alloc();
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  std::string program = reader_program();
  const std::array<char*, 2> arguments{program.data(), nullptr};
  if (posix_spawnp(&id_, program.c_str(), &actions, nullptr, arguments.data(), environ) != 0) {
    id_ = 0;
  }
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
}

reader_process::~reader_process() {
  if (id_ > 0) kill(id_, SIGKILL);
  wait();
  std::fclose(channel_);
}

void reader_process::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(fileno(channel_), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
}

std::FILE* reader_process::answer() {
  shutdown(fileno(channel_), SHUT_WR);
  return channel_;
}

int reader_process::wait() {
  int status = 0;
  while (id_ > 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
  id_ = 0;
  return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

}  // namespace find_pairs
