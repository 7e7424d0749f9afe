// STL, OBJ, PLY and OFF.

#include <string>

#include "scenes/real_data.hpp"
#include "tool/model_samples.hpp"
#include "tool/resaving.hpp"
#include "tool/workspace.hpp"

namespace meshes_test {

using namespace model_samples;

TEST_CASE("the faces of a mesh know their part") {
  for (const std::string& mesh : {stl, obj}) {
    CHECK(pairs_of(mesh, "--name part") == lines{R"(0,1,"slab","the duct")"});
    CHECK(pairs_of(mesh, "--group part --by-group") == lines{R"("slab","the duct",0,1)"});
  }
  CHECK(pairs_of(with(stl, "the duct", "slab"), "--name part") == lines{R"(0,1,"slab","slab #2")"});
  CHECK(pairs_of(with(obj, "f -3", "g wall\nf -3"), "--name part") ==
        lines{R"(0,1,"slab","the duct/wall")"});
  CHECK(pairs_of(with(stl, "slab", std::string("slab\0\0", 6))) == lines{"0,1"});
  const std::string with_parts =
      with(ply_header("ascii", "float"), "end_", "property int part\nend_") + vertex_lines +
      "3 0 1 2 7\n3 3 4 5 7\n3 6 7 8 9\n";
  CHECK(pairs_of(with_parts) == lines{"0,1"});
  CHECK(pairs_of(with_parts, "--group part").empty());
  check_noted(off, "--group part", {"0,1"}, "the column 'part' is empty throughout");
  check_refused(off, "--group net", "'net'");
}

TEST_CASE("a face of many corners is one object, and keeps its notch") {
  // An L, a wall across both of its arms, and a post in its notch.
  const std::string faces =
      "v 0 0 0\nv 4 0 0\nv 4 1 0\nv 1 1 0\nv 1 4 0\nv 0 4 0\nf 3 4 5 6 1 2\n"
      "v 3 0 -1\nv 0 3 -1\nv 0 3 1\nv 3 0 1\nf 7 8 9 10\n"
      "v 2 2 -1\nv 2 2 1\nv 2.1 2 1\nf 11 12 13\n";
  for (const std::string options :
       {"", "--no-touching", "--window -9,-9,-9,9,9,9", "--min-depth 0"}) {
    CHECK(pairs_of(faces, options) == lines{"0,1"});
    CHECK(run_on(faces, options + " --count").out == "1\n");
  }
  CHECK(pairs_of(faces, "--clearance 1") == lines{"0,1", "0,2", "1,2"});
  CHECK(pairs_of(faces, "--clusters") == lines{"0,0", "1,0", "2,2"});
  const workspace here;
  here.write("faces", faces);
  REQUIRE(here.run("faces --save saved").code == find_pairs::exit_code::success);
  CHECK(here.run("saved --svg picture").rows() == lines{"0,1"});
  CHECK_THAT(here.contents("picture"), contains_text("3 faces"));
}

TEST_CASE("a mesh keeps digits that a float or a double would lose") {
  const auto roofs = [](const std::string& height) {
    return "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1.00000000000000001\nv 0 0 " + height +
           "\nv 1 0 2\nv 0 1 2\nf 1 2 4\nf 5 6 7\n";
  };
  CHECK(pairs_of(roofs("1.00000000000000001")) == lines{"0,1"});
  CHECK(pairs_of(roofs("1.00000000000000002")).empty());
}

TEST_CASE("what a mesh holds beside its faces is noted") {
  check_noted(obj + "l 1 2\n", "", {"0,1"},
              "line 17: only faces are read, so this and every other 'l'");
  check_noted(with(ply, "1.0\n", "1.0\nCreated by hand\n"), "", {"0,1"},
              "line 3: 'Created by hand' is taken for a comment");
  check_noted(obj + "v 7 7 7\n", "", {"0,1"}, "1 vertex is in no face");
  check_noted(obj +
                  "f 1 8 2 9\n"
                  "f 7 7 8 8\n",
              "--window 0.5,1,-1,3,1,0", {"0,1"}, "is cut as a fan");
  check_noted(obj, "--kind balls", {"0,1"}, "the objects are triangles, whatever --kind says");
  check_noted(with(ply, "end_", "element edge 1\nproperty int from\nend_") + "0\n", "", {"0,1"},
              "'edge.from'");
}

TEST_CASE("a damaged mesh is refused, with the place and the cause") {
  check_refused(with(stl, "4.5 0 0", "4,5 0 0"), "", "line 5: x '4,5' is not a number");
  check_refused(with(stl, "   vertex 0 4 0\n", ""), "",
                "line 2: a face needs three corners, but has 2");
  check_refused(with(stl, "endloop", "loop"), "", "line 7: expected 'vertex' or 'endloop'");
  check_refused(binary_stl() + "x", "", "announces 3 triangles, which take 234 bytes, but has 235");
  check_refused(binary_stl().replace(146, 4, bytes_of(0x7fc00000, 4)), "",
                "triangle 1: a coordinate is not finite");
  check_refused(with(obj, "f 7 8 9", "f 7 8 10"), "",
                "line 16: the face names the vertex '10', but the file has 9");
  check_refused(with(obj, "f -3", "f -7"), "",
                "line 12: the face names the vertex '-7', which lies before");
  check_refused(with(obj, "v 0 4 0", "v 0 nan 0"), "", "line 5: y 'nan' is not a number");
  check_refused("v 0 0 0\nv 1 1 1\n", "", "vertices but no faces");
  check_refused(with(off, "9 3 0", "9 2 0"), "",
                "line 14: '3 6 7 8' follows all that the file's counts announce");
  check_refused(with(off, "9 3 0", "9 99999999999 0"), "",
                "it ends after 3 of its 99999999999 faces");
  check_refused(with(off, "OFF", "4OFF"), "", "in three dimensions");
  check_refused(with(ply, "float z", "float w"), "", "needs one element vertex with x, y and z");
  check_refused(with(ply, "3 3 4 5", "3 3 4 5 6"), "",
                "line 20: the face has more values than the header names");
  check_refused(binary_ply(false) + "more", "",
                "the file goes on after this last record, for 4 bytes");
  check_noted(with(obj, "f 1//1 2//1 3//1", "f 1 2 30\nf 1 2 3"), "--skip-invalid", {"1,2"},
              "skipped 1 row, object 0 on line 7");
}

TEST_CASE("real meshes", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const std::string teapot = find_pairs::load((*folder / "models/teapot.stl").string());
  CHECK(read_model(teapot).size() == 894);
  CHECK(pairs_of(teapot).size() == 5210);
  CHECK(pairs_of(teapot, "--no-touching").size() == 46);
  const std::string bodies = find_pairs::load((*folder / "models/multibody.stl").string());
  CHECK(read_model(bodies).size() == 32);
  CHECK(run_on(bodies, "--clusters --count").out == "2\n");
  const lines parts = pairs_of(bodies, "--group part --by-group --clearance 1000");
  REQUIRE(parts.size() == 1);
  CHECK(parts.front().starts_with(R"("bodyB","bodyA",)"));
}

}  // namespace meshes_test
