#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

// What find_pairs and its map reader say to each other: records, each a list of texts. The first
// text names the record.
//
//   to the reader    open     driver, extension, the layer's name or nothing
//                    file     extension, bytes; once for each
//   from it          layers   their names, if the choice is not clear. Nothing follows.
//                    system   name, code, definition, "geographic" or nothing
//                    fields   their code page or nothing, a letter for the type of each, and then
//                             their names
//                    feature  its fault or nothing, WKB or nothing, and each field's text
//                    gap      stands for a deleted feature
//                    note     something for the user to know; it may come at any time
//                    failed   the cause. Nothing follows.
//                    end

namespace find_pairs {

using record = std::vector<std::string>;

inline constexpr char text_field = 't';
inline constexpr char number_field = 'n';
inline constexpr char key_field = 'k';  ///< A GeoPackage's own number for each feature.

/// Seven bits a byte, the lowest first.
inline void append_size(std::string& bytes, std::uint64_t size) {
  for (; size >= 128; size >>= 7) bytes += static_cast<char>(size | 128);
  bytes += static_cast<char>(size);
}

inline std::string encoded(std::span<const std::string> texts) {
  std::string bytes;
  append_size(bytes, texts.size());
  for (const std::string& text : texts) {
    append_size(bytes, text.size());
    bytes += text;
  }
  return bytes;
}

/// Reads records from a stream, and believes no size that would take it past a number of bytes.
class record_reader {
 public:
  record_reader(std::FILE* stream, std::uint64_t most_bytes) : stream_(stream), left_(most_bytes) {}

  /// False at the end of the stream or of the bytes allowed, even within a record.
  bool next(record& texts) {
    std::uint64_t count = 0;
    if (!read_size(count) || count == 0 || count > most_texts) return false;
    texts.resize(count);
    return std::ranges::all_of(texts, [&](std::string& text) { return read_text(text); });
  }

  [[nodiscard]] bool is_past_limit() const { return is_past_limit_; }

 private:
  static constexpr std::uint64_t most_texts = 1 << 16;

  bool spend(std::uint64_t bytes) {
    is_past_limit_ = bytes > left_;
    if (!is_past_limit_) left_ -= bytes;
    return !is_past_limit_;
  }

  bool read_size(std::uint64_t& size) {
    size = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      const int byte = getc_unlocked(stream_);
      if (byte == EOF || !spend(1)) return false;
      size |= static_cast<std::uint64_t>(byte & 127) << shift;
      if (byte < 128) return true;
    }
    return false;
  }

  bool read_text(std::string& text) {
    std::uint64_t size = 0;
    if (!read_size(size) || !spend(size)) return false;
    text.resize(size);
    return size == 0 || std::fread(text.data(), 1, size, stream_) == size;
  }

  std::FILE* stream_;
  std::uint64_t left_;
  bool is_past_limit_ = false;
};

}  // namespace find_pairs
