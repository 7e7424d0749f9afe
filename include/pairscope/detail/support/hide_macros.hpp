// Hides the macros `min` and `max`, so that the library may be included after <windows.h> without
// NOMINMAX. A public header includes this file first and `restore_macros.hpp` last. Those pairs
// nest, so neither file has an include guard.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
