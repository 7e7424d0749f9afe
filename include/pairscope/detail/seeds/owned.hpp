#pragma once

// Searches whose matches become seeds. Every item, be it a witness, an edge or a box, is stored
// with its *owner*: the object that becomes a seed when a search finds the item. All the seed sets
// are built from these.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/detail/seeds/packed_front.hpp"
#include "pairscope/detail/seeds/seed_sink.hpp"
#include "pairscope/detail/trees/checked_items.hpp"

namespace pairscope::detail {

template <search_item Item>
struct owned_items {
  buffer<Item> items;
  buffer<std::uint32_t> owners;

  void add(const Item& item, std::uint32_t owner) {
    items.push_back(item);
    owners.push_back(owner);
  }

  [[nodiscard]] std::size_t size() const { return items.size(); }

  /// Concatenates the lists, and frees each as soon as it is copied.
  PAIRSCOPE_NOINLINE static owned_items joined(buffer<owned_items> parts) {
    std::size_t total = 0;
    for (const owned_items& part : parts) total += part.size();
    owned_items all;
    all.items.reserve(total);
    all.owners.reserve(total);
    for (owned_items& part : parts) {
      all.items.append(part.items);
      all.owners.append(part.owners);
      part = {};
    }
    return all;
  }
};

/// The boxes of one set or of two.
template <std::size_t D>
using colours = buffer<owned_items<key_box<D>>>;

/// One of a policy's search structures, with the owner of each of its items.
template <reports_memory Structure>
class owned_search {
 public:
  owned_search() = default;

  template <search_item Item>
  PAIRSCOPE_NOINLINE explicit owned_search(owned_items<Item> all)
      : structure_(std::span<const Item>(all.items)), owners_(std::move(all.owners)) {
    owners_.shrink_to_fit();
    front_.index(std::span<const Item>(all.items));
  }

  [[nodiscard]] std::size_t size() const { return owners_.size(); }

  /// Seeds the owner of every item that meets the probe, perhaps twice.
  template <std::size_t D>
  PAIRSCOPE_NOINLINE bool seed(const key_box<D>& probe, seed_sink& seeds) const {
    const auto add = [&](std::uint32_t item) { return seeds.add(owners_[item]); };
    return owners_.empty() ||
           seeds.finished(front_.search(probe, add, [&] { return structure_.report(probe, add); }));
  }

  /// Seeds the owner of every box that contains the point, perhaps twice.
  template <std::size_t D>
  PAIRSCOPE_NOINLINE bool seed_around(const key_point<D>& point, seed_sink& seeds) const {
    const auto add = [&](std::uint32_t item) { return seeds.add(owners_[item]); };
    const auto stab = [&] { return structure_.stab(point, add); };
    return owners_.empty() || seeds.finished(front_.search(point_box(point), add, stab));
  }

  /// Whether any item meets the probe. It seeds nothing.
  template <std::size_t D>
  PAIRSCOPE_NOINLINE bool any(const key_box<D>& probe, seed_sink& seeds) const {
    const auto stop = [](std::uint32_t /*item*/) { return false; };
    const auto report = [&] { return structure_.report(probe, stop); };
    return !owners_.empty() && !seeds.finished(front_.search(probe, stop, report));
  }

  void fields(field_visitor auto& visit) const { visit(structure_, owners_, front_); }

 private:
  Structure structure_;
  buffer<std::uint32_t> owners_;
  [[no_unique_address]] packed_front<Structure> front_;
};

}  // namespace pairscope::detail
