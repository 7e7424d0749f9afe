#pragma once

#include <cpl_error.h>

#include <string>
#include <string_view>
#include <utility>

namespace find_pairs {

/// Where the files are that GDAL is handed: in its memory.
inline constexpr std::string_view input_stem = "/vsimem/input.";

/// Keeps GDAL's first error and first warning for as long as it lives, and prints none.
class complaints {
 public:
  complaints() { CPLPushErrorHandlerEx(hear, this); }
  complaints(const complaints&) = delete;
  complaints& operator=(const complaints&) = delete;
  ~complaints() { CPLPopErrorHandler(); }

  /// The first error since the last call, or nothing.
  std::string take() { return std::exchange(error_, {}); }

  /// The first warning, or nothing.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  static void CPL_STDCALL hear(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto& own = *static_cast<complaints*>(CPLGetErrorHandlerUserData());
    std::string& first = level == CE_Warning ? own.warning_ : own.error_;
    if (level < CE_Warning || !first.empty()) return;
    first = std::string("GDAL says: ") + message;
    for (std::size_t at = 0; (at = first.find(input_stem)) != std::string::npos;) {
      first.replace(at, input_stem.size(), "the .");
    }
  }

  std::string error_;
  std::string warning_;
};

}  // namespace find_pairs
