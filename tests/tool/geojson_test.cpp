#include <algorithm>
#include <array>
#include <string>

#include "tool/workspace.hpp"

namespace geojson_test {

const std::string spot = R"({"type":"Point","coordinates":[1,1]})";

std::string feature(const std::string& members = "", const std::string& geometry = spot) {
  return R"({"type":"Feature",)" + members + R"("geometry":)" + geometry + "}";
}

std::string having(const std::string& properties) {
  return feature("\"properties\":{" + properties + "},");
}

std::string collection(const lines& features, const std::string& members = "") {
  std::string list;
  for (const std::string& each : features) list += (list.empty() ? "" : ",") + each;
  return R"({"type":"FeatureCollection",)" + members + R"("features":[)" + list + "]}";
}

TEST_CASE("every value in a file is read, whatever the order of its keys") {
  std::array<std::string, 3> members{R"("geometry":{"coordinates":[1,1],"type":"Point"})",
                                     R"("properties":{})", R"("type":"Feature")"};
  do {
    const std::string line = "{" + members[0] + "," + members[1] + "," + members[2] + "}";
    for (const char* between : {"\n", "\r\n\r\n", "", "\n\x1e", ",\n"}) {
      CHECK(pairs_of(std::string(line).append(between).append(line)) == lines{"0,1"});
    }
  } while (std::ranges::next_permutation(members).found);
  CHECK(pairs_of(collection({feature()}) + spot + "[" + feature() + "]").size() == 3);
  check_refused(feature() + "\n" + feature() + "\nthe end", "", "line 3: expected a whole value");
}

TEST_CASE("features keep their order, and their ids are their names") {
  const std::string far = R"({"type":"Point","coordinates":[9,9]})";
  const std::string long_member = R"("about":")" + std::string(7000, 'a') + "\",";
  CHECK(pairs_of(collection(
            {feature(R"("id":30,)"), feature(R"("id":10,)"), feature(R"("id":20,)", far)},
            long_member)) == lines{R"(0,1,"30","10")"});
  CHECK(pairs_of(collection({feature(R"("id":7,)"), feature(R"("id":7,)")})) ==
        lines{R"(0,1,"7","7")"});

  // A name comes before a row number, but not before a text id.
  const auto named = [](const std::string& id) {
    return feature(R"("id":)" + id + R"(,"properties":{"Name":"n"},)");
  };
  CHECK(pairs_of(named("1") + named("2")) == lines{R"(0,1,"n","n")"});
  CHECK(pairs_of(named("1") + named("2"), "--name id") == lines{R"(0,1,"1","2")"});
  CHECK(pairs_of(named("\"a\"") + named("2")) == lines{R"(0,1,"a","2")"});
  const std::string both = feature(R"("id":1,"properties":{"ID":"p"},)");
  CHECK(pairs_of(both + both) == lines{R"(0,1,"p","p")"});
}

TEST_CASE("values keep every digit and every letter") {
  for (const std::string stem : {"922337203685477580", "123456789012345678901234"}) {
    for (const bool is_property : {false, true}) {
      const auto with_id = [&](const std::string& last) {
        const std::string id = std::string("\"id\":").append(stem).append(last);
        return is_property ? having(id) : feature(id + ",");
      };
      CHECK(pairs_of(with_id("8") + with_id("9"), "--group id") ==
            lines{std::string("0,1,\"").append(stem).append("8\",\"").append(stem).append("9\"")});
    }
  }
  CHECK(pairs_of(having(R"("n":7)") + having(R"("n":7.0)") + having(R"("n":"7")") +
                     having(R"("n":0.7e1)"),
                 "--group n")
            .empty());
  CHECK(pairs_of(having(R"("name":"\u00e9\ud83d\ude00\/\"")") +
                 having("\"name\":\"\xe9\",\"depth\":NaN")) == lines{"0,1,\"é😀/\"\"\",\"é\""});
  check_noted(having(R"("n":1,"n":2)"), "--group n", {}, "the property 'n' twice");

  const auto at = [](const std::string& x) {
    return R"({"type":"Point","coordinates":[)" + x + ",0]}";
  };
  check_noted(at("9007199254740993") + at("9007199254740992"), "", {"0,1"},
              "feature 0: the coordinate '9007199254740993' has more digits than a double");
  CHECK(run_on(at("0.30000000000000004") + at("180.000000000000057") + at("0.29999999999999999"))
            .error.empty());
}

TEST_CASE("a list is a set of layers") {
  const std::string three = having(R"("on":["top", "bottom"])") + having(R"("on":["top"])") +
                            having(R"("on":["a+top","x,top"])");
  CHECK(pairs_of(three, "--layer on") == lines{"0,1"});
}

TEST_CASE("a shape that is not understood is a bad feature") {
  for (const std::string& bad :
       {feature("", R"({"rings":[[[0,0],[2,0],[2,2],[0,0]]]})"), feature("", R"({"x":1,"y":1})"),
        feature("", R"({"type":"Circle","center":[1,1],"radius":5})"),
        feature("", "\"POINT (1 1)\""), feature("", R"({"type":"Point"})"), feature("", "{}"),
        collection({feature()}), feature("", R"({"type":"LineString","coordinates":[0,0,2,2]})"),
        feature("", R"({"type":"LineString","coordinates":[[0,0],null,[2,2]]})"),
        feature("", R"({"type":"Point","coordinates":[[1,1],[2,2]]})"),
        feature("", R"({"type":"Point","coordinates":[1,1e999]})"),
        feature("", R"({"type":"Point","coordinates":[1,1],"coordinates":[2,2]})"),
        feature(R"("place":)" + spot + ",", "null"), std::string(R"({"attributes":{},"x":1})")}) {
    const std::string text = collection({feature(), bad, feature()});
    check_refused(text, "", "in, feature 1: ");
    check_noted(text, "--skip-invalid", {"0,2"}, "skipped 1 row, object 1");
  }
  check_refused(
      R"({"type":"MultiPolygon","coordinates":[[[[0,0],[2,0],[2,2],[0,0]]],[[[0,0],[3]]]]})", "",
      "feature 0: its type or its coordinates are malformed: '[3]' is not a position");
  check_refused(collection({feature()}, R"("features":[],)"), "", "the member 'features' twice");
  check_refused(feature("\"deep\":" + std::string(5000, '[')), "", "nested more than 1024 deep");
}

TEST_CASE("what a GeoJSON file holds besides is noted") {
  check_noted(collection({feature(), "null", feature()}), "", {"0,1"},
              "'null' stands before it and is no JSON object");
  check_noted(feature("", R"({"type":"Point","coordinates":[1,1],"radius":5})"), "", {},
              "the member 'radius'");
  check_noted(having(R"("radius":5)"), "", {}, "the column 'radius' is ignored");
  check_noted(feature() + feature("", "null"), "", {}, "feature 1: this object has no geometry");
  check_noted(feature(R"("properties":[1],)"), "", {}, "its properties are no object");
  CHECK(pairs_of(feature(R"("name":"a",)") + feature(R"("name":"b",)")) == lines{R"(0,1,"a","b")"});
}

TEST_CASE("a collection with no features has no pairs, whatever columns are asked for") {
  for (const std::string options : {"--group net", "--name label", "--layer side --save saved"}) {
    CHECK(pairs_of(collection({}), options).empty());
  }
  check_refused(collection({feature()}), "--group net", "--group names the column 'net'");
}

}  // namespace geojson_test
