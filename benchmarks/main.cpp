#include <algorithm>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <regex>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "pairscope/errors.hpp"
#include "pairscope/instruction_set.hpp"
#include "results.hpp"

namespace {

struct request {
  std::vector<std::size_t> sizes{10000, 100000};
  std::string data;
  std::vector<std::string> files;
  std::string only;
  std::size_t worst_case_up_to = 10000;
  bool no_queries = false;
  std::filesystem::path out = ".";
};

/// Called after every scene, so that a long run can be watched or cut short.
void write_files(const std::vector<bench::row>& rows, const std::filesystem::path& folder) {
  std::ofstream cells(folder / "cells.csv");
  std::ofstream plot(folder / "speed.svg");
  std::ofstream tables(folder / "tables.md");
  bench::print_summary(rows, tables);
  bench::print_details(rows, tables);
  bench::write_cells(rows, cells);
  bench::draw_plot(rows, plot);
  if (!cells.flush() || !plot.flush() || !tables.flush())
    throw std::runtime_error("cannot write to " + folder.string());
}

/// Names the file and the line of an object that the library refuses, such as a crossed polygon.
bench::row measure_or_explain(const bench::recipe& source, bool with_queries,
                              bool with_worst_case) {
  try {
    return bench::measure(source, with_queries, with_worst_case);
  } catch (const pairscope::invalid_object& error) {
    if (source.files.empty()) throw;
    throw bench::fault_in(source.files.front(), error.position() + 2,
                          "the object " + error.cause());
  }
}

std::vector<bench::row> run(const request& asked) {
  std::vector<bench::row> rows;
  const std::regex only(asked.only);
  const auto run_each = [&](const std::vector<bench::recipe>& recipes, std::size_t size) {
    for (const bench::recipe& source : recipes) {
      const std::string title = source.title() + (size == 0 ? "" : ", " + std::to_string(size));
      if (!std::regex_search(title, only) || !has_its_files(source)) continue;
      std::cerr << title << '\n';
      rows.push_back(measure_or_explain(
          source, !asked.no_queries,
          size == 0 ? asked.worst_case_up_to > 0 : size <= asked.worst_case_up_to));
      std::ranges::stable_sort(rows, {}, [](const bench::row& each) {
        return std::pair(each.source.kind, each.source.group);
      });
      write_files(rows, asked.out);
    }
  };
  std::vector<bench::recipe> own;
  own.reserve(asked.files.size());
  for (const std::string& file : asked.files) own.push_back(bench::recipe_for(file));
  run_each(own, 0);
  if (!asked.data.empty()) {
    run_each(bench::real_recipes(asked.data), 0);
  } else if (own.empty()) {
    std::cerr << "skipping the real files; pass --data DIR to run them\n";
  }
  for (const std::size_t size : asked.sizes) run_each(bench::built_in_recipes(size), size);
  return rows;
}

}  // namespace

int main(int argc, char** argv) try {
  request asked;
  CLI::App app("Times pairscope beside its peers, and checks that all give the same answers.");
  app.add_option("--sizes", asked.sizes, "Objects in the built-in scenes")
      ->delimiter(',')
      ->check(CLI::Range(1000, 100000000))
      ->capture_default_str();
  app.add_option("--data", asked.data, "Also run those of the real files that this folder has")
      ->check(CLI::ExistingDirectory);
  app.add_option(
         "--file", asked.files,
         "Run this CSV or WKT file in place of the built-in scenes, unless --sizes is given; "
         "docs/data.md has the forms")
      ->check(CLI::ExistingFile);
  app.add_option("--only", asked.only, "Only scenes whose name matches this regular expression");
  app.add_flag("--no-queries", asked.no_queries, "Time only one_pass, builds and loads");
  app.add_option("--worst-case-up-to", asked.worst_case_up_to,
                 "The largest built-in scene for policy::worst_case; 0 leaves it out everywhere")
      ->capture_default_str();
  app.add_option("--out", asked.out, "The folder for tables.md, cells.csv and speed.svg")
      ->check(CLI::ExistingDirectory)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  CLI11_PARSE(app, argc, argv);
  if (!asked.files.empty() && app.count("--sizes") == 0) asked.sizes.clear();

  const std::vector<bench::row> rows = run(asked);
  if (rows.empty()) throw std::runtime_error("no scene matches '" + asked.only + "'");
  std::cout << "Kernels: " << name_of(pairscope::active_instruction_set())
            << ". Every contestant gave the same answers.\n";
  bench::print_summary(rows, std::cout);
  std::cerr << "tables.md, cells.csv and speed.svg are in " << asked.out.string() << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}
