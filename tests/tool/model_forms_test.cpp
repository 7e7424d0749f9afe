// Every format of meshes and molecules: whole, saved in other ways, and cut short.

#include <algorithm>
#include <string>
#include <vector>

#include "tool/model_samples.hpp"
#include "tool/reading.hpp"
#include "tool/resaving.hpp"
#include "tool/workspace.hpp"

namespace model_forms_test {

using namespace model_samples;

namespace {

std::string as_utf16(const std::string& ascii) {
  std::string bytes = "\xff\xfe";
  for (const char byte : ascii) bytes += {byte, '\0'};
  return bytes;
}

bool doubts_the_end(const find_pairs::scene& objects) {
  return std::ranges::any_of(objects.notes, [](const std::string& note) {
    return note.find("may be cut short") != std::string::npos;
  });
}

}  // namespace

TEST_CASE("a model is known by its contents, and keeps its numbers and their order") {
  for (const auto& [name, bytes, numbers, is_text] : all()) {
    CAPTURE(name);
    const find_pairs::scene objects = read_model(bytes);
    CHECK(values_of(objects) == numbers);
    CHECK(objects.notes.empty());
    CHECK(values_of(read_model(gzipped(bytes), name + ".gz")) == numbers);
    CHECK(values_of(read_model(bytes, "misnamed.csv")) == numbers);
  }
}

TEST_CASE("a model's text may be saved as Windows and people save it") {
  for (const auto& [name, bytes, numbers, is_text] : all()) {
    if (!is_text) continue;
    const std::string windows = with(bytes, "\n", "\r\n");
    std::vector<std::string> forms = {windows,
                                      "\ufeff" + windows,
                                      as_utf16(windows),
                                      with(bytes, "\n", "\r"),
                                      with(bytes, "\n", " \t\n"),
                                      bytes.substr(0, bytes.size() - 1),
                                      bytes + "\n\r\n  \n"};
    const bool has_fixed_columns = name.ends_with("pdb") || name.ends_with("gro");
    if (!has_fixed_columns)
      forms.insert(forms.end(), {with(bytes, " ", "\t"), with(bytes, "\n", "\n  ")});
    for (const std::string& form : forms) {
      CAPTURE(name, form);
      CHECK(values_of(read_model(form)) == numbers);
    }
    if (has_fixed_columns) check_refused(with(bytes, "   ", "\t"), "", "in, line");
  }
}

TEST_CASE("a model that is cut at any byte is refused, or doubted, or loses nothing") {
  for (const auto& [name, bytes, numbers, is_text] : all()) {
    std::size_t refusals = 0;
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      const std::string cut = bytes.substr(0, size);
      // Nothing marks the end of an OBJ file, or says that a solid of an STL file is its last.
      const bool is_whole =
          (name == "a.obj" && cut.ends_with('\n')) ||
          (name == "a.stl" &&
           cut.substr(0, cut.rfind("endsolid")) == bytes.substr(0, bytes.find("endsolid")) &&
           cut.find("endsolid") != std::string::npos);
      for (const std::string& path : {name, std::string("in")}) {
        CAPTURE(path, cut);
        try {
          const find_pairs::scene objects = read_model(cut, path);
          const std::vector<double> read = values_of(objects);
          if (is_whole) {
            CHECK(std::ranges::mismatch(read, numbers).in1 == read.end());
          } else {
            CHECK((read == numbers || doubts_the_end(objects)));
          }
        } catch (const find_pairs::failure& failed) {
          CHECK(failed.code() == find_pairs::exit_code::bad_input);
          CHECK(std::string(failed.what()).starts_with(path));
          ++refusals;
        }
      }
    }
    CAPTURE(name);
    CHECK_THROWS_WITH(read_model("\n", name), contains_text("the file is empty"));
    CHECK(refusals >= (is_text ? bytes.size() : 2 * bytes.size()));
  }
}

TEST_CASE("a gzipped model that is cut at any byte is refused") {
  const std::string packed = gzipped(obj);
  for (std::size_t size = 0; size < packed.size(); ++size)
    CHECK_THROWS_AS(read_model(packed.substr(0, size), "a.obj.gz"), find_pairs::failure);
}

TEST_CASE("a model can be saved and drawn") {
  const workspace here;
  for (const auto& [name, bytes, numbers, is_text] : all()) {
    CAPTURE(name);
    here.write(name, bytes);
    const bool is_mesh = numbers == corners;
    const std::string clearance = is_mesh ? "0" : (numbers == nanometres ? "0.1" : "1");
    const outcome direct =
        here.run((name + " --save saved --svg picture --clearance ").append(clearance));
    REQUIRE(direct.rows().size() == 1);
    CHECK(direct.rows().front().starts_with("0,1"));
    CHECK(here.run("saved").out == direct.out);
    CHECK_THAT(here.contents("picture"), contains_text(is_mesh ? "3 triangles" : "4 points"));
    CHECK_THAT(here.contents("picture"), contains_text("class='mark'"));
  }
}

}  // namespace model_forms_test
