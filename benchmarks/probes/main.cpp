#include <exception>
#include <iostream>
#include <regex>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "sections.hpp"

int main(int argc, char** argv) try {
  using namespace bench;
  std::string data;
  std::string only;
  CLI::App app("Times probes, own clearances, a drag under a watch, and gaps.");
  app.add_option("--data", data, "The folder of real files")
      ->required()
      ->check(CLI::ExistingDirectory);
  app.add_option("--only", only,
                 "Only what matches this regular expression, such as 'hits chip', "
                 "'clearances', 'drag' or 'gaps'");
  CLI11_PARSE(app, argc, argv);

  const auto run = [&](const std::string& table, const std::string& files, const auto& print) {
    for (const recipe& source : real_recipes(data)) {
      if (std::regex_match(source.name, std::regex(files)) &&
          std::regex_search(table + ' ' + source.name, std::regex(only)) && has_its_files(source))
        print(source);
    }
  };
  print_header({"file", "hits each", "times faster", "first probe / build", "bytes each"});
  run("hits", "\\w+", print_hits);
  print_header({"file", "five classes: build", "memory", "queries", "one huge: build", "memory",
                "queries", "probes"});
  run("clearances", "chip_met1_rects|chip_layers_rects|board_tracks_capsules", print_clearances);
  run("drag", "board_tracks_capsules", print_drags);
  run("gaps", "board_tracks_capsules", print_gaps);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}
