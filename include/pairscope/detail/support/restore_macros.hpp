// Restores the macros that `hide_macros.hpp` hid. A public header includes this file last.

#pragma pop_macro("min")
#pragma pop_macro("max")
#pragma pop_macro("slots")
