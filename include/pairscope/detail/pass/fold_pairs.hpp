#pragma once

// Gives `components` and `group_pairs` one way to read any engine, `editable` or `one_pass`.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/engine/members.hpp"
#include "pairscope/detail/pass/run_pass.hpp"

namespace pairscope {
template <class Geometry>
class one_pass;
}

namespace pairscope::detail {

/// The pairs of a `one_pass`. It has the members of `index_pairs`.
template <class Geometry>
class pass_pairs {
 public:
  explicit pass_pairs(const one_pass<Geometry>& pass) : pass_(pass), sets_(pass.sets()) {
    require_tags(pass.tags_, sets_.objects());
  }

  [[nodiscard]] bool has_two_sets() const { return sets_.count == 2; }
  [[nodiscard]] std::uint32_t id_count(std::size_t colour) const { return sets_.sizes[colour]; }
  [[nodiscard]] bool is_shared() const { return pass_.settings_.threads != 1; }

  [[nodiscard]] object_tag tag(std::size_t colour, std::uint32_t id) const {
    return pass_.tags_.empty() ? object_tag{} : pass_.tags_[colour * sets_.second_start + id];
  }

  void send_to(pair_fold& fold) const {
    pair_sink sink(pair_sink::goal::count);
    sink.fold = &fold;
    pass_.search(sink);
  }

 private:
  const one_pass<Geometry>& pass_;
  input_sets sets_;
};

/// The pairs that an index has in a window.
template <pair_search Backend, std::size_t D = Backend::dimension>
class index_pairs {
 public:
  template <window_candidate... Window>
  explicit index_pairs(const members<Backend>& index, const Window&... window)
      : backend_(index_access::backend(index)), window_(index_access::checked(index, window...)) {}

  [[nodiscard]] bool has_two_sets() const {
    return backend_ != nullptr && backend_->colour_count() == 2;
  }

  /// How many ids a set has given out.
  [[nodiscard]] std::uint32_t id_count(std::size_t colour) const {
    return backend_ != nullptr ? backend_->id_count(colour) : 0;
  }

  /// Whether the pairs may come from many threads.
  [[nodiscard]] static bool is_shared() { return false; }

  /// An erased id has no group.
  [[nodiscard]] object_tag tag(std::size_t colour, std::uint32_t id) const {
    const std::uint32_t slot = backend_->slot_of(colour, id);
    return slot != nobody ? backend_->tag_at(slot).plain() : object_tag{};
  }

  /// Sends every pair.
  void send_to(pair_fold& fold) const { send_at_most(~std::uint64_t{0}, fold); }

  /// Sends enough pairs to link all objects that chains of pairs link. A query lists every pair of
  /// a pile, so once it has found many for each object, a pass over the window's objects takes
  /// over.
  void send_links_to(pair_fold& fold) const {
    if (backend_ == nullptr || backend_->built_with().has_keep) return send_to(fold);
    if (!send_at_most(64 * std::uint64_t{backend_->size()}, fold)) pass_over_objects(fold);
  }

 private:
  using list = typename Backend::list;

  /// Returns whether those were all.
  bool send_at_most(std::uint64_t most, pair_fold& fold) const {
    std::uint64_t sent = 0;
    const auto take = [&](std::span<const id_pair> run) {
      fold.take(run);
      return (sent += run.size()) <= most;
    };
    const pair_sink::consumer consume(take);
    pair_sink sink(consume);
    if (backend_ != nullptr) backend_->search(window_, sink);
    return sent <= most;
  }

  void append(list& to, std::uint32_t id) const {
    const std::uint32_t slot = backend_->slot_of(0, id);
    if constexpr (aligned_list<list>) {
      to.boxes.push_back(backend_->object_at(slot));
    } else {
      to.shapes.put(to.shapes.size(), backend_->objects().shapes, slot);
    }
  }

  /// Whether an object may have a pair in the window. It is exact at a single clearance.
  [[nodiscard]] bool is_in_window(std::uint32_t slot) const {
    const list& objects = backend_->objects();
    if constexpr (aligned_list<list>) {
      const box_rule<D> rule{objects.clearances.common(), objects.touching};
      return objects.clearances.vary() || rule.reaches(backend_->object_at(slot), window_);
    } else {
      std::array<id_pair, 1> itself{{{slot, slot}}};
      return !is_empty(objects.bounds(slot)) &&
             (objects.clearances.vary() || objects.keep_in(window_, itself) != 0);
    }
  }

  PAIRSCOPE_COLD void pass_over_objects(pair_fold& fold) const {
    const clearance_list& all_clearances = backend_->objects().clearances;
    buffer<std::uint32_t> ids;
    buffer<object_tag> tags;
    buffer<double> clearances;
    bool has_tags = false;
    in_standard_mode([&] {
      for (std::uint32_t id = 0; id < id_count(0); ++id) {
        const std::uint32_t slot = backend_->slot_of(0, id);
        if (slot == nobody || !is_in_window(slot)) continue;
        ids.push_back(id);
        tags.push_back(tag(0, id));
        has_tags |= tags.back().group || ~tags.back().layers != 0;
        if (all_clearances.vary()) clearances.push_back(all_clearances.own(slot));
      }
    });
    options settings = backend_->built_with().over({.memory_limit = ~std::size_t{0}});
    if (has_tags) settings.tags = tags;
    settings.clearances = clearances;

    const auto append_all = [&](list& to, member_span some) {
      for (const std::uint32_t at : some) append(to, ids[at]);
    };
    const auto never = [](std::uint32_t, std::uint32_t, double*) { return false; };
    pass_source<list> source{{}, append_all, never, aligned_list<list> || ball_list<list>};
    source.sets.add(ids.size());
    source.original_sets.add(id_count(0));
    source.originals = ids;
    // Two boxes that meet, and that each meet the window, meet inside it.
    if (!aligned_list<list> || all_clearances.vary()) source.window = &window_;
    source.keys_only_bound = source.window != nullptr;
    pair_sink sink(pair_sink::goal::count);
    sink.fold = &fold;
    run_pass(source, settings, sink);
  }

  const Backend* backend_;
  real_bounds<D> window_;
};

}  // namespace pairscope::detail
