#pragma once

// The lower-case macros of <windows.h> and of Qt. MinGW's C++ library keeps the first two out
// of its own <windows.h>.

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#if !defined(_WIN32)
#define near
#define far
#define small char
#define interface struct
#endif

#define slots
#define signals public
#define emit
#define forever for (;;)
#define foreach(variable, container) for (variable : container)
