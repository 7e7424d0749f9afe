// Saves and loads against the file system: failed writes, permissions, links and unusable paths.

#include <fcntl.h>
#include <grp.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <string>
#include <system_error>

#include "faults.hpp"
#include "fixtures/catch.hpp"

namespace faults {

template <class Work>
std::error_code code_of(const Work& work) {
  try {
    work();
  } catch (const std::system_error& error) {
    return error.code();
  }
  return {};
}

/// Runs it in a process of its own, and returns its status.
template <class Work>
int in_child(const Work& work) {
  const pid_t child = ::fork();
  if (child == 0) ::_exit(work());
  int status = 0;
  ::waitpid(child, &status, 0);
  return status;
}

/// The same, where files may be written up to a size.
template <class Work>
int with_file_limit(rlim_t size, bool is_killed, const Work& work) {
  return in_child([&] {
    const rlimit limit{size, size};
    ::setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, is_killed ? +[](int) { std::raise(SIGKILL); } : SIG_IGN);
    return work();
  });
}

constexpr uid_t nobody = 65534;

/// What it returns in a process that is not root's, to whom permissions mean nothing.
template <class Work>
int without_privileges(const Work& work) {
  const int status = in_child([&] {
    const bool is_plain = ::geteuid() != 0 || (::setgroups(0, nullptr) == 0 &&
                                               ::setgid(nobody) == 0 && ::setuid(nobody) == 0);
    return is_plain ? work() : 255;
  });
  return WIFEXITED(status) ? WEXITSTATUS(status) : 254;
}

int cause_of_saving(const fs::path& file) {
  return code_of([&] { save(rectangles(chain(9)), file); }).value();
}

std::string attribute_of(const fs::path& file, const char* name) {
  std::string value(256, '\0');
  value.resize(static_cast<std::size_t>(
      std::max<ssize_t>(::getxattr(file.c_str(), name, value.data(), value.size()), 0)));
  return value;
}

/// Linux's form of the list that lets the owner and one more user read and write, and gives the
/// file's group these permissions.
std::string access_list(char group) {
  std::string list("\2\0\0\0", 4);
  for (const auto& [kind, permissions] :
       {std::pair<char, char>(1, 6), {2, 6}, {4, group}, {16, 6}, {32, 0}}) {
    list += {kind, 0, permissions, 0};
    list += kind == 2 ? std::string("\xfe\xff\0\0", 4) : std::string(4, '\xff');
  }
  return list;
}

TEST_CASE("a save that fails or is killed at any size leaves the old file, and nothing else") {
  const folder here;
  const rectangles larger(chain(40000));
  save(larger, here / "index");
  const auto size = static_cast<rlim_t>(fs::file_size(here / "index"));
  save(rectangles(chain(3)), here / "index");
  const std::string old = bytes_of(here / "index");
  for (const rlim_t limit : {rlim_t{0}, rlim_t{65}, size / 2, size - 64, size - 1}) {
    CAPTURE(limit);
    const auto try_to_save = [&] { return code_of([&] { save(larger, here / "index"); }).value(); };
    const int failed = with_file_limit(limit, false, try_to_save);
    CHECK((WIFEXITED(failed) && WEXITSTATUS(failed) == EFBIG));
    const int killed = with_file_limit(limit, true, try_to_save);
    CHECK((WIFSIGNALED(killed) && WTERMSIG(killed) == SIGKILL));
    CHECK((bytes_of(here / "index") == old));
    CHECK(here.entries() == 1);
  }
}

TEST_CASE("a save keeps permissions and links, and what was loaded stays valid") {
  const folder here;
  save(rectangles(chain(3)), here / "index");
  const mode_t mask = ::umask(0);
  ::umask(mask);
  CHECK(fs::status(here / "index").permissions() == static_cast<fs::perms>(0666 & ~mask));
  const auto before = load<rectangles>(here / "index");
  fs::permissions(here / "index", static_cast<fs::perms>(0741));
  fs::create_symlink("index", here / "link");
  save(rectangles(chain(9)), here / "link");
  CHECK(fs::is_symlink(here / "link"));
  CHECK(fs::status(here / "index").permissions() == static_cast<fs::perms>(0741));
  CHECK(load<rectangles>(here / "index").count() == 8);
  CHECK(before.count() == 2);
}

TEST_CASE("a save keeps the access list and the attributes, and inherits no other list") {
  constexpr const char* own_list = "system.posix_acl_access";
  const folder here;
  const auto set = [&](const fs::path& file, const char* name, const std::string& value) {
    return ::setxattr(file.c_str(), name, value.data(), value.size(), 0) == 0;
  };
  for (const char* name : {"shared", "plain", "foreign"}) save(rectangles(), here / name);
  if (!set(here / "shared", own_list, access_list(0))) {
    WARN("skipped: the temporary folder has no access lists");
    return;
  }
  const bool has_attributes = set(here / "shared", "user.origin", "survey");
  REQUIRE(set(here.path, "system.posix_acl_default", access_list(6)));
  REQUIRE(cause_of_saving(here / "shared") + cause_of_saving(here / "plain") == 0);
  CHECK(attribute_of(here / "shared", own_list) == access_list(0));
  CHECK(attribute_of(here / "shared", "user.origin") == (has_attributes ? "survey" : ""));
  CHECK(attribute_of(here / "plain", own_list).empty());
  if (::geteuid() != 0) return;

  // The named user may not keep root's group, and must not hand its rights to their own.
  fs::permissions(here.path, fs::perms::all);
  REQUIRE(set(here / "foreign", own_list, access_list(4)));
  fs::permissions(here / "plain", static_cast<fs::perms>(0672));
  CHECK(without_privileges([&] {
          return cause_of_saving(here / "foreign") + cause_of_saving(here / "plain");
        }) == 0);
  CHECK(attribute_of(here / "foreign", own_list) == access_list(0));
  CHECK(fs::status(here / "plain").permissions() == static_cast<fs::perms>(0622));
}

TEST_CASE("a save is refused where opening the file for writing would be") {
  const folder here;
  fs::permissions(here.path, fs::perms::all | fs::perms::sticky_bit);
  REQUIRE(without_privileges([&] { return cause_of_saving(here / "index"); }) == 0);
  write(here / "index", "old");
  fs::permissions(here / "index", static_cast<fs::perms>(0444));
  fs::create_symlink("index", here / "link");
  CHECK(without_privileges([&] { return cause_of_saving(here / "index"); }) == EACCES);
  CHECK(without_privileges([&] { return cause_of_saving(here / "link"); }) == EACCES);
  CHECK(bytes_of(here / "index") == "old");

  // Whether a stranger's link in a shared folder may be followed is the kernel's setting.
  fs::create_symlink("new", here / "planted");
  if (::geteuid() == 0) REQUIRE(::lchown((here / "planted").c_str(), nobody, nobody) == 0);
  const int saved = cause_of_saving(here / "planted");
  CHECK(fs::exists(here / "new") == (saved == 0));
  const int opened = ::open((here / "planted").c_str(), O_WRONLY | O_CREAT, 0600);
  CHECK(saved == (opened < 0 ? errno : 0));
  ::close(opened);

  // The text of this link names another file than the one that the kernel finds through it.
  write(here / "gone", "");
  const int held = ::open((here / "gone").c_str(), O_RDONLY);
  fs::remove(here / "gone");
  write(here / "gone (deleted)", "bystander");
  CHECK(cause_of_saving("/proc/self/fd/" + std::to_string(held)) != 0);
  CHECK(bytes_of(here / "gone (deleted)") == "bystander");
  ::close(held);
}

TEST_CASE("a copied file is needed no more, where a mapped one that shrinks ends the program") {
  const folder here;
  const auto count_after_loss = [&](file_access access) {
    save(rectangles(chain(5000)), here / "index");
    return in_child([&] {
      std::signal(SIGBUS, SIG_DFL);
      const rlimit no_dump{0, 0};
      ::setrlimit(RLIMIT_CORE, &no_dump);
      const auto index = load<rectangles>(here / "index", {}, file_check::every_byte, access);
      fs::resize_file(here / "index", 0);
      return index.pairs().size() == 4999 ? 0 : 1;
    });
  };
  const int mapped = count_after_loss(file_access::mapped);
  CHECK((WIFSIGNALED(mapped) && WTERMSIG(mapped) == SIGBUS));
  CHECK(count_after_loss(file_access::copied) == 0);

  const auto copy = [&](const options& settings) {
    return index_file(here / "index", settings, file_check::header_only, file_access::copied);
  };
  CHECK_THROWS_AS(copy({}), bad_file);
  save(rectangles(chain(5000)), here / "index");
  CHECK_THROWS_AS(copy({.memory_limit = 8000}), std::length_error);
}

TEST_CASE("a path that cannot be used is a system_error") {
  const folder here;
  ::mkfifo((here / "pipe").c_str(), 0600);
  fs::create_symlink("loop", here / "loop");
  for (const auto& [path, cause] :
       {std::pair(here / "no/index", ENOENT), std::pair(here.path, EISDIR),
        std::pair(here / "pipe", ENOTSUP), std::pair(here / "loop", ELOOP)}) {
    const fs::path& own = path;
    CHECK(code_of([&] { save(rectangles(), own); }).value() == cause);
    CHECK(code_of([&] { static_cast<void>(load<rectangles>(own)); }).value() == cause);
    CHECK(says(message_of<std::system_error>([&] { save(rectangles(), own); }), own));
  }
  CHECK(here.entries() == 2);
}

}  // namespace faults
