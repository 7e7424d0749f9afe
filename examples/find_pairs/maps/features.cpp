#include "find_pairs/maps/features.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "find_pairs/maps/feature_builder.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/code_page.hpp"
#include "find_pairs/read/rows.hpp"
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
  feature_reader(record_reader& answer, const map_file& file, const read_settings& settings)
      : answer_(answer),
        file_(file),
        settings_(settings),
        objects_(empty_map(source_name(file.path))) {}

  std::optional<scene> read() {
    if (!next("system", 5)) return std::nullopt;
    objects_.system = {on_one_line(record_[1]), record_[2], record_[3], !record_[4].empty()};
    if (!next("fields", 3) || record_[2].size() != record_.size() - 3) return std::nullopt;
    choose_code_page(record_[1]);
    types_ = record_[2];
    std::vector<std::string> fields(record_.begin() + 3, record_.end());
    std::vector<column> keys;
    for (std::size_t at = 0; at < fields.size(); ++at) {
      fields[at] = in_utf8(std::move(fields[at]));
      if (at < file_.number_columns.size() && file_.number_columns[at]) types_[at] = number_field;
      if (types_[at] == key_field) keys.push_back({at, fields[at]});
    }
    feature_builder builder(objects_, settings_, fields, keys);
    while (next("", 1) && record_[0] != "end") {
      if (record_[0] == "gap") {
        builder.add_deleted();
      } else if (record_[0] == "feature" && record_.size() == 3 + fields.size()) {
        builder.add([&](geometry_builder& into, std::span<std::string> cells) {
          if (!record_[1].empty()) into.reject(on_one_line(record_[1]));
          if (!record_[2].empty()) read_wkb(record_[2], into);
          for (const column& used : builder.used_columns())
            cells[used.index] = attribute(used.index);
        });
      } else {
        return std::nullopt;
      }
    }
    return has_ended_ ? std::optional(std::move(objects_)) : std::nullopt;
  }

 private:
  /// Whether another record comes, of at least that size and with that name, if one is given.
  bool next(std::string_view name, std::size_t size) {
    do {
      if (!answer_.next(record_)) return false;
      if (record_[0] == "note")
        objects_.notes.push_back(objects_.source.name + ": " + on_one_line(record_.back()));
    } while (record_[0] == "note");
    if (record_[0] == "layers") reject_layers(std::span(record_).subspan(1));
    if (record_[0] == "failed") file_.reject(on_one_line(record_.back()));
    has_ended_ = record_[0] == "end";
    return record_.size() >= size && (name.empty() || record_[0] == name);
  }

  [[noreturn]] void reject_layers(std::span<const std::string> layers) const {
    const layer_choice& wanted = settings_.layer;
    if (layers.empty()) file_.reject("the file has no layer with geometry");
    if (!wanted.name) {
      file_.reject("the file has the layers " + listed(layers) + "; choose with " + wanted.flag);
    }
    file_.reject(wanted.flag + " names " + excerpt(*wanted.name) + ", but the file has only " +
                 listed(layers));
  }

  std::string attribute(std::size_t field) {
    const std::string& text = record_[3 + field];
    if (types_[field] != number_field) return in_utf8(text);
    return text.starts_with('*') ? "" : plain_number(trimmed(text));  // stars are a .dbf's null
  }

  /// Only a Shapefile's attributes may be other than UTF-8. `marked` is what its `.dbf` says.
  void choose_code_page(const std::string& marked) {
    if (marked == "UTF-8") return;
    const bool cpg_is_empty = file_.code_page == "";
    // Programs that mark a table as Latin-1 write Windows-1252, which has letters in its gaps.
    stated_ = !cpg_is_empty && file_.code_page ? *file_.code_page
              : marked == "ISO-8859-1"         ? "CP1252"
                                               : marked;
    page_name_ = settings_.encoding.value_or(stated_);
    is_page_unknown_ = page_name_.empty() && cpg_is_empty;
    try {
      if (!page_name_.empty()) code_page_.emplace(page_name_);
    } catch (const failure&) {
      is_page_unknown_ = true;
    }
  }

  /// A text that is not in the code page stays as it is, for `name_decoder` to deal with.
  std::string in_utf8(std::string text) {
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text;
    const bool may_be_utf8 = is_utf8(text);
    // --encoding may be meant for the other file, so it yields to a .cpg that the text bears out.
    if (may_be_utf8 && (stated_ == "UTF-8" || page_name_.empty())) return text;
    if (is_page_unknown_) {
      file_.reject("its code page " + excerpt(page_name_) +
                   " is unknown here; name it with --encoding");
    }
    if (!code_page_) return text;
    auto [converted, complete] = code_page_->to_utf8(text);
    if (complete && may_be_utf8 && !settings_.encoding) {
      objects_.note_once("utf-8", objects_.size(),
                         excerpt(converted) + " is read as " + page_name_ +
                             ", as the file says; if it should be " + excerpt(text) +
                             ", pass --encoding utf-8");
    }
    return complete ? converted : text;
  }

  record_reader& answer_;
  const map_file& file_;
  const read_settings& settings_;
  scene objects_;
  record record_;
  std::string types_;      // of the fields
  std::string stated_;     // the code page that the file names
  std::string page_name_;  // the one in use
  std::optional<code_page> code_page_;
  bool is_page_unknown_ = false;
  bool has_ended_ = false;
};

}  // namespace

std::optional<scene> read_features(record_reader& answer, const map_file& file,
                                   const read_settings& settings) {
  return feature_reader(answer, file, settings).read();
}

}  // namespace find_pairs
