#pragma once

#include <string_view>

namespace find_pairs {

/// A made-up ceiling plan, for a first run without a file.
inline constexpr std::string_view built_in_scene = R"(name,xmin,ymin,xmax,ymax
beam A,14,0,17,64
beam B,46,0,49,64
beam C,78,0,81,64
beam D,110,0,113,64
beam E,142,0,145,64
main duct,0,40,124,48
air handler,120,35,138,55
return duct,134,42,160,47
branch duct 1,28,20,33,42
branch duct 2,62,24,67,42
branch duct 3,94,45,99,58
vent 1,25,14,36,23
vent 2,58,17,71,27
vent 3,90,55,103,62
cable tray,40,30,152,33
switchboard,148,18,160,36
water pipe,4,6,104,8
riser,101,6,103,36
tank,0,2,10,16
lamp 1,21,53,41,57
lamp 2,54,53,74,57
lamp 3,68,14,88,19
lamp 4,118,10,138,14
sprinkler,86,21,91,26
hatch,97,16,108,25
)";

inline constexpr std::string_view built_in_window = "42,12,117,51";

}  // namespace find_pairs
