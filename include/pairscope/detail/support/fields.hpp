#pragma once

// A structure lists its fields once, in a member `fields(visit)`, and this file has the concepts
// for that. The list is used to count the structure's memory, to save it and to load it. A change
// to any list therefore needs a new `search_version` in `storage/file_layout.hpp`.

#include <concepts>

namespace pairscope::detail {

/// A callable that takes any number of fields, of any types.
template <class Visitor>
concept field_visitor = std::invocable<Visitor&, const int&, const double&>;

struct any_field_visitor {
  void operator()(const auto&... /*fields*/) const {}
};

template <class T>
concept has_fields = requires(const T& whole, any_field_visitor& visit) { whole.fields(visit); };

}  // namespace pairscope::detail
