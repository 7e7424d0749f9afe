#pragma once

// A `draft_file` is a new file that takes the place of its target at once and whole, or leaves no
// trace. It is refused wherever opening the target for writing would be, and the target keeps who
// may read and write it. Its members throw `std::system_error`.
//
//   draft_file draft(path);
//   draft.write(offset, bytes);
//   draft.commit();

#if defined(_WIN32)
#include "pairscope/detail/storage/windows_draft.hpp"
#else
#include "pairscope/detail/storage/posix_draft.hpp"
#endif
