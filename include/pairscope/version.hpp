#pragma once

// The build reads the version from here. These are macros so that `#if` can test them.
// NOLINTBEGIN(modernize-macro-to-enum)
#define PAIRSCOPE_VERSION_MAJOR 0
#define PAIRSCOPE_VERSION_MINOR 3
#define PAIRSCOPE_VERSION_PATCH 0
// NOLINTEND(modernize-macro-to-enum)

/// One number that rises with every release: 1.2.3 is 10203.
#define PAIRSCOPE_VERSION \
  (PAIRSCOPE_VERSION_MAJOR * 10000 + PAIRSCOPE_VERSION_MINOR * 100 + PAIRSCOPE_VERSION_PATCH)

#define PAIRSCOPE_DETAIL_QUOTE(major, minor, patch) #major "." #minor "." #patch
#define PAIRSCOPE_DETAIL_DOTTED(major, minor, patch) PAIRSCOPE_DETAIL_QUOTE(major, minor, patch)

/// Such as "1.2.3".
#define PAIRSCOPE_VERSION_STRING \
  PAIRSCOPE_DETAIL_DOTTED(PAIRSCOPE_VERSION_MAJOR, PAIRSCOPE_VERSION_MINOR, PAIRSCOPE_VERSION_PATCH)
