// A second translation unit with every header: the link fails if one defines something twice.

#include <pairscope/pairscope.hpp>
#include <pairscope/version.hpp>

#if PAIRSCOPE_VERSION < 100
#error "the version macro must work in #if"
#endif

const char* version() { return PAIRSCOPE_VERSION_STRING; }
