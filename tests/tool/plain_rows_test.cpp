#include <algorithm>
#include <cmath>
#include <cstddef>
#include <random>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "find_pairs/read/lines.hpp"
#include "find_pairs/read/tasks.hpp"
#include "fixtures/catch.hpp"
#include "tool/reading.hpp"

namespace plain_rows_test {

using find_pairs::line_chunk;
using find_pairs::read_settings;
using find_pairs::scene;

/// The rows of a table of disks. Each begins with a zero, which a space may replace without
/// changing a value or a message. That leaves the row to the general reader.
struct table {
  char separator = ',';
  std::string line_end = "\n";
  std::vector<std::string> rows = {};

  [[nodiscard]] std::string text(bool is_padded) const {
    std::string all = std::string("x") + separator + "y" + separator + "r" + line_end;
    for (const std::string& row : rows) {
      all += is_padded && row.starts_with("00") ? " " + row.substr(1) : row;
      all += line_end;
    }
    return all;
  }

  /// The row with which a chunk begins.
  [[nodiscard]] std::size_t first_row_of(std::size_t chunk) const {
    const std::string all = text(false);
    const char* const start = find_pairs::survey_lines(all).chunks.at(chunk).text.data();
    return static_cast<std::size_t>(std::count(all.data(), start, '\n')) - 1;
  }
};

/// Three chunks and a half, with numbers of every length. With a mark, most have decimals.
table large_table(char separator, const std::string& line_end, const std::string& mark = "") {
  std::mt19937 random(7);
  const auto digits = [&](std::size_t most) {
    std::string text(1 + random() % most, '0');
    for (char& digit : text) digit = static_cast<char>('0' + random() % 10);
    return text;
  };
  const auto cell = [&] {
    std::string text = (random() % 3 == 0 ? "-" : "") + digits(15);
    if (!mark.empty() && random() % 4 != 0) text += mark + digits(8);
    if (!mark.empty() && random() % 9 == 0) text += "e-" + digits(1);
    return text;
  };
  table made{separator, line_end};
  for (std::size_t size = 0; size < 7 * line_chunk::least_size / 2;) {
    std::string row = "00" + digits(5);
    for (int more = 0; more < 2; ++more) row.append(1, separator).append(cell());
    size += row.size() + line_end.size();
    made.rows.push_back(row);
  }
  return made;
}

/// The scene, or else the message that refuses it.
std::pair<scene, std::string> outcome_of(const std::string& text, const read_settings& settings) {
  try {
    return {read(text, settings), ""};
  } catch (const find_pairs::failure& failed) {
    return {scene(), failed.what()};
  }
}

/// Returns the message that both readers give.
std::string check_readers_agree(const table& given, const read_settings& settings = {}) {
  const auto [quick, message] = outcome_of(given.text(false), settings);
  const auto [general, expected] = outcome_of(given.text(true), settings);
  const auto fields = [](const scene::entry& each) {
    return std::tuple(each.line, each.numbers_end, each.chains_end, each.is_skipped);
  };
  const auto with_sign = [](find_pairs::number each) {
    return std::pair(each, std::signbit(each.nearest));
  };
  CHECK(message == expected);
  CHECK(std::ranges::equal(quick.objects, general.objects, {}, fields, fields));
  CHECK(std::ranges::equal(quick.numbers, general.numbers, {}, with_sign, with_sign));
  CHECK(std::ranges::equal(quick.decimals, general.decimals));
  CHECK(quick.notes == general.notes);
  CHECK(quick.skipped.ids == general.skipped.ids);
  CHECK(quick.skipped.first_cause == general.skipped.first_cause);
  return message;
}

TEST_CASE("a large table is read in chunks as it is row by row") {
  for (const table& given :
       {large_table(',', "\n"), large_table('\t', "\r\n"), large_table(' ', "\n", "."),
        large_table(',', "\r\n", "."), large_table(';', "\n", ","), large_table(',', "\r")}) {
    CHECK(check_readers_agree(given).empty());
    std::string text = given.text(false);
    text.resize(text.size() - given.line_end.size());
    CHECK(read(text).size() == given.rows.size());
  }
}

TEST_CASE("other rows may stand at the borders of chunks") {
  const table plain = large_table(',', "\n");
  const std::size_t border = plain.first_row_of(2);
  // The quoted cell has lines that look plain, and is long enough to hold a border.
  std::string quoted = "1,2,\"";
  for (int line = 0; line < 20; ++line) quoted += "1,2,3\n";
  for (const std::string& odd : std::vector<std::string>{
           "", ",,", "1,2", "1,2,3,4", "1,-,3", "1,2,3x", "# note", "1,2.5,3", "1,2,3\r4,5,6",
           "1,9007199254740993,3", "1,2,\"3\n\"", quoted + "\"", quoted}) {
    for (const std::size_t row : {border - 1, border, border + 1}) {
      INFO(odd << " as row " << row);
      table given = plain;
      given.rows.insert(given.rows.begin() + static_cast<std::ptrdiff_t>(row), odd);
      check_readers_agree(given, {.skip_invalid = row != border});
    }
  }
}

TEST_CASE("every spelling of a number means the same in a chunk") {
  for (table given : {large_table(',', "\n"), large_table(',', "\n", ".")}) {
    std::size_t row = given.first_row_of(1);
    for (const char* cell : {"-0",
                             "+5",
                             "1e3",
                             "1234567",
                             "-1234567",
                             "12345678",
                             "--1",
                             "1-",
                             ":",
                             "/1",
                             "1e",
                             "1e999",
                             "inf",
                             "2.0",
                             "-0.0",
                             "3.",
                             ".5",
                             "-.",
                             "1.2.3",
                             "18446744073709551615",
                             "18446744073709551617"}) {
      given.rows.at(row += 7) = std::string("001,") + cell + "," + cell;
    }
    CHECK(check_readers_agree(given, {.skip_invalid = true}).empty());
  }
}

TEST_CASE("the first fault in a large table is the one that is reported") {
  table given = large_table(';', "\n", ",");
  const std::size_t first = given.first_row_of(2) - 5;
  given.rows[first + 10] = "1;2;oops";
  given.rows[first] = "1;2.5;3";
  CHECK_THAT(check_readers_agree(given),
             contains_text("line " + std::to_string(first + 2) + ": '2.5' has a point"));
}

TEST_CASE("a decimal mark stays in doubt until some chunk settles it") {
  table given{';', "\n", std::vector<std::string>(line_chunk::least_size / 4, "001;1,234;5")};
  CHECK_THAT(check_readers_agree(given), contains_text("may mark decimals or thousands"));
  given.rows[given.first_row_of(1) + 9] = "001;1,2;5";
  CHECK(check_readers_agree(given).empty());
}

TEST_CASE("filled lines are counted whatever ends them and whatever lies between") {
  std::mt19937 random(3);
  const std::vector<std::string> rare = {"\n",     "\r",   "\r\n", ",;\n",
                                         "| \t\n", " 1\n", "1\r",  "\"\n"};
  for (int trial = 0; trial < 300; ++trial) {
    std::string text;
    std::size_t filled = 0;
    for (int line = 0; line < 200; ++line) {
      const std::string own = random() % 100 == 0
                                  ? rare[random() % rare.size()]
                                  : std::to_string(random()) + (trial % 2 == 0 ? "\n" : "\r\n");
      filled += own.find_first_not_of(",;|\t \r\n") != std::string::npos ? 1U : 0U;
      text += own;
    }
    REQUIRE(find_pairs::survey_lines(text).filled == filled);
  }
}

TEST_CASE("progress through chunks only goes forward") {
  std::vector<double> told;
  read(large_table(',', "\n").text(false),
       {.progress = [&](double part) { told.push_back(part); }});
  REQUIRE(!told.empty());
  CHECK(std::ranges::is_sorted(told));
  CHECK(told.back() <= 1);
}

TEST_CASE("tasks give the first position and the first exception") {
  constexpr std::size_t range = find_pairs::positions_in_range;
  for (const std::size_t first : {std::size_t{0}, range - 1, range, 3 * range + 1, 4 * range}) {
    CHECK(find_pairs::first_position(4 * range, [&](std::size_t at) { return at >= first; }) ==
          first);
  }
  const auto fail_from_five = [](std::size_t task) {
    if (task >= 5) throw std::runtime_error(std::to_string(task));
  };
  CHECK_THROWS_WITH(find_pairs::task_group(100, fail_from_five).finish(), "5");
}

}  // namespace plain_rows_test
