// Hides the macros `min`, `max` and `slots`, so that the library may be included after <windows.h>
// or Qt's headers. A public header includes this file first and `restore_macros.hpp` last. Those
// pairs nest, so neither file has an include guard.

#pragma push_macro("min")
#pragma push_macro("max")
#pragma push_macro("slots")
#undef min
#undef max
#undef slots
