// Any bytes are either refused with a clean message, or read as a sound scene that reads the same
// when it is written out plainly.

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "find_pairs/failure.hpp"
#include "find_pairs/maps/features.hpp"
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
    if (at > 0) text += objects.kind == object_kind::geometries && at % 2 == 1 ? ' ' : ',';
    text += spelled(objects.literal_at(first + at));
  }
  return text;
}

std::string geometry_of(const scene& objects, std::size_t id) {
  if (objects.kind != object_kind::geometries) return spelled(objects, objects.numbers_of(id));
  std::string members = "POINT EMPTY";
  for (const chain& run : objects.chains_of(id)) {
    const std::string vertices = "(" + spelled(objects, objects.numbers_of(run)) + ")";
    require(run.number_count > 0 && run.number_count % 2 == 0, "a chain has whole vertices");
    if (run.role == chain_role::line || run.role == chain_role::shell) {
      members += run.role == chain_role::line ? ",LINESTRING" + vertices
                                              : ",MULTIPOLYGON((" + vertices + "))";
    } else {
      require(members.ends_with(")))"), "a hole or a further part follows a shell");
      members.insert(members.size() - 2, (run.role == chain_role::hole ? "," : "),(") + vertices);
    }
  }
  return "GEOMETRYCOLLECTION(" + members + ")";
}

void check_lines(const scene& objects, const std::string& text, const read_settings& settings) {
  if (objects.source.unit != "line") return;
  std::size_t line = 0;
  for (const scene::entry& object : objects.objects) {
    require(std::exchange(line, object.line) < object.line, "lines rise");
  }
  require(text.starts_with("\x1f\x8b") ||
              line <= count_line_ends(decoded(text, settings.encoding).text) + 1,
          "lines are in the file");
}

void check_scene(const scene& objects) {
  require(objects.labels.size() == (objects.label_column.empty() ? 0 : objects.size()),
          "all objects have labels, or none");
  require(std::ranges::all_of(objects.labels, is_utf8), "labels are UTF-8");

  std::string plain = usual_header(objects.kind) + "\n";
  for (std::size_t id = 0; id < objects.size(); ++id) {
    if (!objects.objects[id].is_skipped) plain += geometry_of(objects, id) + "\n";
  }
  const bool is_slanted = objects.kind == object_kind::slanted_segments;
  const scene again =
      read_scene(plain, "the plain copy", {is_slanted ? object_kind::segments : objects.kind});
  require(again.size() + objects.skipped.ids.size() == objects.size() &&
              again.numbers == objects.numbers &&
              std::ranges::equal(again.chains, objects.chains, {}, &chain::role, &chain::role),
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

/// Checks the scene that `read` gives, or its refusal.
template <class Read>
std::optional<scene> checked(const Read& read) {
  std::optional<scene> objects;
  try {
    objects = read();
  } catch (const failure& refusal) {
    const std::string message = refusal.what();
    require(message.starts_with("input") && message == printable(message) &&
                count_line_ends(message) == 0,
            "a refusal is one printable line that names the source");
  }
  if (objects) check_scene(*objects);
  return objects;
}

/// As if the reader of map files had answered with these bytes.
std::optional<scene> read_as_answer(std::string bytes, const read_settings& settings) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(
      fmemopen(bytes.data(), bytes.size(), "rb"),
      [](std::FILE* open) { return std::fclose(open); });
  record_reader answer(stream.get(), bytes.size());
  return read_features(answer, {nullptr, "input", {}}, settings);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const read_settings told{named_kinds[size % named_kinds.size()],
                           size % 2 == 0 ? decimal_mark::point : decimal_mark::comma,
                           size % 5 == 0 ? std::optional<std::string>("CP932") : std::nullopt};
  const read_settings lenient{.skip_invalid = true};
  std::optional<std::size_t> objects_in_file;
  for (const read_settings& settings : {read_settings{}, lenient, told}) {
    const std::optional<scene> objects =
        checked([&] { return read_scene(bytes, "input", settings); });
    if (objects) check_lines(*objects, bytes, settings);
    if (settings.skip_invalid && objects_in_file) {
      require(objects && objects->size() == objects_in_file, "skipping changes no good file");
    }
    // When bad rows are skipped, a row of units is one of them, and keeps its position.
    const auto is_on_units = [](const std::string& note) {
      return note.find("columns' units") != std::string::npos;
    };
    if (objects && std::ranges::none_of(objects->notes, is_on_units))
      objects_in_file = objects->size();
  }
  const std::string preamble =
      encoded(record{"system", "", "", "", ""}) + encoded(record{"fields", "", "t", "name"});
  const std::string as_wkb = encoded(record{"feature", "", bytes, ""}) + encoded(record{"end"});
  for (const std::string& answer : {bytes + '\0', preamble + bytes, preamble + as_wkb}) {
    checked([&] { return read_as_answer(answer, size % 2 == 0 ? lenient : read_settings()); });
  }
  return 0;
}
