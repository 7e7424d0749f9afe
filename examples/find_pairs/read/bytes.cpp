#include "find_pairs/read/bytes.hpp"

#define ZLIB_CONST
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <memory>
#include <new>
#include <string_view>
#include <utility>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/large_array.hpp"
#include "find_pairs/read/tasks.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t block_size = 1 << 16;

/// Fills the bytes from a regular file on all cores, and moves past them. If the file gives fewer,
/// this leaves it as it was and empties the bytes.
void read_in_parts(std::FILE* file, std::string& bytes) {
  constexpr std::size_t part_size = 1 << 20;
  const off_t start = ftello(file);
  std::atomic<bool> is_whole = true;
  task_group((bytes.size() + part_size - 1) / part_size, [&](std::size_t part) {
    const std::size_t at = part * part_size;
    const std::size_t size = std::min(part_size, bytes.size() - at);
    const ssize_t got = pread(fileno(file), &bytes[at], size, start + static_cast<off_t>(at));
    if (std::cmp_not_equal(got, size)) is_whole = false;
  }).finish();
  if (!is_whole || fseeko(file, static_cast<off_t>(bytes.size()), SEEK_CUR) != 0) bytes.clear();
}

std::string read_stream(std::FILE* file, const std::string& source, std::size_t most) {
  std::string bytes;
  if (struct stat status{}; fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    const std::size_t size = std::min(static_cast<std::size_t>(status.st_size), most);
    reserve_large(bytes, size);
    bytes.resize(size);
    read_in_parts(file, bytes);
  }
  std::string block(block_size, '\0');
  while (std::feof(file) == 0 && bytes.size() < most) {
    const std::size_t size =
        std::fread(block.data(), 1, std::min(block.size(), most - bytes.size()), file);
    if (std::ferror(file) != 0) throw file_failure("read", source);
    bytes.append(block, 0, size);
  }
  return bytes;
}

/// A gzip file ends with its unpacked size, which is believed only up to a usual ratio.
std::size_t likely_size(std::string_view packed) {
  constexpr std::size_t usual_ratio = 16;
  const std::size_t size =
      little_endian(packed.substr(std::max<std::size_t>(packed.size(), 4) - 4));
  return size / usual_ratio <= packed.size() ? size : 0;
}

/// Unpacks into `bytes`, and returns the unpacked size. Data that packs suspiciously well is only
/// measured, unless there is room for it already, so a bomb is refused in little memory.
std::size_t gunzip(std::string_view packed, std::string& bytes, const std::string& source) {
  constexpr int gzip_format = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_format) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ends_stream(&stream, inflateEnd);

  std::string block(block_size, '\0');
  std::size_t size = 0;
  for (std::string_view rest = packed;;) {
    const std::size_t offered = std::min(rest.size(), block_size);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block_size;
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    const bool is_keeping = bytes.size() == size;
    size += block_size - stream.avail_out;
    const bool is_suspicious =
        size > std::size_t{16} << 20 && size / 200 > packed.size() - rest.size();
    if (is_keeping && (!is_suspicious || size <= bytes.capacity()))
      bytes.append(block, 0, size - bytes.size());
    if (is_suspicious && size > std::size_t{1} << 30) {
      throw failure(exit_code::too_large,
                    source +
                        ": the gzip data unpacks to over the limit of 1 GiB and 200 times its "
                        "size; if that is meant, unpack it first");
    }
    if (status == Z_STREAM_END) {
      // Tapes and block devices pad with zeros.
      rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));
      if (rest.empty()) return size;
      inflateReset(&stream);  // gzip files may be joined end to end
    } else if (status != Z_OK) {
      throw bad_file_in(source, "the gzip data is damaged or cut short");
    }
  }
}

}  // namespace

std::string source_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string load(const std::string& path, std::size_t most) {
  if (path == "-") return read_stream(stdin, source_name(path), most);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      std::fopen(path.c_str(), "rb"), [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw file_failure("open", path);
  return read_stream(file.get(), path, most);
}

std::string unpacked(std::string bytes, const std::string& source) {
  if (!bytes.starts_with("\x1f\x8b")) return bytes;
  for (std::size_t size = likely_size(bytes);;) {
    std::string whole;
    reserve_large(whole, size);
    size = gunzip(bytes, whole, source);
    if (whole.size() == size) return whole;
  }
}

}  // namespace find_pairs
