// flags: -ffast-math
// error: compile without -ffast-math

#include <pairscope/pairscope.hpp>

int main() {}
