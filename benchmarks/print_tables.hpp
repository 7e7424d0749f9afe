#pragma once

#include <exception>
#include <functional>
#include <iostream>
#include <regex>
#include <string>

#include <CLI/CLI.hpp>

#include "scene.hpp"

// The command line of a benchmark that prints tables for the real files.

namespace bench {

/// Calls `print` for each real file whose name matches `files`, unless `--only` leaves it out.
using table_runner = std::function<void(const std::string& table, const std::string& files,
                                        const std::function<void(const recipe&)>& print)>;

inline int print_tables(int argc, char** argv, const std::string& purpose,
                        const std::string& examples,
                        const std::function<void(const table_runner&)>& print_all) try {
  std::string data;
  std::string only;
  CLI::App app(purpose);
  app.add_option("--data", data, "The folder of real files")
      ->required()
      ->check(CLI::ExistingDirectory);
  app.add_option("--only", only, "Only what matches this regular expression, such as " + examples);
  CLI11_PARSE(app, argc, argv);

  print_all([&](const std::string& table, const std::string& files, const auto& print) {
    for (const recipe& source : real_recipes(data)) {
      if (std::regex_match(source.name, std::regex(files)) &&
          std::regex_search(table + ' ' + source.name, std::regex(only)) && has_its_files(source))
        print(source);
    }
  });
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}

}  // namespace bench
