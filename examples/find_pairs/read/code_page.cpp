#include "find_pairs/read/code_page.hpp"

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

code_page::code_page(const std::string& name) : converter_(iconv_open("UTF-8", name.c_str())) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw failure(exit_code::bad_usage, "the encoding " + excerpt(name) +
                                            " is unknown here; `iconv -l` lists those that "
                                            "--encoding takes");
  }
}

code_page::~code_page() { iconv_close(converter_); }

code_page::conversion code_page::to_utf8(std::string_view bytes) {
  std::string text;
  const auto convert = [&](char** in, std::size_t* in_left) {
    for (std::array<char, 1024> block{};;) {
      char* out = block.data();
      std::size_t out_left = block.size();
      const bool done =
          iconv(converter_, in, in_left, &out, &out_left) != static_cast<std::size_t>(-1);
      const bool block_is_full = !done && errno == E2BIG;
      text.append(block.data(), out);
      if (!block_is_full) return done;
    }
  };
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t in_left = bytes.size();
  const bool complete = convert(&in, &in_left);
  convert(nullptr, nullptr);  // some code pages hold a letter back in case an accent follows
  return {std::move(text), complete};
}

}  // namespace find_pairs
