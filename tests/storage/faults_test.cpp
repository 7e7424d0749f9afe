// Damaged, foreign and forged files, and saves that fail.

#include <fcntl.h>
#include <grp.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <random>
#include <string>
#include <system_error>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/compiled_indexes.hpp"
#include "fixtures/oracle.hpp"
#include "fixtures/saved_files.hpp"
#include "fixtures/user_types.hpp"
#include "pairscope/storage.hpp"

namespace faults {

using namespace pairscope;
using namespace saved_files;
namespace fs = std::filesystem;

using box = user::box<double>;
using rectangles = rectangle_index<box>;

/// Each meets the next.
std::vector<box> chain(std::size_t count) {
  std::vector<box> boxes(count);
  for (std::size_t at = 0; at < count; ++at) {
    const auto left = static_cast<double>(at);
    boxes[at] = {{left, 0}, {left + 1.5, 1}};
  }
  return boxes;
}

/// The message of the error of that type, or nothing.
template <class Error, class Work>
std::string message_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

template <class Index = rectangles>
std::string fault_in(const fs::path& file, file_check check = file_check::every_byte) {
  return message_of<bad_file>([&] { static_cast<void>(load<Index>(file, {}, check)); });
}

template <class Work>
std::error_code code_of(const Work& work) {
  try {
    work();
  } catch (const std::system_error& error) {
    return error.code();
  }
  return {};
}

bool says(const std::string& message, const std::string& words) {
  return message.find(words) != std::string::npos;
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

TEST_CASE("every flipped bit and every truncation is a bad_file") {
  const folder here;
  const std::array note{std::byte{1}, std::byte{2}};
  const std::array more{attachment{"note", note}};
  save(rectangles(chain(3)), here / "index", more);
  const std::string bytes = bytes_of(here / "index");
  std::fstream file(here / "index", std::ios::binary | std::ios::in | std::ios::out);
  std::size_t missed = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    for (int bit = 0; bit <= 8; ++bit) {
      file.seekp(static_cast<std::streamoff>(at))
          .put(static_cast<char>(bytes[at] ^ 1 << bit))
          .flush();
      missed += bit < 8 && !says(fault_in(here / "index"), here / "index");
    }
  }
  REQUIRE(fault_in(here / "index").empty());
  for (std::size_t size = bytes.size(); size-- > 0;) {
    fs::resize_file(here / "index", size);
    missed += !says(
        fault_in(here / "index", size % 2 == 0 ? file_check::every_byte : file_check::header_only),
        "cut short");
  }
  CHECK(missed == 0);
  write(here / "index", bytes + "x");
  CHECK(says(fault_in(here / "index"), "is damaged"));
}

TEST_CASE("damage in any chunk of a large file is found, on any threads, unless it is trusted") {
  const folder here;
  save(rectangles(chain(70000)), here / "index");
  const std::string bytes = bytes_of(here / "index");
  REQUIRE(bytes.size() > 3 << 20);
  REQUIRE((resealed(bytes) == bytes));
  for (const std::size_t at :
       {std::size_t{1} << 20, (std::size_t{1} << 20) + 64, std::size_t{3} << 20}) {
    std::string damaged = bytes;
    damaged[at] ^= 4;
    write(here / "index", damaged);
    CHECK_THROWS_AS(load<rectangles>(here / "index", {.threads = 2}), bad_file);
    CHECK(load<rectangles>(here / "index", {}, file_check::header_only).size() == 70000);
  }
}

TEST_CASE("a file for another index, or of a newer format, says so") {
  const folder here;
  const fs::path file = here / "index";
  save(rectangles(chain(3)), file);
  CHECK(fault_in<segment_index<user::segment<double>>>(file) ==
        "pairscope: " + file.string() +
            " holds a rectangle_index with double coordinates, and not a segment_index with double "
            "coordinates");
  CHECK(
      says(fault_in<rectangle_index<user::box<float>>>(file), "not a rectangle_index with float"));
  CHECK(says(fault_in<editable<rectangles>>(file), "not an editable rectangle_index"));
  CHECK(load<rectangle_index<compiled::rectangle_of<double>>>(file).count() == 2);
  CHECK(load<rectangle_index<box, policy::worst_case>>(file).count() == 2);

  std::string bytes = bytes_of(file);
  set_word(bytes, 8, 3);
  write(file, resealed(bytes));
  CHECK(says(fault_in(file), "newer format: version 3"));
  write(file, "xmin,ymin,xmax,ymax\n");
  CHECK(says(fault_in(file), "is not a saved index"));

  save(shape_index<compiled::ring>(), file);
  CHECK(says(fault_in<shape_index<box>>(file),
             "of polygons with double coordinates, and not a shape_index of 2D boxes"));
  CHECK(load<shape_index<compiled::ring>>(file).empty());
}

TEST_CASE("outdated search structures are built again from the objects") {
  const folder here;
  const std::vector<object_tag> tags{{.group = 1}, {.group = 1}, {}, {.layers = 1}, {.layers = 2}};
  editable<rectangles> edited(chain(5), {.tags = tags});
  edited.erase(0);
  const auto outdated = [&](const auto& index) {
    save(index, here / "index");
    std::string bytes = bytes_of(here / "index");
    set_word(bytes, section_of(bytes, "index").start + std::size_t{16} * 8, 0);
    for (const char* name : {"search", "arrays"}) {
      const auto [start, size] = section_of(bytes, name);
      bytes.replace(start, size, size, '\xee');
    }
    write(here / "index", resealed(bytes));
    return load<std::decay_t<decltype(index)>>(here / "index");
  };
  const oracle::pair_list expected{{1, 2}, {2, 3}};
  CHECK(oracle::sorted(outdated(rectangles(chain(5), {.tags = tags})).pairs()) == expected);
  editable<rectangles> again = outdated(edited);
  CHECK(oracle::sorted(again.pairs()) == expected);
  CHECK(!again.contains(0));
  CHECK(again.insert({{9, 9}, {9, 9}}) == 5);
}

TEST_CASE("forged sizes allocate nothing, and forged objects are refused when they are rebuilt") {
  const folder here;
  const auto check = [&]<class Index>(const Index& index) {
    save(index, here / "index");
    const std::string bytes = bytes_of(here / "index");
    std::size_t refused = 0;
    for (std::size_t at = 8; at < bytes.size(); at += 4) {
      std::string forged = bytes;
      set_word(forged, std::min(at, bytes.size() - 8),
               at % 12 == 0 ? 1 << 28 : ~std::uint64_t{0} >> at % 3);
      write(here / "index", resealed(forged));
      for (const file_check how : {file_check::every_byte, file_check::rebuild}) {
        refused += !message_of<std::exception>([&] {
                      const auto loaded =
                          load<Index>(here / "index", {.memory_limit = 1 << 20}, how);
                      if (how == file_check::rebuild) CHECK(loaded.count() <= 3);
                    }).empty();
      }
    }
    CHECK(refused > 100);
  };
  check(rectangles(chain(3), {.cache_bytes_per_object = 0}));
  check(editable<rectangles>(chain(3)));
  check(shape_index<box>(chain(3)));
}

TEST_CASE("an editable index that is full opens under the same limit, even if it is built again") {
  const folder here;
  const pairscope::options limited{.memory_limit = 1 << 18};
  editable<rectangles> full(limited);
  CHECK_THROWS_AS(std::ranges::for_each(chain(9999), [&](const box& each) { full.insert(each); }),
                  std::length_error);
  save(full, here / "index");
  auto loaded = load<editable<rectangles>>(here / "index", limited, file_check::rebuild);
  CHECK(loaded.count() == full.size() - 1);
  CHECK(loaded.memory_usage() <= limited.memory_limit);
  CHECK_THROWS_AS(loaded.insert_range(chain(9999)), std::length_error);
  CHECK_THROWS_AS(
      load<editable<rectangles>>(here / "index", {.memory_limit = 1 << 14}, file_check::rebuild),
      std::length_error);
}

TEST_CASE("load reads memory_limit, progress and keep") {
  const folder here;
  const fs::path file = here / "index";
  const auto odd = [](std::uint32_t first, std::uint32_t /*second*/) { return first % 2 == 1; };
  save(rectangles(chain(10001), {.touching = false, .clearance = 0.25}), file);
  CHECK(index_file(file).saved_options().clearance == 0.25);
  CHECK(!index_file(file).saved_options().touching);

  // What is mapped is not counted.
  CHECK(load<rectangles>(file, {.clearance = 9, .memory_limit = 8000}).count() == 10000);
  CHECK_THROWS_AS(load<rectangles>(file, {.memory_limit = 100}), std::length_error);
  CHECK_THROWS_AS(load<rectangles>(file, {.memory_limit = 8000}, file_check::rebuild),
                  std::length_error);
  for (const file_check how :
       {file_check::every_byte, file_check::header_only, file_check::rebuild}) {
    std::vector<double> told;
    const auto note = [&](double done) {
      told.push_back(done);
      return true;
    };
    static_cast<void>(load<rectangles>(file, {.progress = note}, how));
    CHECK((std::ranges::is_sorted(told) && told.front() == 0 && told.back() == 1));
    CHECK_THROWS_AS(load<rectangles>(file, {.progress = [](double done) { return done < 1; }}, how),
                    build_cancelled);
  }

  CHECK(load<rectangles>(file, {.keep = odd}).count() == 5000);
  save(rectangles(chain(11), {.cache_bytes_per_object = 0, .keep = odd}), file);
  CHECK(load<rectangles>(file, {.keep = odd}).count() == 5);
  CHECK(says(message_of<std::invalid_argument>([&] { static_cast<void>(load<rectangles>(file)); }),
             "saved with options::keep"));
}

TEST_CASE("attachments are saved with the index") {
  const folder here;
  const std::string names = "clk,rst";
  const std::string longest(46, 'n');
  const std::array more{attachment{"index", std::as_bytes(std::span(names))},
                        attachment{longest, {}}};
  save(rectangles(chain(2)), here / "index", more);
  const index_file file(here / "index");
  CHECK(std::ranges::equal(file.attachment("index").value_or(std::span<const std::byte>()),
                           more[0].bytes));
  CHECK(file.attachment(longest).has_value());
  CHECK(!file.attachment("search"));
  CHECK(load<rectangles>(file).count() == 1);
  CHECK_THROWS_AS(save(rectangles(), here / "index", std::array{more[0], more[0]}),
                  std::invalid_argument);
  CHECK_THROWS_AS(save(rectangles(), here / "index", std::array{attachment{longest + "n", {}}}),
                  std::invalid_argument);
  CHECK(here.entries() == 1);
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
