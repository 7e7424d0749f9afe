#include "find_pairs/read/bytes.hpp"

#define ZLIB_CONST
#include <sys/stat.h>
#include <zlib.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <new>
#include <string_view>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/large_array.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t block_size = 1 << 16;

std::string read_to_end(std::FILE* file, const std::string& source) {
  std::string bytes;
  if (struct stat status{}; fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    reserve_large(bytes, static_cast<std::size_t>(status.st_size));
  }
  std::string block(block_size, '\0');
  while (std::feof(file) == 0) {
    const std::size_t size = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) throw file_failure("read", source);
    bytes.append(block, 0, size);
  }
  return bytes;
}

/// A gzip file ends with its unpacked size, which is believed only up to a usual ratio.
std::size_t likely_size(std::string_view packed) {
  constexpr std::size_t usual_ratio = 16;
  std::size_t size = 0;
  for (std::size_t back = 1; back <= std::min<std::size_t>(4, packed.size()); ++back) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - back]);
  }
  return size / usual_ratio <= packed.size() ? size : 0;
}

std::string gunzipped(std::string_view rest, const std::string& source) {
  constexpr int gzip_format = 16 + MAX_WBITS;
  const std::size_t most_bytes = std::max(std::size_t{1} << 30, 200 * rest.size());
  z_stream stream{};
  if (inflateInit2(&stream, gzip_format) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ends_stream(&stream, inflateEnd);

  std::string bytes;
  reserve_large(bytes, likely_size(rest));
  std::string block(block_size, '\0');
  for (;;) {
    const std::size_t offered = std::min(rest.size(), block_size);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block_size;
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    bytes.append(block, 0, block_size - stream.avail_out);
    if (bytes.size() > most_bytes) {
      throw failure(exit_code::too_large,
                    source +
                        ": the gzip data unpacks to over 1 GiB and over 200 times its size; "
                        "if that is meant, unpack it first");
    }
    if (status == Z_STREAM_END) {
      // Tapes and block devices pad with zeros.
      rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));
      if (rest.empty()) return bytes;
      inflateReset(&stream);  // gzip files may be joined end to end
    } else if (status != Z_OK) {
      throw failure(exit_code::bad_input, source + ": the gzip data is damaged or cut short");
    }
  }
}

}  // namespace

std::string source_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string load(const std::string& path) {
  if (path == "-") return read_to_end(stdin, source_name(path));
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      std::fopen(path.c_str(), "rb"), [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw file_failure("open", path);
  return read_to_end(file.get(), path);
}

std::string unpacked(std::string bytes, const std::string& source) {
  if (bytes.starts_with("\x1f\x8b")) return gunzipped(bytes, source);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw failure(
        exit_code::bad_input,
        source + ": this is a workbook or a zip archive; unpack it, or save the table as CSV");
  }
  return bytes;
}

}  // namespace find_pairs
