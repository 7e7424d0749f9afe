// Saves and loads with nothing but the standard library's view of files, as on Windows.

#include <cstdio>
#include <filesystem>
#include <iterator>
#include <system_error>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#if defined(_WIN32)
#include <windows.h>
#endif

#include <pairscope/storage.hpp>

int main() {
  using namespace pairscope;
  namespace fs = std::filesystem;
  namespace bg = boost::geometry;
  using box = bg::model::box<bg::model::point<int, 2, bg::cs::cartesian>>;
  using index = rectangle_index<box>;
  const auto pile = [](std::size_t size) {
    return index(std::vector<box>(size, {{0, 0}, {2, 2}}));
  };
  const auto can_save = [&](const fs::path& file) {
    try {
      save(pile(2), file);
      return true;
    } catch (const std::system_error&) {
      return false;
    }
  };
  fs::create_directory("folder");
  const fs::path file = "folder/index";
  save(pile(3), file);
  const auto copied = load<index>(file, {}, file_check::every_byte, file_access::copied);
  save(pile(4), file);
  bool right = copied.count() == 3 && load<index>(file).count() == 6;
  fs::permissions(file, fs::perms::owner_read);
  right = right && !can_save(file) && !can_save("folder") && !can_save("absent/index") &&
          load<index>(file).count() == 6 &&
          std::distance(fs::directory_iterator("folder"), {}) == 1;
  std::puts(right ? "right" : "wrong");
}
