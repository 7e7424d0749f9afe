#pragma once

// Reads the container of a saved index. It checks the header and the table of sections, and gives
// access to each section by name.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "pairscope/detail/storage/file_bytes.hpp"
#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/errors.hpp"

namespace pairscope::detail {

/// An open file, mapped or copied. Members throw `bad_file` if its contents are wrong.
class mapped_file {
 public:
  mapped_file(std::filesystem::path path, bool is_copied)
      : path_(std::move(path)), bytes_(path_, is_copied) {
    read_header();
    read_table();
  }

  [[nodiscard]] std::string name() const { return path_.string(); }
  [[nodiscard]] byte_span bytes() const { return bytes_.all(); }

  /// `cause` completes the sentence "the file ...".
  [[noreturn]] void reject(const std::string& cause) const { throw bad_file(name(), cause); }

  PAIRSCOPE_NOINLINE void require(bool holds, std::string_view section) const {
    if (!holds)
      reject("is damaged: its section '" + std::string(section) + "' does not fit the rest");
  }

  void check_every_byte(const build_step& step) const {
    const byte_span body =
        bytes().first(static_cast<std::size_t>(header_.table_start)).subspan(sizeof header_);
    buffer<std::uint64_t> sums((body.size() + chunk_size - 1) / chunk_size);
    step.for_each_run(body.size(), chunk_size, [&](std::size_t begin, std::size_t end) {
      sums[begin / chunk_size] = checksum(body.subspan(begin, end - begin));
    });
    std::uint64_t all = 0;
    for (const std::uint64_t sum : sums) all = mixed_in(all, sum);
    if (all != header_.body_sum) reject("is damaged: its contents do not match their checksum");
  }

  [[nodiscard]] std::optional<byte_span> find(std::string_view name) const {
    for (const section_entry& entry : table_) {
      if (name == entry.name.data())
        return bytes().subspan(static_cast<std::size_t>(entry.start),
                               static_cast<std::size_t>(entry.size));
    }
    return std::nullopt;
  }

  /// A section as an array, which is empty if the file has no such section.
  template <class Element>
    requires std::is_trivially_copyable_v<Element>
  [[nodiscard]] std::span<const Element> array(std::string_view name) const {
    const byte_span own = find(name).value_or(byte_span());
    require(own.size() % sizeof(Element) == 0, name);
    return {reinterpret_cast<const Element*>(own.data()), own.size() / sizeof(Element)};
  }

  /// A section as an array that must have `size` elements.
  template <class Element>
    requires std::is_trivially_copyable_v<Element>
  [[nodiscard]] std::span<const Element> array(std::string_view name, std::size_t size) const {
    const std::span<const Element> own = array<Element>(name);
    require(own.size() == size, name);
    return own;
  }

 private:
  void read_header() {
    const std::size_t size = bytes().size();
    if (size == 0) reject("is cut short: it is empty");
    std::memcpy(&header_, bytes().data(), std::min(size, sizeof header_));
    if (std::memcmp(&header_, file_signature.data(), std::min(size, file_signature.size())) != 0)
      reject("is not a saved index: it does not begin as one does");
    if (size < sizeof header_) reject("is cut short: it ends within its header");
    if (checksum(header_) != header_.header_sum)
      reject("is damaged: its header does not match its checksum");
    if (header_.version > format_version) {
      reject("is of a newer format: version " + std::to_string(header_.version) +
             ", where this release reads up to " + std::to_string(format_version));
    }
    if (header_.file_size != size) {
      reject(std::string(size < header_.file_size ? "is cut short" : "is damaged") + ": it has " +
             std::to_string(size) + " bytes, and was saved with " +
             std::to_string(header_.file_size));
    }
  }

  void read_table() {
    const std::uint64_t start = header_.table_start;
    const auto require_table = [&](bool holds) {
      if (!holds) reject("is damaged: its table of sections is not as it was saved");
    };
    require_table(start >= sizeof header_ && start <= header_.file_size &&
                  (start | header_.file_size) % file_alignment == 0);
    const byte_span table = bytes().subspan(static_cast<std::size_t>(start));
    require_table(checksum(table) == header_.table_sum);
    table_ = {reinterpret_cast<const section_entry*>(table.data()),
              table.size() / sizeof(section_entry)};
    for (const section_entry& entry : table_) {
      require_table(entry.name.back() == '\0' && entry.start % file_alignment == 0 &&
                    entry.start <= start && entry.size <= start - entry.start);
    }
  }

  std::filesystem::path path_;
  file_bytes bytes_;
  file_header header_{};
  std::span<const section_entry> table_;
};

}  // namespace pairscope::detail
