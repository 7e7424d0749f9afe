// Damaged, foreign and forged files, and the options and attachments of a file.

#include "faults.hpp"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/oracle.hpp"

namespace faults {

template <class Index = rectangles>
std::string fault_in(const fs::path& file, file_check check = file_check::every_byte) {
  return message_of<bad_file>([&] { static_cast<void>(load<Index>(file, {}, check)); });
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

}  // namespace faults
