#pragma once

#include <concepts>

// A structure lists its fields once, in a member `fields(visit)`. Its memory is counted from that
// list, and it is saved and loaded by it. A change to any list needs a new `search_version`.

namespace pairscope::detail {

/// Takes any number of fields, of any types.
template <class Visitor>
concept field_visitor = std::invocable<Visitor&, const int&, const double&>;

struct any_field_visitor {
  void operator()(const auto&... /*fields*/) const {}
};

template <class T>
concept has_fields = requires(const T& whole, any_field_visitor& visit) { whole.fields(visit); };

}  // namespace pairscope::detail
