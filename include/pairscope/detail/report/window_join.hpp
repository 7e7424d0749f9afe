#pragma once

// A part of the second step for shapes, for where most tests of shapes whose bounds meet would
// fail. It joins some classes as `one_pass` would, with their keys and rods cut down to the window.

#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/column_join.hpp"
#include "pairscope/detail/join/thin_out.hpp"
#include "pairscope/detail/report/class_pairs.hpp"

namespace pairscope::detail {

template <shape_set Shapes, std::size_t D = Shapes::dimension>
class window_join final : join_client<D> {
 public:
  /// Takes pairs of classes that may meet in the window, and says whether to go on.
  using tester = function_ref<bool(std::span<id_pair>)>;

  /// The keys of all the classes in `part` must meet the window's. Returns false if `test` did.
  PAIRSCOPE_COLD static bool run(const join_part& part, const shape_classes<D>& classes,
                                 const shape_store<Shapes>& store, const shape_window<D>& window,
                                 tester test) {
    if (!part.has_pairs()) return true;
    window_join client(part.members, classes, store, window, test);
    buffer<key_box<D>> keys;
    for (const std::uint32_t index : part.members)
      keys.push_back(overlap(classes.keys()[index], window.keys));
    const join_input<D> input{keys, key_meaning::exact,
                              static_cast<std::uint32_t>(part.across ? part.split : 0)};
    in_standard_mode(
        [&] { column_join<D>(input, column_join<D>::plan_for(input), {}).work(client, true); });
    return client.goes_on_;
  }

 private:
  window_join(member_span members, const shape_classes<D>& classes,
              const shape_store<Shapes>& store, const shape_window<D>& window, tester test)
      : join_client<D>(bulk::none),
        members_(members),
        classes_(classes),
        store_(store),
        window_(window),
        test_(test) {}

  bool take(std::span<id_pair> pairs) override {
    for (id_pair& pair : pairs) pair = {members_[pair.first], members_[pair.second]};
    return goes_on_ = in_users_mode([&] { return test_(pairs); });
  }

  void thin_out([[maybe_unused]] buffer<column_entry>& entries,
                [[maybe_unused]] join_outlet<D>& outlet) override {
    if constexpr (rod_list<shape_list<Shapes>>) {
      buffer<std::uint32_t> slots = slots_in(entries);
      for (std::uint32_t& slot : slots) slot = classes_.leader(members_[slot]);
      detail::thin_out(store_.objects(), slots, {{}, options().memory_limit, false, &window_.exact},
                       entries, outlet);
    }
  }

  member_span members_;
  const shape_classes<D>& classes_;
  const shape_store<Shapes>& store_;
  const shape_window<D>& window_;
  tester test_;
  bool goes_on_ = true;
};

}  // namespace pairscope::detail
