#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/read_scene.hpp"
#include "find_pairs/write/pair_lines.hpp"
#include "find_pairs/write/pair_list.hpp"
#include "fixtures/catch.hpp"
#include "tool/workspace.hpp"

namespace large_lists_test {

using pairscope::id_pair;

std::string ids_of(id_pair pair) {
  return std::to_string(pair.first) + "," + std::to_string(pair.second);
}

TEST_CASE("ids of every length are written in full") {
  std::vector<id_pair> pairs{{UINT32_MAX, UINT32_MAX}};
  for (std::uint32_t id = 1; id < 1'000'000'000; id *= 10) pairs.push_back({id - 1, 10 * id});
  for (std::uint32_t id = 0; id < 10'000; ++id) pairs.push_back({id, id * 10'001});
  std::string expected;
  for (const id_pair pair : pairs) expected += ids_of(pair) + "\n";
  const find_pairs::question asked;
  std::string text;
  find_pairs::pair_lines(asked, nullptr, false).write(pairs, text);
  CHECK((text == expected));
}

TEST_CASE("a long list has the pairs in the order of the search") {
  // These piles fill no block, part of one, part of a batch, and several batches.
  for (const int size : {1, 2, 200, 800}) {
    for (const bool has_names : {false, true}) {
      std::string table = has_names ? "xmin,ymin,xmax,ymax,name\n" : "xmin,ymin,xmax,ymax\n";
      for (int id = 0; id < size; ++id)
        table += has_names ? "0,0,1,1,=" + std::to_string(id) + "\n" : "0,0,1,1\n";
      find_pairs::question asked;
      asked.first = find_pairs::read_scene(table, "in");
      const auto search = find_pairs::prepare_search(asked, {});

      std::string expected = has_names ? "first,second,first_name,second_name\n" : "first,second\n";
      lines first_formula;
      search->for_each_pair([&](id_pair pair) {
        expected += ids_of(pair);
        if (has_names) {
          if (first_formula.empty()) first_formula.push_back("=" + std::to_string(pair.first));
          for (const std::uint32_t id : {pair.first, pair.second})
            expected += ",\"'=" + std::to_string(id) + "\"";
        }
        expected += '\n';
        return true;
      });

      std::string text;
      lines formulas;
      std::ptrdiff_t line_count = 0;
      find_pairs::list_pairs(asked, *search,
                             {false, [&](std::string_view name) { formulas.emplace_back(name); }},
                             [&](std::string_view block, std::uint64_t listed) {
                               text += block;
                               line_count += std::ranges::count(block, '\n');
                               CHECK(block.ends_with('\n'));
                               CHECK(static_cast<std::uint64_t>(line_count) == listed + 1);
                             });
      CHECK((text == expected));
      CHECK(formulas == first_formula);
    }
  }
}

/// Squares in a row, of which each touches the next. Their numbers fill several ranges of tasks.
std::string squares(int count) {
  std::string table = "xmin,ymin,xmax,ymax\n";
  for (int id = 0; id < count; ++id)
    table += std::to_string(id) + ".5,0," + std::to_string(id + 1) + ".5,1\n";
  return table;
}

TEST_CASE("the gaps of a long list are each beside their pair") {
  constexpr int count = 20'000;
  lines expected;
  for (int id = 1; id < count; ++id)
    expected.push_back(std::to_string(id - 1) + "," + std::to_string(id) + ",0," +
                       std::to_string(id) + ".5,");
  std::ranges::sort(expected);
  lines rows = pairs_of(squares(count), "--gaps");
  for (std::string& row : rows) row.resize(row.rfind(',') + 1);
  CHECK((rows == expected));
}

TEST_CASE("a large file is loaded whole, or as far as is asked") {
  const workspace here;
  const std::string table = squares(120'000);
  here.write("in", table);
  CHECK((find_pairs::load("in") == table));
  CHECK((find_pairs::load("in", 1'500'000) == table.substr(0, 1'500'000)));
}

TEST_CASE("the checks of a large scene reach its last objects") {
  const std::string table = squares(70'000);
  CHECK(run_on(table + "70000.5000001,0,70001,1\n", "--count").out == "69999\n");
  check_refused(table + "0,1,1,0\n1,0,0,1\n", "", "line 70002: the object is an inverted box");
  const outcome skipped = run_on(table + "0,1,1,0\n70000,0,70001,1\n", "--skip-invalid");
  CHECK(std::ranges::count(skipped.rows(), "69999,70001") == 1);
}

}  // namespace large_lists_test
