#pragma once

// Writes an index's search structures by visiting their `fields`. Flat arrays go to the section
// "arrays" as they are in memory, so that a load can map them. Everything else goes to the section
// "search", in the order of the visit.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

#include "pairscope/detail/storage/field_kinds.hpp"
#include "pairscope/detail/storage/file_writer.hpp"
#include "pairscope/detail/storage/saved_tree.hpp"

namespace pairscope::detail {

/// Marks the bytes of an element that are not padding.
struct value_marker {
  template <std::destructible... Fields>
  void operator()(const Fields&... fields) {
    (mark(fields), ...);
  }

  template <std::destructible Field>
  void mark(const Field& field) {
    if constexpr (is_plain<Field>) {
      std::fill_n(mask + (reinterpret_cast<const std::byte*>(&field) - element), sizeof field,
                  std::byte{0xff});
    } else if constexpr (has_fields<Field>) {
      field.fields(*this);
    } else {
      for (const auto& each : field) mark(each);
    }
  }

  const std::byte* element;
  std::byte* mask;
};

class search_writer {
 public:
  explicit search_writer(file_writer& file) : file_(file) { file.begin("arrays"); }

  template <std::destructible... Fields>
  void operator()(const Fields&... fields) {
    (write(fields), ...);
  }

  void finish() { file_.add("search", outline_); }

 private:
  template <std::size_t D, tree_kind Kind>
  void write(const dynamic_tree<D, Kind>& tree) {
    write(saved_tree<D, Kind>(tree));
  }

  template <std::destructible Field>
  PAIRSCOPE_NOINLINE void write(const Field& field) {
    if constexpr (is_plain<Field>) {
      put(&field, sizeof field);
    } else if constexpr (saves_itself<Field>) {
      field.save(*this);
    } else if constexpr (has_fields<Field>) {
      field.fields(*this);
    } else {
      using element = typename Field::value_type;
      if constexpr (is_buffer<Field>) write(std::uint64_t{field.size()});
      if constexpr (is_buffer<Field> && std::is_trivially_copyable_v<element>) {
        if (field.empty()) return;
        std::array<std::byte, sizeof(element)> mask{};
        value_marker{reinterpret_cast<const std::byte*>(field.data()), mask.data()}.mark(field[0]);
        write(place(std::as_bytes(std::span(field)), alignof(element), mask));
      } else {
        for (const element& each : field) write(each);
      }
    }
  }

  PAIRSCOPE_NOINLINE void put(const void* field, std::size_t size) {
    outline_.append(byte_span(static_cast<const std::byte*>(field), size));
  }

  /// Writes an array, unless the file has it already, and returns its offset. `mask` marks the
  /// bytes of an element that are not padding. Padding is written as zeros.
  PAIRSCOPE_NOINLINE std::uint64_t place(byte_span bytes, std::size_t alignment, byte_span mask) {
    if (const auto shared = file_.place_of(bytes)) return *shared;
    file_.align(alignment);
    const std::uint64_t start = file_.position();
    if (std::ranges::count(mask, std::byte{0}) == 0) {
      file_.write(bytes);
      return start;
    }
    cleaned_.resize(mask.size());
    for (; !bytes.empty(); bytes = bytes.subspan(mask.size())) {
      for (std::size_t at = 0; at < mask.size(); ++at) cleaned_[at] = bytes[at] & mask[at];
      file_.write(cleaned_);
    }
    return start;
  }

  file_writer& file_;
  buffer<std::byte> outline_;
  buffer<std::byte> cleaned_;
};

}  // namespace pairscope::detail
