// Every public header starts with this and ends with restore_macros.hpp, so it may come after
// <windows.h> without NOMINMAX. They nest, and so have no include guard.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
