#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace find_pairs {

/// Turns text in one of iconv's encodings into UTF-8.
class code_page {
 public:
  /// Throws a `failure` if iconv does not know the name.
  explicit code_page(const std::string& name);
  code_page(const code_page&) = delete;
  code_page& operator=(const code_page&) = delete;
  ~code_page();

  struct conversion {
    std::string text;
    bool complete;  ///< If not, `text` ends before bytes that are no character.
  };

  conversion to_utf8(std::string_view bytes);

 private:
  iconv_t converter_;
};

}  // namespace find_pairs
