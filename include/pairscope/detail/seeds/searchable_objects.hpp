#pragma once

// The objects of the dense core, with the searches on them. The axis-aligned seed sets use these
// searches to find witnesses during the build, and the second step uses them to find each seed's
// partners.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/seeds/owned.hpp"
#include "pairscope/detail/trees/start_tree.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

/// Calls `witness(rank, list)` for each object, on the step's threads, and returns all that the
/// calls add to their lists.
template <search_item Item, std::size_t D, callable<std::uint32_t, owned_items<Item>&> Witness>
owned_items<Item> witnesses_of_each(const numbered_objects<D>& objects, const build_step& step,
                                    const Witness& witness) {
  constexpr std::size_t grain = 2048;
  buffer<owned_items<Item>> parts(blocks_for(objects.size(), grain));
  step.for_each_run(objects.size(), grain, [&](std::size_t begin, std::size_t end) {
    const std::size_t padding = objects.first(1) - objects.sizes[0];
    for (std::size_t at = begin; at < end; ++at) {
      witness(static_cast<std::uint32_t>(at < objects.sizes[0] ? at : at + padding),
              parts[begin / grain]);
    }
  });
  return owned_items<Item>::joined(std::move(parts));
}

/// The dense core of an axis-aligned engine: objects under the policy's intersection structure, one
/// for each colour.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class searchable_objects : public numbered_objects<D> {
  using structure = typename Policy::template intersection_search<D>;

 public:
  /// Whether the policy's structure is the packed tree. The objects are in that tree's order
  /// already, so `leaves()` serves in its stead.
  static constexpr bool in_leaves = std::same_as<structure, packed_tree<key, D>>;
  /// Whether `leaves()` exists: as the search structure itself, or as its front.
  static constexpr bool has_leaves = in_leaves || has_front<structure>;

  void index(numbered_objects<D> objects, const key_ruler& /*geometry*/, const build_step& step) {
    PAIRSCOPE_ASSERT(objects.may_pair());
    numbered_objects<D>::operator=(std::move(objects));
    if constexpr (has_leaves) trees_ = this->trees(in_leaves ? step : step.unmeasured());
    (in_leaves ? step.unmeasured() : step).for_each(this->colour_count, [&](std::size_t colour) {
      starts_[colour] = start_tree<D>(this->of_colour(colour));
      if constexpr (!in_leaves) structures_[colour] = structure(this->of_colour(colour));
    });
    key_box<D> all = this->boxes[0];
    this->for_each([&](std::uint32_t number) { all = hull(all, this->boxes[number]); });
    hull_ = all;
  }

  [[nodiscard]] bool empty() const { return this->size() == 0; }
  [[nodiscard]] const key_box<D>& bounds() const { return hull_; }

  /// Cuts a window down to the objects' bounds, and says whether anything is left.
  bool clip(key_box<D>& window) const {
    window = overlap(window, hull_);
    return meets(window, window);
  }

  [[nodiscard]] const std::array<leaf_tree<key, D>, 2>& leaves() const
    requires has_leaves
  {
    return trees_;
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE colours<D> as_colours() const {
    colours<D> all(this->colour_count);
    for (std::size_t colour = 0; colour < all.size(); ++colour) {
      all[colour].items.append(this->of_colour(colour));
      all[colour].owners = first_numbers(this->sizes[colour], this->first(colour));
    }
    return all;
  }

  /// Calls `visit(rank)` once for each object of a colour that meets the probe, until `visit`
  /// returns false.
  template <std::predicate<std::uint32_t> Visitor>
  search_status report(std::size_t colour, const key_box<D>& probe, const Visitor& visit) const {
    const auto by_number = numbering(colour, visit);
    if constexpr (in_leaves) {
      return visit_items(trees_[colour], probe, by_number);
    } else {
      return structures_[colour].report(probe, by_number);
    }
  }

  /// A quicker `report`, which tries the front first. If the front gives up, it calls `restart()`
  /// and visits the objects again from the beginning.
  template <std::predicate<std::uint32_t> Visitor, callable Restart>
  search_status report(std::size_t colour, const key_box<D>& probe, const Visitor& visit,
                       const Restart& restart) const {
    if constexpr (has_front<structure>) {
      return try_front(trees_[colour], probe, numbering(colour, visit), [&] {
        restart();
        return report(colour, probe, visit);
      });
    } else {
      return report(colour, probe, visit);
    }
  }

  /// Visits, once each, the objects of a colour that meet the probe and whose lowest corner is at
  /// least `floor` on every axis.
  template <std::predicate<std::uint32_t> Visitor>
  search_status report_from(const key_point<D>& floor, std::size_t colour, const key_box<D>& probe,
                            const Visitor& visit) const {
    return starts_[colour].report(this->of_colour(colour), probe, floor, numbering(colour, visit));
  }

  /// Visits the objects that meet the probe and may pair with `object`, perhaps twice.
  template <std::predicate<std::uint32_t> Visitor>
  search_status report_partners(std::uint32_t object, const key_box<D>& probe,
                                const Visitor& visit) const {
    return report(
        this->opposite(this->colour_of(object)), probe,
        [&](std::uint32_t other) { return other == object || visit(other); }, [] {});
  }

  [[nodiscard]] bool has_partner_in(std::uint32_t object, const key_box<D>& probe) const {
    return report_partners(object, probe, [](std::uint32_t /*partner*/) { return false; }).stopped;
  }

  /// Appends the objects of a colour that meet the window. Stops, and returns false, once the list
  /// is longer than `limit`.
  bool list_at_most(std::size_t limit, std::size_t colour, const key_box<D>& window,
                    buffer<std::uint32_t>& list, seed_sink& seeds) const {
    const std::size_t before = list.size();
    const auto append = [&](std::uint32_t object) {
      list.push_back(object);
      return list.size() <= limit;
    };
    return seeds.finished(report(colour, window, append, [&] { list.resize(before); }));
  }

  /// If some colour has at most `limit` objects in the window, lists them and returns true. Every
  /// pair has an object of that colour, so the list is a seed set.
  bool list_scarce_colour(std::size_t limit, const key_box<D>& window, buffer<std::uint32_t>& list,
                          seed_sink& seeds) const {
    const std::size_t smaller = this->colour_count == 2 && this->sizes[1] < this->sizes[0] ? 1 : 0;
    for (std::size_t turn = 0; turn < this->colour_count; ++turn) {
      list.clear();
      if (list_at_most(limit, smaller ^ turn, window, list, seeds)) return true;
    }
    return false;
  }

  void fields(field_visitor auto& visit) const {
    visit(static_cast<const numbered_objects<D>&>(*this), trees_, starts_, hull_);
    if constexpr (!in_leaves) visit(structures_);
  }

 private:
  template <std::predicate<std::uint32_t> Visitor>
  auto numbering(std::size_t colour, const Visitor& visit) const {
    return [&visit, start = this->first(colour)](std::uint32_t at) -> bool {
      return visit(start + at);
    };
  }

  std::array<leaf_tree<key, D>, 2> trees_;
  std::array<structure, in_leaves ? 0 : 2> structures_;
  std::array<start_tree<D>, 2> starts_;
  key_box<D> hull_{};
};

/// What the four axis-aligned `seed_finder`s declare alike.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
struct aligned_finder {
  using policy_type = Policy;
  using core_type = searchable_objects<Policy, D>;
  using window_type = key_box<D>;
  static constexpr std::size_t dimension = D;
};

}  // namespace pairscope::detail
