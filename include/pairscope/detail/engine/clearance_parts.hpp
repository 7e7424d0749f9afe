#pragma once

// What stands in for the dense core if clearances vary. A seed set knows of one clearance, so the
// dense objects are sorted into *classes* by theirs. Each class is indexed with itself, and as two
// sets against the nearby objects of lesser classes. Every pair is then in one *part*, which has
// that pair's clearance.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/engine/nested_index.hpp"

namespace pairscope::detail {

/// Cuts objects into parts. Their keys must meet wherever they are a pair.
template <std::size_t D>
class class_cutter {
 public:
  /// Takes a part's objects, its clearance, and whether all its pairs have just that clearance.
  using visitor = function_ref<void(nested_objects&&, double, bool, const build_step&)>;

  class_cutter(const numbered_objects<D>& objects, const input_sets& sets,
               std::span<const object_tag> tags)
      : objects_(objects), sets_(sets), tags_(tags), stamps_(objects.boxes.size(), 0) {}

  /// If it `may_merge` and the clearances are many, a class takes all from its least to twice that.
  /// Otherwise a pile could be copied once for each of its objects.
  PAIRSCOPE_COLD void cut(const clearance_list& clearances, bool may_merge, const build_step& step,
                          visitor visit) {
    const std::size_t padding = objects_.first(1) - objects_.sizes[0];
    const auto number_at = [&](std::size_t at) {
      return static_cast<std::uint32_t>(at < objects_.sizes[0] ? at : at + padding);
    };
    const auto sorted = sorted_by(objects_.size(), [&](std::size_t at) {
      return clearances.of(objects_.slot_of(number_at(at), sets_));
    });
    std::size_t classes = 1;
    for (std::size_t at = 1; at < sorted.size(); ++at)
      classes += sorted[at].value != sorted[at - 1].value ? 1U : 0U;
    const double spread = may_merge && classes > 16 ? 2 : 1;
    const auto trees = objects_.trees(step.unmeasured());

    for (std::size_t begin = 0, end = 0; begin < sorted.size(); begin = end) {
      std::array<buffer<std::uint32_t>, 2> own;
      for (; end < sorted.size() && sorted[end].value <= spread * sorted[begin].value; ++end) {
        const std::uint32_t number = number_at(sorted[end].index);
        own[objects_.colour_of(number)].push_back(number);
      }
      const auto total = static_cast<double>(sorted.size());
      const build_step share =
          step.part(static_cast<double>(begin) / total, static_cast<double>(end) / total);
      const double clearance = sorted[end - 1].value;
      // Turn 0 is the class with itself. Each other turn is one colour against lesser objects.
      for (std::size_t turn = 0; turn <= objects_.colour_count; ++turn) {
        const std::size_t colour = turn == 0 ? 0 : turn - 1;
        const std::size_t other = objects_.opposite(colour);
        nested_objects part{objects_.order_for(colour)};
        add_set(part, own[colour]);
        if (turn > 0) add_set(part, lesser_near(own[colour], other, trees[other]));
        if (turn == 0 && other != colour) add_set(part, own[other]);
        if (part.sets.may_pair() && part.slots.size() > 1)
          visit(std::move(part), clearance, clearance == sorted[begin].value,
                share.share(turn, objects_.colour_count + 1));
      }
      for (std::size_t colour = 0; colour < 2; ++colour) {
        for (const std::uint32_t number : own[colour]) stamps_[number] = 1;
        lesser_[colour].append(own[colour]);
      }
    }
  }

 private:
  PAIRSCOPE_COLD void add_set(nested_objects& part, member_span numbers) const {
    for (const std::uint32_t number : numbers) {
      const std::uint32_t slot = objects_.slot_of(number, sets_);
      part.add(slot, objects_.ids[number], tags_.empty() ? object_tag{} : tags_[slot]);
    }
    part.end_set();
  }

  /// The lesser objects of a colour whose keys meet those of a class. If finding them would take
  /// longer than indexing all lesser objects, as in a pile, it gives all.
  PAIRSCOPE_COLD buffer<std::uint32_t> lesser_near(member_span own, std::size_t colour,
                                                   const leaf_tree<key, D>& tree) {
    buffer<std::uint32_t> found;
    std::size_t leaves = 0;
    ++stamp_;
    const auto note = [&](std::size_t leaf, lane_mask lanes) {
      while (lanes != 0) {
        const std::size_t number = objects_.first(colour) + leaf * lane_count + pop_lane(lanes);
        if (stamps_[number] == 0 || stamps_[number] == stamp_) continue;
        stamps_[number] = stamp_;
        found.push_back(static_cast<std::uint32_t>(number));
      }
      return ++leaves <= 4 * lesser_[colour].size();
    };
    for (const std::uint32_t number : own) {
      if (tree.find(objects_.boxes[number], note).stopped) return lesser_[colour];
    }
    return found;
  }

  const numbered_objects<D>& objects_;
  const input_sets& sets_;
  std::span<const object_tag> tags_;
  std::array<buffer<std::uint32_t>, 2> lesser_;  // the ranks of the classes so far, by colour
  buffer<std::uint32_t> stamps_;  // by rank: 0 unless it is lesser, and then its last search
  std::uint32_t stamp_ = 1;
};

/// `Pipeline` is unconstrained so that it may be incomplete.
template <class Pipeline>
class clearance_parts {
 public:
  using question = typename nested_index<Pipeline>::question;

  template <object_store Store>
  PAIRSCOPE_COLD void index(const Store& store, const numbered_objects<Store::dimension>& dense,
                            options settings, const build_step& step) {
    const auto add = [&](nested_objects&& chosen, double clearance, bool is_exact,
                         const build_step& share) {
      settings.clearance = clearance;
      parts_.push_back({{store.objects(), std::move(chosen), settings, share}, is_exact});
    };
    class_cutter<Store::dimension>(dense, store.sets(), settings.tags)
        .cut(store.objects().clearances, Pipeline::caches_pairs, step, add);
  }

  [[nodiscard]] bool empty() const { return parts_.empty(); }

  [[nodiscard]] std::size_t block_size() const {
    std::size_t largest = 0;
    for (const part& each : parts_) largest = std::max(largest, each.own.index()->block_size());
    return largest;
  }

  /// Runs `ask` on each part. A part of merged classes has too many pairs, so it is searched in the
  /// whole `window`, and `verdict` tests its pairs of ids.
  PAIRSCOPE_COLD void search(question ask, const auto& window, pair_filter verdict,
                             pair_sink& sink) const {
    const auto ask_window = [&](const Pipeline& index, pair_sink& to) { index.search(window, to); };
    for (const part& each : parts_) {
      const auto take = [&](std::span<id_pair> pairs, std::size_t /*none_stale*/) {
        if (each.is_exact) return sink.take(pairs);
        sink.work.nodes_visited += pairs.size();
        return sink.take(pairs.first(verdict(pairs)));
      };
      if (sink.stopped()) return;
      if (each.is_exact && sink.counts_only()) {
        ask(*each.own.index(), sink);
      } else {
        each.own.search(each.is_exact ? ask : question(ask_window), sink.work, take);
      }
    }
  }

  void fields(field_visitor auto& visit) const { visit(parts_); }

 private:
  struct part {
    nested_index<Pipeline> own;
    bool is_exact;

    void fields(field_visitor auto& visit) const { visit(own, is_exact); }
  };

  buffer<part> parts_;
};

}  // namespace pairscope::detail
