#include "find_pairs/maps/features.hpp"

#include <string_view>
#include <vector>

#include "find_pairs/read/code_page.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/scene_builder.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/read/wkb.hpp"

namespace find_pairs {
namespace {

std::string on_one_line(std::string_view text) {
  constexpr std::size_t longest = 300;
  return printable(text.substr(0, std::min(longest, text.find_first_of("\r\n"))));
}

class feature_reader {
 public:
  feature_reader(record_reader& answer, const std::string& source, const read_settings& settings)
      : answer_(answer), settings_(settings) {
    objects_.source = {source, "feature"};
    objects_.kind = object_kind::geometries;
  }

  std::optional<scene> read() {
    if (!next("system", 5)) return std::nullopt;
    objects_.system = {on_one_line(record_[1]), record_[2], record_[3], !record_[4].empty()};
    if (!next("fields", 2)) return std::nullopt;
    choose_code_page(record_[1]);
    std::vector<std::string> fields(record_.begin() + 2, record_.end());
    for (std::string& field : fields) to_utf8(field);
    scene_builder builder = builder_for(fields);
    geometry_builder geometry(objects_);
    while (next("", 1) && record_[0] != "end") {
      const std::size_t id = objects_.size();
      if (record_[0] == "gap") {
        builder.add_blank(id);
        continue;
      }
      if (record_[0] != "feature" || record_.size() != 3 + fields.size()) return std::nullopt;
      try {
        geometry.begin_object(id);
        if (!record_[1].empty()) geometry.reject(on_one_line(record_[1]));
        if (!record_[2].empty()) read_wkb(record_[2], geometry);
        builder.end_object({attributes(), id});
      } catch (const bad_line& fault) {
        builder.skip_or_rethrow(fault, id);
      }
    }
    return has_ended_ ? std::optional(std::move(objects_)) : std::nullopt;
  }

 private:
  /// Whether another record comes, of at least that size and with that name, if one is given.
  bool next(std::string_view name, std::size_t size) {
    if (!answer_.next(record_)) return false;
    if (record_[0] == "layers") reject_layers(std::span(record_).subspan(1));
    if (record_[0] == "failed") reject(on_one_line(record_.back()));
    has_ended_ = record_[0] == "end";
    return record_.size() >= size && (name.empty() || record_[0] == name);
  }

  [[noreturn]] void reject(const std::string& cause) const {
    throw failure(exit_code::bad_input, objects_.source.name + ": " + cause);
  }

  [[noreturn]] void reject_layers(std::span<const std::string> layers) const {
    const layer_choice& wanted = settings_.layer;
    if (layers.empty()) reject("the file has no layer with geometry");
    if (!wanted.name) {
      reject("the file has the layers " + listed(layers) + "; choose with " + wanted.flag);
    }
    reject(wanted.flag + " names " + excerpt(*wanted.name) + ", but the file has only " +
           listed(layers));
  }

  scene_builder builder_for(std::span<const std::string> fields) {
    try {
      return {objects_, settings_, {fields, 0}, false};
    } catch (const bad_line& fault) {
      reject(fault.what());
    }
  }

  /// Only a Shapefile's attributes may be other than UTF-8.
  void choose_code_page(const std::string& declared) {
    if (declared == "UTF-8") return;
    const std::string name = settings_.encoding.value_or(declared);
    try {
      if (!name.empty()) code_page_.emplace(name);
    } catch (const failure&) {
      reject("its code page " + excerpt(name) + " is unknown here; name it with --encoding");
    }
  }

  /// A text that is not in the code page stays as it is, and is dealt with if it is used.
  void to_utf8(std::string& text) {
    if (!code_page_) return;
    if (auto [converted, complete] = code_page_->to_utf8(text); complete) text = converted;
  }

  std::span<const std::string_view> attributes() {
    cells_.clear();
    for (std::string& text : std::span(record_).subspan(3)) {
      to_utf8(text);
      cells_.push_back(trimmed(text));
    }
    return cells_;
  }

  record_reader& answer_;
  const read_settings& settings_;
  scene objects_;
  record record_;
  std::vector<std::string_view> cells_;
  std::optional<code_page> code_page_;
  bool has_ended_ = false;
};

}  // namespace

std::optional<scene> read_features(record_reader& answer, const std::string& source,
                                   const read_settings& settings) {
  try {
    return feature_reader(answer, source, settings).read();
  } catch (const bad_line& fault) {
    throw fault.in({source, "feature"});
  }
}

}  // namespace find_pairs
