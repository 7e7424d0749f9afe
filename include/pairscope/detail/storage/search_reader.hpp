#pragma once

// Reads the search structures that `search_writer` wrote, by visiting the same `fields` in the same
// order. It checks that each array lies in the file, but does not check what the arrays hold.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/detail/storage/field_kinds.hpp"
#include "pairscope/detail/storage/mapped_file.hpp"
#include "pairscope/detail/storage/saved_tree.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// `fields` passes its members as `const`, and the reader casts that away. So the structures must
/// be new, and not really `const`.
class search_reader {
 public:
  /// With `copies`, every array is copied out of the file, so that it can be edited. Otherwise the
  /// arrays point into the file.
  search_reader(const mapped_file& file, const options& loading, bool copies)
      : settings(&loading), file_(file), rest_(file.array<std::byte>("search")), copies_(copies) {}

  template <std::destructible... Fields>
  void operator()(const Fields&... fields) {
    (read(const_cast<Fields&>(fields)), ...);
  }

  void finish() const {
    if (!rest_.empty()) reject();
  }

  const options* settings;  ///< Those of the index that is being read, which may be a nested one.

 private:
  [[noreturn]] void reject() const {
    file_.reject("is damaged: its search structures do not fit the rest");
  }

  template <std::size_t D, tree_kind Kind>
  void read(dynamic_tree<D, Kind>& tree) {
    saved_tree<D, Kind> saved;
    const bool copies = std::exchange(copies_, false);
    read(saved);
    copies_ = copies;
    if (!saved.plant(tree)) reject();
  }

  template <std::destructible Field>
  PAIRSCOPE_NOINLINE void read(Field& field) {
    if constexpr (is_plain<Field>) {
      take(&field, sizeof field);
    } else if constexpr (saves_itself<Field>) {
      field.load(*this);
    } else if constexpr (has_fields<Field>) {
      field.fields(*this);
    } else if constexpr (is_buffer<Field>) {
      read_buffer(field);
    } else {
      for (auto& each : field) read(each);
    }
  }

  template <std::destructible Element>
  void read_buffer(buffer<Element>& elements) {
    const std::uint64_t size = next_word();
    if constexpr (std::is_trivially_copyable_v<Element>) {
      const byte_span bytes = next_array(size, sizeof(Element), alignof(Element));
      elements = buffer<Element>::borrowing(reinterpret_cast<const Element*>(bytes.data()),
                                            static_cast<std::size_t>(size));
      if (copies_) elements = buffer<Element>(elements);
    } else {
      if (size > rest_.size() / sizeof size) reject();
      elements = buffer<Element>(static_cast<std::size_t>(size));
      for (Element& each : elements) read(each);
    }
  }

  PAIRSCOPE_NOINLINE void take(void* field, std::size_t size) {
    if (rest_.size() < size) reject();
    std::memcpy(field, rest_.data(), size);
    rest_ = rest_.subspan(size);
  }

  std::uint64_t next_word() {
    std::uint64_t word = 0;
    take(&word, sizeof word);
    return word;
  }

  PAIRSCOPE_NOINLINE byte_span next_array(std::uint64_t size, std::size_t element_size,
                                          std::size_t alignment) {
    if (size == 0) return {};
    const std::uint64_t start = next_word();
    const byte_span all = file_.bytes();
    if (start % alignment != 0 || start > all.size() || size > (all.size() - start) / element_size)
      reject();
    return all.subspan(static_cast<std::size_t>(start),
                       static_cast<std::size_t>(size) * element_size);
  }

  const mapped_file& file_;
  byte_span rest_;
  bool copies_;
};

}  // namespace pairscope::detail
