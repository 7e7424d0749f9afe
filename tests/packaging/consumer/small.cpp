// The least that needs all that a route must give: pairscope's headers, Boost's, and C++20.

#include <cstdio>

#include <boost/version.hpp>
#include <pairscope/results.hpp>
#include <pairscope/version.hpp>

static_assert(std::is_lt(pairscope::id_pair{0, 1} <=> pairscope::id_pair{0, 2}));

int main() { std::puts(PAIRSCOPE_VERSION_STRING " " BOOST_LIB_VERSION); }
