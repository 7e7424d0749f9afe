#pragma once

// The nodes of a `region_locator`, and the sweep that makes them.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "pairscope/detail/seeds/unions/arc_sweep.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Orders two edges of one region on a column that both span.
inline bool is_lower(const region_edge& a, const region_edge& b, column at) {
  const double gap = height_gap(*a.curve, *b.curve, at);
  return gap != 0 ? gap < 0 : a.floor && !b.floor;
}

/// A *bundle* lists some edges, and lasts for a range of columns. On each of those, its members
/// that span the column are neighbours, and are listed from the lowest up. One member spans them
/// all, and stands for the bundle on the next level. A bundle that is alone on its level is a
/// *root*.
class edge_bundles {
 public:
  static constexpr std::size_t most_members = 64;

  void add(member_span members) { runs_.push_back(keep(members)); }
  void add_root(column first, member_span members) { roots_.push_back({first, keep(members)}); }

  /// Call it before any search.
  void finish() {
    std::ranges::sort(roots_, {}, &root::first);
    members_.shrink_to_fit();
    runs_.shrink_to_fit();
    roots_.shrink_to_fit();
  }

  [[nodiscard]] member_span members(std::size_t bundle) const { return list(runs_[bundle]); }

  /// The members of the last root that starts by a column. If it has ended, so have they.
  [[nodiscard]] member_span root_at(column at) const {
    const std::size_t begun =
        count_before(roots_, [&](const root& each) { return each.first <= at; });
    return begun > 0 ? list(roots_[begun - 1].members) : member_span();
  }

  void fields(field_visitor auto& visit) const { visit(members_, runs_, roots_); }

 private:
  struct run {
    std::uint32_t start;
    std::uint32_t size;
  };

  struct root {
    column first;
    run members;

    void fields(field_visitor auto& visit) const { visit(first, members); }
  };

  run keep(member_span members) {
    const run made{static_cast<std::uint32_t>(members_.size()),
                   static_cast<std::uint32_t>(members.size())};
    members_.append(members);
    return made;
  }

  [[nodiscard]] member_span list(run own) const { return {members_.data() + own.start, own.size}; }

  buffer<std::uint32_t> members_;
  buffer<run> runs_;
  buffer<root> roots_;
};

/// Bundles one level of edges, and appends an edge for each bundle that is no root.
///
/// A bundle opens with 16 to 48 members, and the one that reaches farthest stands for it. It closes
/// when that one ends, or when it has 64 members. Either takes 16 starts or ends of its own, and at
/// most two bundles open in its place. So the next level has at most a quarter as many edges.
class bundle_sweep {
 public:
  bundle_sweep(region& edges, edge_bundles& made) : edges_(edges), made_(made) {}
  bundle_sweep(const bundle_sweep&) = delete;
  bundle_sweep& operator=(const bundle_sweep&) = delete;

  /// The level is the edges from `begin` on.
  void run(std::size_t begin) {
    buffer<std::uint32_t> order =
        first_numbers(edges_.size() - begin, static_cast<std::uint32_t>(begin));
    std::ranges::sort(order, {}, [&](std::uint32_t index) { return edges_[index].first; });
    for (const std::uint32_t index : order) {
      advance_to(edges_[index].first);
      insert(index);
    }
    advance_to(infinity);
  }

 private:
  static constexpr std::size_t least = edge_bundles::most_members / 4;

  struct open_bundle {
    column first;
    buffer<std::uint32_t> members;
  };

  struct lower_first {
    const bundle_sweep* sweep;
    bool operator()(std::uint32_t a, std::uint32_t b) const {
      return is_lower(sweep->edges_[a], sweep->edges_[b], sweep->here_);
    }
  };

  using bundle_map = std::map<std::uint32_t, open_bundle, lower_first,
                              metered_allocator<std::pair<const std::uint32_t, open_bundle>>>;
  using ending = std::pair<column, std::uint32_t>;

  void advance_to(column next) {
    while (!endings_.empty() && endings_.begin()->first < next) {
      here_ = endings_.begin()->first;
      renew(open_.find(endings_.begin()->second), here_ + 1);
    }
    here_ = next;
  }

  void insert(std::uint32_t edge) {
    if (open_.empty()) return open({&edge, 1}, here_);
    auto home = open_.upper_bound(edge);
    std::size_t place = home == open_.end() ? 0 : place_for(edge, home->second.members);
    if (place == 0 && home != open_.begin()) place = place_for(edge, (--home)->second.members);
    buffer<std::uint32_t>& members = home->second.members;
    members.push_back(edge);
    std::rotate(members.begin() + place, members.end() - 1, members.end());
    if (members.size() == edge_bundles::most_members) renew(home, here_);
  }

  /// The place just after the last member that is below an edge on this column, or 0.
  [[nodiscard]] std::size_t place_for(std::uint32_t edge, member_span members) const {
    std::array<std::size_t, edge_bundles::most_members> spanning;
    std::size_t count = 0;
    for (std::size_t at = 0; at < members.size(); ++at) {
      spanning[count] = at;
      count += edges_[members[at]].last >= here_ ? 1U : 0U;
    }
    const std::size_t below = count_before(
        spanning, count, [&](std::size_t at) { return lower_first{this}(members[at], edge); });
    return below > 0 ? spanning[below - 1] + 1 : 0;
  }

  /// Closes a bundle before the column `from`, and neighbours too while it leaves few members.
  /// Then opens new ones with the members that go on.
  void renew(bundle_map::iterator next, column from) {
    const bool is_root = open_.size() == 1;
    buffer<std::uint32_t> going_on;
    for (bool is_below = false;;) {
      auto& [leader, own] = *next;
      if (own.first < from && is_root) made_.add_root(own.first, own.members);
      if (own.first < from && !is_root) {
        made_.add(own.members);
        edges_.push_back({edges_[leader].curve, own.first, from - 1, edges_[leader].floor});
      }
      own.members.erase_if([&](std::uint32_t index) { return edges_[index].last < from; });
      if (is_below) std::swap(going_on, own.members);
      going_on.append(own.members);
      endings_.erase({edges_[leader].last, leader});
      next = open_.erase(next);
      if (going_on.size() >= least || open_.empty()) break;
      is_below = next == open_.end();
      if (is_below) --next;
    }
    const std::size_t half = going_on.size() > 3 * least ? going_on.size() / 2 : 0;
    open(member_span(going_on).first(half), from);
    open(member_span(going_on).subspan(half), from);
  }

  void open(member_span members, column from) {
    if (members.empty()) return;
    const std::uint32_t leader =
        std::ranges::max(members, {}, [&](std::uint32_t index) { return edges_[index].last; });
    open_bundle& made = open_[leader];
    made.first = from;
    made.members.reserve(edge_bundles::most_members);
    made.members.append(members);
    endings_.insert({edges_[leader].last, leader});
  }

  region& edges_;
  edge_bundles& made_;
  column here_ = 0;
  bundle_map open_{lower_first{this}};  // by the member that stands for each
  std::set<ending, std::less<>, metered_allocator<ending>> endings_;
};

}  // namespace pairscope::detail
