#pragma once

#include <cpl_error.h>

#include <string>
#include <string_view>
#include <utility>

namespace find_pairs {

/// Where the files are that GDAL is handed: in its memory.
inline constexpr std::string_view input_stem = "/vsimem/input.";

/// Keeps GDAL's first error for as long as it lives, and prints none.
class complaints {
 public:
  complaints() { CPLPushErrorHandlerEx(hear, this); }
  complaints(const complaints&) = delete;
  complaints& operator=(const complaints&) = delete;
  ~complaints() { CPLPopErrorHandler(); }

  /// The first since the last call, or nothing.
  std::string take() { return std::exchange(first_, {}); }

 private:
  static void CPL_STDCALL hear(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    std::string& first = static_cast<complaints*>(CPLGetErrorHandlerUserData())->first_;
    if (level < CE_Failure || !first.empty()) return;
    first = std::string("GDAL says: ") + message;
    for (std::size_t at = 0; (at = first.find(input_stem)) != std::string::npos;) {
      first.replace(at, input_stem.size(), "the .");
    }
  }

  std::string first_;
};

}  // namespace find_pairs
