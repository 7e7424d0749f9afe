// Any bytes are either refused with a clean message, or read as a sound scene that reads the same
// when it is written out plainly.

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/header.hpp"
#include "find_pairs/read/read_scene.hpp"
#include "find_pairs/read/text.hpp"

namespace {

using namespace find_pairs;

void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not so: %s\n", claim);
  std::abort();
}

std::string spelled(number value) {
  if (!fits<double>(value)) {
    return value.nearest < 0 ? std::to_string(as<std::int64_t>(value))
                             : std::to_string(as<std::uint64_t>(value));
  }
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value.nearest).ptr};
}

std::string spelled(std::span<const number> numbers, bool as_vertices) {
  std::string text;
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    if (at > 0) text += as_vertices && at % 2 == 1 ? ' ' : ',';
    text += spelled(numbers[at]);
  }
  return text;
}

std::string geometry_of(const scene& objects, std::size_t id) {
  if (objects.kind != object_kind::polygons) return spelled(objects.numbers_of(id), false);
  std::string parts;
  for (const ring& outline : objects.rings_of(id)) {
    require(!parts.empty() || !outline.is_hole, "a hole follows its outer ring");
    if (!parts.empty()) parts += outline.is_hole ? "," : "),(";
    parts += "(" + spelled(objects.numbers_of(outline), true) + ")";
  }
  return parts.empty() ? "POLYGON EMPTY" : "MULTIPOLYGON((" + parts + "))";
}

void check_scene(const scene& objects, const std::string& text) {
  require(objects.labels.size() == (objects.label_column.empty() ? 0 : objects.size()),
          "all objects have labels, or none");
  require(std::ranges::all_of(objects.labels, is_utf8), "labels are UTF-8");

  std::string plain = usual_header(objects.kind) + "\n";
  std::size_t line = 0;
  for (std::size_t id = 0; id < objects.size(); ++id) {
    require(objects.objects[id].line > line, "lines rise");
    line = objects.objects[id].line;
    plain += geometry_of(objects, id) + "\n";
  }
  require(text.starts_with("\x1f\x8b") || line <= count_line_ends(decoded(text)) + 1,
          "lines are in the file");

  const scene again = read_scene(plain, "the plain copy");
  require(again.kind == objects.kind && again.size() == objects.size() &&
              again.numbers == objects.numbers && again.rings.size() == objects.rings.size(),
          "the plain copy reads the same");
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const read_settings told{static_cast<object_kind>(size % kind_names.size()),
                           size % 2 == 0 ? decimal_mark::point : decimal_mark::comma};
  for (const read_settings& settings : {read_settings{}, told}) {
    scene objects;
    try {
      objects = read_scene(bytes, "input", settings);
    } catch (const failure& refusal) {
      const std::string message = refusal.what();
      require(message.starts_with("input") && message == printable(message) &&
                  count_line_ends(message) == 0,
              "a refusal is one printable line that names the source");
      continue;
    }
    check_scene(objects, bytes);
  }
  return 0;
}
