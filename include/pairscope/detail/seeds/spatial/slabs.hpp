#pragma once

// The rule of `box_seeds` for the pairs in which both boxes pass through one lower face of the
// window. There is one `slabs` for each axis.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/rectangle_seeds.hpp"
#include "pairscope/detail/seeds/spatial/block_budget.hpp"
#include "pairscope/detail/seeds/spatial/sparse_boxes.hpp"

namespace pairscope::detail {

/// Sorts the boxes' ends on an axis, and cuts them into slabs. A query reads the slab that holds
/// the window's lower face. There the *short* boxes, which have an end in the slab, are seeds if
/// they pass through the face. The *long* boxes cross the whole slab, so only their projections
/// matter, and each slab has a `rectangle_seeds` over those.
template <search_policy<3> Policy>
class slabs {
 public:
  slabs() = default;

  slabs(const numbered_objects<3>& objects, const crowded_boxes& boxes, std::size_t axis,
        const block_budget& budget, const build_step& step)
      : axis_(axis), least_size_(budget.least_size) {
    buffer<std::uint32_t> numbers = boxes[0];
    numbers.append(boxes[1]);
    const auto ends = sorted_by(2 * numbers.size(), [&](std::size_t end) {
      const key_box<3>& box = objects.boxes[numbers[end / 2]];
      return end % 2 == 0 ? box.lo[axis] : box.hi[axis];
    });
    ends_.reserve(ends.size());
    for (const indexed<key>& end : ends) ends_.push_back(numbers[end.index / 2]);

    paired_runs paired;
    const auto find_runs = [&](std::size_t most_runs) {
      paired = {};
      return find_paired(long_boxes(objects, numbers), most_runs, paired, step.part(0, 0.3));
    };
    budget.settle(ends.size(), [&](std::size_t size, std::size_t most_copies) {
      cut(ends, size);
      return find_runs(std::max(most_copies, 8 * ends.size()));
    });
    if (paired.copies > budget.most_copies) {
      merge_costly(paired, budget.most_copies);
      find_runs(std::numeric_limits<std::size_t>::max());
    }
    index_long_boxes(objects, paired, step.part(0.3, 1));
  }

  bool seed(const key_box<3>& window, const searchable_objects<Policy, 3>& objects,
            seed_sink& seeds) const {
    const key face = window.lo[axis_];
    const std::size_t below = count_before(slabs_, [&](slab each) { return each.floor < face; });
    if (below == 0) return true;
    const auto seed_passing = [&](member_span numbers) {
      seeds.scanned(numbers.size());
      return std::ranges::all_of(numbers, [&](std::uint32_t number) {
        const key_box<3>& box = objects.boxes[number];
        return !meets(box, window) || box.lo[axis_] >= face || seeds.add(number);
      });
    };
    // If the slab was widened to save memory, fewer boxes often meet the face than end in the slab.
    const slab& own = slabs_[below - 1];
    buffer<std::uint32_t> on_face;
    if (own.size() > least_size_ &&
        objects.list_scarce_colour(own.size(), lower_side(window, axis_), on_face, seeds)) {
      return seed_passing(on_face);
    }
    return long_[below - 1].find(projected(window, axis_), seeds) &&
           seed_passing(member_span(ends_).subspan(own.first_end, own.size()));
  }

  [[nodiscard]] std::size_t block_size() const {
    std::size_t largest = 0;
    for (const slab& each : slabs_) largest = std::max(largest, each.size());
    return largest;
  }
  void fields(field_visitor auto& visit) const { visit(ends_, slabs_, long_, axis_, least_size_); }

 private:
  struct slab {
    key floor;
    std::uint32_t first_end;
    std::uint32_t past_end;

    [[nodiscard]] std::size_t size() const { return past_end - first_end; }
  };

  /// The runs of slabs in which a long box meets another long box. It is copied only into those.
  struct paired_runs {
    buffer<std::uint32_t> owners;
    buffer<block_run> runs;
    std::size_t copies = 0;
  };

  using box_search = typename Policy::template intersection_search<3>;

  /// Each search keeps the longest run that one of a few partners gives, and only the slabs outside
  /// that run are searched again, so there are O(n + runs) searches.
  struct partner_search {
    /// Returns the number of runs that it added for a long box.
    std::size_t add_runs(const key_box<3>& box, std::uint32_t owner) {
      const std::size_t before = found.runs.size();
      for (unsettled.assign(1, box); !unsettled.empty();) {
        const key_box<3> probe = unsettled.back();
        unsettled.pop_back();
        std::optional<key_box<3>> longest;
        std::size_t tried = 0;
        const auto wants_more = [&](std::uint32_t other) {
          if (others.owners[other] == owner) return true;
          const key_box<3> common = overlap(probe, others.items[other]);
          if (!longest || slabs_in(common) > slabs_in(*longest)) {
            longest = common;
            last_partner = other;
          }
          return slabs_in(common) < slabs_in(probe) && ++tried < lane_count;
        };
        if (others.size() == 0 || !meets(probe, others.items[last_partner]) ||
            wants_more(last_partner))
          search.report(probe, wants_more);
        if (longest) record(owner, probe, *longest);
      }
      return found.runs.size() - before;
    }

    static key slabs_in(const key_box<3>& box) { return box.hi[2] - box.lo[2] + 1; }

    void record(std::uint32_t owner, const key_box<3>& probe, const key_box<3>& common) {
      const block_run run{static_cast<std::uint32_t>(common.lo[2]),
                          static_cast<std::uint32_t>(common.hi[2]) + 1};
      found.owners.push_back(owner);
      found.runs.push_back(run);
      found.copies += run.end - run.begin;
      if (probe.lo[2] < common.lo[2]) unsettled.emplace_back(probe).hi[2] = common.lo[2] - 1;
      if (probe.hi[2] > common.hi[2]) unsettled.emplace_back(probe).lo[2] = common.hi[2] + 1;
    }

    const owned_items<key_box<3>>& others;
    const box_search& search;
    paired_runs& found;
    buffer<key_box<3>> unsettled = {};
    std::uint32_t last_partner = 0;  // in a pile, it often serves the next box too
  };

  /// Cuts the ends into slabs of `size`. A window's face belongs to the last slab that starts below
  /// it, so of the slabs that start at the same key only the last is kept.
  void cut(std::span<const indexed<key>> ends, std::size_t size) {
    slabs_.clear();
    for (std::size_t at = 0; at < ends.size(); at += size) {
      if (!slabs_.empty() && slabs_.back().floor == ends[at].value) slabs_.pop_back();
      slabs_.push_back({ends[at].value, static_cast<std::uint32_t>(at),
                        static_cast<std::uint32_t>(std::min(at + size, ends.size()))});
    }
  }

  /// Merges neighbouring slabs until their copies fit. A slab widens in proportion to its own
  /// copies, so a pile widens only the slabs that it crosses.
  void merge_costly(const paired_runs& paired, std::size_t most_copies) {
    buffer<std::size_t> copies(slabs_.size() + 1, 0);
    for (const block_run run : paired.runs) {
      ++copies[run.begin];
      --copies[run.end];
    }
    std::partial_sum(copies.begin(), copies.end(), copies.begin());
    // At the last, a slab takes in all its neighbours that have any copies.
    for (std::size_t each = 2 * most_copies + 1; each > 0;) {
      each /= 2;
      buffer<slab> merged;
      std::size_t total = 0;
      for (std::size_t first = 0, past = 1; first < slabs_.size(); first = past++) {
        std::size_t least = copies[first];
        while (past < slabs_.size() && (past - first) * each < copies[first] &&
               2 * copies[past] > (each > 0 ? copies[first] : 0)) {
          least = std::min(least, copies[past++]);
        }
        merged.push_back({slabs_[first].floor, slabs_[first].first_end, slabs_[past - 1].past_end});
        total += least;
      }
      if (total > most_copies) continue;
      slabs_ = std::move(merged);
      return;
    }
    slabs_.front().past_end = slabs_.back().past_end;
    slabs_.resize(1);
  }

  /// Returns each box that crosses a slab as its projection, with the run of slabs that it crosses
  /// as a third axis.
  [[nodiscard]] colours<3> long_boxes(const numbered_objects<3>& objects,
                                      member_span numbers) const {
    constexpr std::uint32_t unseen = ~std::uint32_t{0};
    buffer<block_run> crossed(objects.boxes.size(), {unseen, unseen});
    std::size_t begun = 0;
    std::size_t ended = 0;
    for (std::size_t at = 0; at < ends_.size(); ++at) {
      if (begun < slabs_.size() && slabs_[begun].first_end == at) ++begun;
      if (ended < begun && slabs_[ended].past_end == at) ++ended;
      block_run& run = crossed[ends_[at]];
      if (run.begin == unseen) {
        run.begin = static_cast<std::uint32_t>(begun);
      } else {
        run.end = static_cast<std::uint32_t>(ended);
      }
    }
    colours<3> sets(objects.colour_count);
    for (const std::uint32_t number : numbers) {
      const auto [begin, end] = crossed[number];
      if (begin >= end) continue;
      sets[objects.colour_of(number)].add(
          over_blocks(projected(objects.boxes[number], axis_), begin, end), number);
    }
    return sets;
  }

  /// Finds the `paired_runs`. Returns false if there are more than `most_runs`.
  static bool find_paired(const colours<3>& sets, std::size_t most_runs, paired_runs& paired,
                          const build_step& step) {
    constexpr std::size_t grain = 1024;
    std::atomic<std::size_t> runs = 0;
    for (std::size_t colour = 0; colour < sets.size(); ++colour) {
      const auto& own = sets[colour];
      const auto& others = sets[opposite(colour, sets.size())];
      const box_search search{std::span<const key_box<3>>(others.items)};
      buffer<paired_runs> parts(blocks_for(own.size(), grain));
      const auto pair_some = [&](std::size_t begin, std::size_t end) {
        partner_search partners{others, search, parts[begin / grain]};
        for (std::size_t at = begin; at < end && runs <= most_runs; ++at)
          runs += partners.add_runs(own.items[at], own.owners[at]);
      };
      step.share(colour, sets.size()).for_each_run(own.size(), grain, pair_some);
      for (const paired_runs& part : parts) {
        paired.owners.append(part.owners);
        paired.runs.append(part.runs);
        paired.copies += part.copies;
      }
    }
    return runs <= most_runs;
  }

  void index_long_boxes(const numbered_objects<3>& objects, const paired_runs& paired,
                        const build_step& step) {
    const groups members(slabs_.size(), [&](auto add) {
      for (std::size_t at = 0; at < paired.runs.size(); ++at) {
        for (std::size_t index = paired.runs[at].begin; index < paired.runs[at].end; ++index) {
          add(index, paired.owners[at]);
        }
      }
    });
    long_.resize(slabs_.size());
    step.for_each(long_.size(), [&](std::size_t index) {
      if (members[index].empty()) return;
      colours<2> outlines(objects.colour_count);
      for (const std::uint32_t number : members[index]) {
        outlines[objects.colour_of(number)].add(projected(objects.boxes[number], axis_), number);
      }
      long_[index].index(outlines, {});
    });
  }

  std::size_t axis_ = 0;
  std::size_t least_size_ = 1;
  buffer<std::uint32_t> ends_;  // the owner of each end, in order
  buffer<slab> slabs_;
  buffer<rectangle_seeds<Policy>> long_;
};

}  // namespace pairscope::detail
