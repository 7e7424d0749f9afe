// Any bytes are either refused with a clean message, or read as a sound scene that reads the same
// when it is written out plainly.

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/common_unit.hpp"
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

std::string spelled(const literal& given) {
  const auto [digits, exponent, negative, exact] = given.written;
  if (!fits<double>(given.value)) {
    return negative ? std::to_string(as<std::int64_t>(given.value))
                    : std::to_string(as<std::uint64_t>(given.value));
  }
  if (exact) return (negative ? "-" : "") + std::to_string(digits) + "e" + std::to_string(exponent);
  std::array<char, 32> text{};
  char* const first = text.data();
  return {first, std::to_chars(first, first + text.size(), given.value.nearest).ptr};
}

std::string spelled(const scene& objects, std::span<const number> numbers) {
  const auto first = static_cast<std::size_t>(numbers.data() - objects.numbers.data());
  std::string text;
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    if (at > 0) text += objects.kind == object_kind::polygons && at % 2 == 1 ? ' ' : ',';
    text += spelled(objects.literal_at(first + at));
  }
  return text;
}

std::string geometry_of(const scene& objects, std::size_t id) {
  if (objects.kind != object_kind::polygons) return spelled(objects, objects.numbers_of(id));
  std::string parts;
  for (const ring& outline : objects.rings_of(id)) {
    require(!parts.empty() || !outline.is_hole, "a hole follows its outer ring");
    if (!parts.empty()) parts += outline.is_hole ? "," : "),(";
    parts += "(" + spelled(objects, objects.numbers_of(outline)) + ")";
  }
  return parts.empty() ? "\"\"" : "MULTIPOLYGON((" + parts + "))";
}

void check_scene(const scene& objects, const std::string& text, const read_settings& settings) {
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
  require(text.starts_with("\x1f\x8b") ||
              line <= count_line_ends(decoded(text, settings.encoding).text) + 1,
          "lines are in the file");

  const scene again = read_scene(plain, "the plain copy");
  require(again.kind == objects.kind && again.size() == objects.size() &&
              again.numbers == objects.numbers && again.rings.size() == objects.rings.size(),
          "the plain copy reads the same");

  common_unit seen;
  for (std::size_t at = 0; at < objects.numbers.size(); ++at) {
    const decimal written = objects.literal_at(at).written;
    require(!written.exact || written == again.literal_at(at).written, "and has the same digits");
    seen.see(written);
  }
  if (const auto unit = seen.exponent()) {
    for (const decimal written : objects.decimals) {
      require(magnitude_in(written, *unit).has_value(), "every number is whole in the common unit");
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const read_settings told{static_cast<object_kind>(size % kind_names.size()),
                           size % 2 == 0 ? decimal_mark::point : decimal_mark::comma,
                           size % 3 == 0 ? std::optional<std::string>("CP932") : std::nullopt};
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
    check_scene(objects, bytes, settings);
  }
  return 0;
}
