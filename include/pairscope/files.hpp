#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "pairscope/detail/storage/loading.hpp"
#include "pairscope/detail/storage/saving.hpp"

// Saving an index, and opening it again. It needs exceptions. Include the header of your engine
// beside this one.

namespace pairscope {

/// Bytes of your own in an index's file, such as the objects' names. They are saved with the index,
/// whole or not at all, and checked with it.
struct attachment {
  std::string_view name;  ///< Up to 46 bytes, none of them 0.
  std::span<const std::byte> bytes;
};

/// How far a file is trusted.
enum class file_check {
  every_byte,   ///< Any damage throws `bad_file`.
  header_only,  ///< The body is not checked. Damage there may give wrong answers, or a crash.
  rebuild,      ///< Even a forged file is safe: its objects are validated, and indexed again.
};

/// Where a loaded file's bytes are kept.
enum class file_access {
  mapped,  ///< In the file. If a page cannot be read later, the system ends the program.
  copied,  ///< In memory. The file is read once and closed, and a failure to read throws.
};

class index_file;

template <detail::library_index Index>
[[nodiscard]] Index load(const index_file& file, const options& settings = {});

/// A saved file, opened and checked, to look into before its index is loaded. Copies share its
/// bytes, which outlast saving over the file or deleting it.
class index_file {
 public:
  /// Of the options, it uses `threads`, `memory_limit` and `progress`. Throws `bad_file` or
  /// `std::system_error`.
  explicit index_file(const std::filesystem::path& path, const options& settings = {},
                      file_check check = file_check::every_byte,
                      file_access access = file_access::mapped)
      : check_(check) {
    detail::build_state state(settings);
    file_ = std::make_shared<const detail::mapped_file>(path, access == file_access::copied);
    const detail::build_step whole(state);
    whole.report(0);
    if (check != file_check::header_only) file_->check_every_byte(whole.part(0, 0.99));
    whole.report(1);
  }

  /// The attachment of that name, if there is one. Its bytes are aligned to 64, and stay valid as
  /// long as this `index_file`.
  [[nodiscard]] std::optional<std::span<const std::byte>> attachment(std::string_view name) const {
    return file_->find("+" + std::string(name));
  }

  /// The options of the saved index, without its tags and `keep`.
  [[nodiscard]] options saved_options() const {
    return detail::description::of(*file_).settings().over({});
  }

 private:
  template <detail::library_index Index>
  friend Index load(const index_file& file, const options& settings);

  std::shared_ptr<const detail::mapped_file> file_;
  file_check check_;
};

namespace detail {

inline void write_attachments(file_writer& file, std::span<const attachment> all) {
  for (const auto& [name, bytes] : all) {
    if (name.size() + 2 > sizeof(section_entry::name) ||
        name.find('\0') != std::string_view::npos ||
        std::ranges::count(all, name, &attachment::name) > 1) {
      throw std::invalid_argument("pairscope: the name of the attachment '" + std::string(name) +
                                  "' is longer than 46 bytes, has a 0 in it, or is given twice");
    }
    file.begin("+" + std::string(name));
    file.write(bytes);
  }
}

}  // namespace detail

/// Writes an index, of any engine or `editable`, in place of the file. If that fails, it throws
/// `std::system_error` and the old file is as it was. Queries may run meanwhile.
template <detail::library_index Index>
void save(const Index& index, const std::filesystem::path& path,
          std::span<const attachment> attachments = {}) {
  using facts = detail::facts_of<Index>;
  using backend = detail::backend_of<Index>;
  if constexpr (facts::template require_storable<backend::dimension>()) {
    const backend* const inside = detail::index_access::backend(index);
    if (inside == nullptr)
      return save(Index(std::span<const typename Index::geometry_type>()), path, attachments);
    detail::file_writer file(path);
    detail::write_attachments(file, attachments);
    detail::in_standard_mode([&] {
      detail::write_index(file, *inside, facts::type(), facts::template layout<backend::dimension>);
    });
    file.finish();
  }
}

/// Loads the index in an open file. Of the options, it uses `threads`, `memory_limit`, `progress`
/// and `keep`.
template <detail::library_index Index>
Index load(const index_file& file, const options& settings) {
  using facts = detail::facts_of<Index>;
  using backend = detail::backend_of<Index>;
  Index index;
  if constexpr (facts::template require_storable<backend::dimension>()) {
    const bool maps = file.check_ != file_check::rebuild;
    detail::index_access::backend(index) = detail::loaded<backend, facts::type()>(
        file.file_, settings, maps ? facts::template layout<backend::dimension> : 0);
  }
  return index;
}

/// Loads the index that was saved at a path, with its options. An `Index` of another engine,
/// coordinate type or kind of shape throws `bad_file`; its policy and its geometry type may differ.
template <detail::library_index Index>
[[nodiscard]] Index load(const std::filesystem::path& path, const options& settings = {},
                         file_check check = file_check::every_byte,
                         file_access access = file_access::mapped) {
  options halves = settings;
  double half = 0;
  if (settings.progress)
    halves.progress = [&](double done) { return settings.progress((half + done) / 2); };
  const index_file file(path, halves, check, access);
  half = 1;
  return load<Index>(file, halves);
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
