#pragma once

// Macros that compile an index type in one file of a program. Every engine's header includes them.

/// Says that an index type is compiled in another file, which spares the current file most of its
/// compile time. Put it at global scope, before the type's first use.
#define PAIRSCOPE_EXTERN_INDEX(...) \
  PAIRSCOPE_DETAIL_ENTRIES(extern template, pairscope::detail::backend_of<__VA_ARGS__>)

/// Compiles an index type. Put it in exactly one file of the program.
#define PAIRSCOPE_INSTANTIATE_INDEX(...) \
  PAIRSCOPE_DETAIL_ENTRIES(template, pairscope::detail::backend_of<__VA_ARGS__>)

#define PAIRSCOPE_DETAIL_ENTRIES(prefix, ...)                                  \
  prefix void __VA_ARGS__::search(const window_type&, pair_sink&) const;       \
  prefix void __VA_ARGS__::search_owned(const window_type&, pair_sink&) const; \
  prefix std::size_t __VA_ARGS__::memory_usage() const;                        \
  prefix std::shared_ptr<const __VA_ARGS__> __VA_ARGS__::build(const options&, reader)
