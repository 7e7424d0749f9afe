#include <filesystem>
#include <string>

#include "fixtures/catch.hpp"
#include "fixtures/saved_files.hpp"
#include "tool/workspace.hpp"

namespace saved_index_test {

namespace {

using find_pairs::exit_code;

const std::string pads =
    "name,xmin,ymin,xmax,ymax,net\na,0,0,4,4,1\n\"b,\",3,1,7,3,2\nc,7,0,9,4,2\n=d,-3,2,1,3,\n";

bool says(const outcome& result, const std::string& words) {
  return result.error.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("a saved index answers every question as its table does") {
  const workspace here;
  here.write("pads", pads);
  here.write("balls", "x,y,z,r\n0,0,0,1.5\n2,0,0,0.5\n9,9,9,1\n");
  here.write("disks", "id,x,y,r\n7,0,0,2\n8,3,0,1.25\nbad,1,1,-1\n9,3,3,2\n");
  here.write("rounded", "x,y,r\n0.1234567890123456789012,0,1\n2,0,1\n");
  here.write("wide", "xmin,ymin,xmax,ymax\n0,0,1,1\n9007199254740996,0,9007199254740997,1\n");
  here.write("map",
             "wkt\n\"POLYGON((0 0,4 4,4 0,0 4,0 0))\"\n\"\"\n\"GEOMETRYCOLLECTION(POLYGON((3 1,8 "
             "1,8 3,3 1)),LINESTRING(0 2,9 2))\"\n\"POINT(0.5 2)\"\n");
  std::size_t pairs = 0;
  for (const std::string input :
       {"pads", "pads --group net --no-touching", "pads --clearance 1",
        "pads --against disks --skip-invalid", "balls --clearance 0.25", "disks --skip-invalid",
        "rounded", "wide --clearance 9007199254740995", "map", "map --no-touching"}) {
    const bool in_space = input.starts_with("balls");
    const outcome saving = here.run(input + " --save saved --raw-names");
    REQUIRE(saving.rows() == here.run(input + " --raw-names").rows());
    REQUIRE(here.run("saved --save again --count").code == exit_code::success);
    REQUIRE((here.contents("again") == here.contents("saved")));
    for (const std::string left :
         {"-inf", "-1e25", "-0.51", "-0.5", "1", "1.49", "1.5", "1.501", "4.0001", "7.5"}) {
      for (const char* more : {"", " --gaps", " --count --trust", " --svg picture"}) {
        const std::string question =
            " --window " + left + (in_space ? ",-9,-9,9,9,9" : ",-1,inf,3.5") + more;
        CAPTURE(input, question);
        const outcome expected = here.run(input + question);
        const outcome found = here.run("saved" + question);
        REQUIRE(found.code == expected.code);
        REQUIRE(found.header() == expected.header());
        REQUIRE(found.rows() == expected.rows());
        REQUIRE((expected.code != exit_code::success || found.error.starts_with(saving.error)));
        pairs += found.rows().size();
      }
    }
  }
  CHECK(pairs > 200);
}

TEST_CASE("only shapes are indexed again for a window with finer digits") {
  const workspace here;
  here.write("pads", pads);
  here.write("disks", "x,y,r\n0,0,2\n3,0,2\n");
  CHECK(here.run("pads --group net --save saved --window 3.001,0,9,9").error.empty());
  CHECK(says(here.run("saved --explain --window 3.001,0,9,9"), "objects: 4\n"));
  CHECK(here.run("disks --save saved --window 2,0,9,9").error.empty());
  const outcome finer = here.run("saved --window 2.001,0,9,9 --count");
  CHECK(finer.out == "0\n");
  CHECK(says(finer, "indexed again"));
}

TEST_CASE("flags that contradict a saved index are an error that names both") {
  const workspace here;
  here.write("pads", pads);
  REQUIRE(here.run("pads --clearance 0.5 --group net --save saved").code == exit_code::success);
  CHECK(here.run("saved --clearance 5e-1 --group net --count").out == "2\n");
  const auto refusal = [&](const std::string& arguments) {
    const outcome refused = here.run(arguments);
    CHECK(refused.code == exit_code::bad_usage);
    return refused.error;
  };
  CHECK(refusal("saved --clearance 0") ==
        "find_pairs: --clearance 0 contradicts saved, which was saved with --clearance 0.5\n");
  CHECK(refusal("saved --group name") ==
        "find_pairs: --group name contradicts saved, which was saved with --group net\n");
  CHECK(refusal("saved --no-touching") ==
        "find_pairs: --no-touching contradicts saved, which was saved without --no-touching\n");
  CHECK(refusal("saved --against pads") ==
        "find_pairs: --against pads contradicts saved, which was saved without --against\n");
  CHECK(refusal("saved --window 0,0,0,1,1,1") ==
        "find_pairs: --window needs 4 numbers for rectangles\n");
  CHECK(refusal("pads --save pads") == "find_pairs: --save would overwrite the input pads\n");
  CHECK(refusal("--save saved") ==
        "find_pairs: --save would overwrite the objects in saved, and no FILE is given\n");
  CHECK(says(here.run("pads --against saved"), "saved is a saved index"));
  CHECK(here.run("pads --save no/saved").code == exit_code::file_error);
}

TEST_CASE("a second file that has changed since it was saved is an error") {
  const workspace here;
  here.write("a", "x,y,r\n0,0,1\n");
  here.write("b", "x,y,r\n0,0,1\n");
  REQUIRE(here.run("a --against b --save saved").code == exit_code::success);
  CHECK(here.run("saved --against b").rows() == lines{"0,0"});
  CHECK(here.run("saved --against b").error.empty());
  here.write("b", "x,y,r\n9,9,1\n");
  const outcome stale = here.run("saved --against b");
  CHECK((stale.code == exit_code::bad_input && stale.out.empty()));
  CHECK(says(stale, "b: its contents differ from those that saved was saved with"));
  CHECK(here.run("saved").rows() == lines{"0,0"});
  std::filesystem::remove("b");
  CHECK(here.run("saved --against b").rows() == lines{"0,0"});
  CHECK(says(here.run("saved --against b"), "that copy is used"));
}

TEST_CASE("the files that an index was saved from are not overwritten") {
  const workspace here;
  here.write("a", pads);
  here.write("b", "x,y,r\n0,0,1\n");
  REQUIRE(here.run("a --against b --save saved").code == exit_code::success);
  std::filesystem::rename("a", "moved");
  here.write("b", "x,y,r\n5,5,1\n");
  for (const std::string output : {"--svg b", "--save b", "--svg moved", "--save ./moved"}) {
    const outcome refused = here.run("saved " + output);
    CHECK(refused.code == exit_code::bad_usage);
    CHECK(says(refused, "would overwrite the input"));
  }
  CHECK(here.contents("b") + here.contents("moved") == "x,y,r\n5,5,1\n" + pads);
}

TEST_CASE("a picture that cannot be written leaves the old index") {
  const workspace here;
  here.write("pads", pads);
  here.write("saved", "old");
  for (const std::string picture : {"absent/picture", "."}) {
    CHECK(here.run("pads --save saved --svg " + picture).code == exit_code::file_error);
    CHECK(here.contents("saved") == "old");
  }
}

TEST_CASE("a damaged or forged saved index ends with a message") {
  const workspace here;
  here.write("map", "name,wkt\na,\"POLYGON((0 0,4 0,4 4,0 0))\"\nb,\"LINESTRING(0 1,9 1.5)\"\n");
  REQUIRE(here.run("map --save saved").code == exit_code::success);
  const std::string bytes = here.contents("saved");
  for (const std::size_t at : {std::size_t{0}, bytes.size() / 2}) {
    std::string damaged = bytes;
    damaged[at] ^= 1;
    here.write("damaged.pairscope", damaged);
    const outcome refused = here.run("damaged.pairscope");
    CHECK(refused.code == exit_code::bad_input);
    CHECK(refused.error.starts_with("find_pairs: damaged.pairscope is "));
  }
  std::size_t refusals = 0;
  std::size_t mismatches = 0;
  for (const char* part :
       {"+find_pairs", "+find_pairs numbers 0", "+find_pairs objects 0", "+find_pairs names 0"}) {
    const auto [start, size] = saved_files::section_of(bytes, part);
    for (std::size_t at = start; at < start + size; ++at) {
      std::string forged = bytes;
      forged[at] = static_cast<char>(forged[at] + (at % 2 == 0 ? 1 : 0x83));
      here.write("forged", saved_files::resealed(forged));
      const outcome result = here.run("forged --gaps --svg picture");
      CHECK((result.code == exit_code::success || !result.error.empty()));
      refusals += result.code != exit_code::success;
      mismatches += result.error.find("does not match the objects") != std::string::npos;
    }
  }
  CHECK(refusals > 20);
  CHECK(mismatches > 0);
}

}  // namespace saved_index_test
