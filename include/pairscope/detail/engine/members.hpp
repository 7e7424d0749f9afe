#pragma once

// The public queries of every index. Each checks its window, converts it to `real_bounds`, and has
// the backend search it with a `pair_sink` for the kind of answer that is wanted.

#include <algorithm>  // for the range concepts: <ranges> takes far longer to parse
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "pairscope/detail/engine/build.hpp"
#include "pairscope/detail/engine/query.hpp"
#include "pairscope/detail/objects/adapt.hpp"
#include "pairscope/extern_index.hpp"

namespace pairscope::detail {

/// A backend: a `pipeline` or an `editable_backend`.
template <class Backend>
concept pair_search =
    requires(const Backend& backend, const real_bounds<Backend::dimension>& window,
             pair_sink& sink) { backend.search(window, sink); };

/// Any class is accepted as a window, so that a wrong type reaches a `static_assert` that says what
/// is wrong with it.
template <class Window>
concept window_candidate = std::is_class_v<Window>;

template <class Visitor>
concept pair_visitor = std::invocable<Visitor&, std::uint32_t, std::uint32_t>;

/// Makes room for `more` pairs. It asks for huge pages, because page faults would otherwise be most
/// of the cost of a long answer.
PAIRSCOPE_NOINLINE inline void grow(std::vector<id_pair>& pairs, std::size_t more) {
  std::vector<id_pair> larger;
  larger.reserve(pairs.size() + std::max(pairs.size(), more));
  advise_huge_pages(larger.data(), larger.capacity() * sizeof(id_pair));
  larger.assign(pairs.begin(), pairs.end());
  pairs.swap(larger);
}

/// Empties `out`, and returns a consumer that appends to it.
inline auto refilling(std::vector<id_pair>& out) {
  out.clear();
  return [&out](std::span<const id_pair> run) {
    if (run.size() > out.capacity() - out.size()) grow(out, run.size());
    out.insert(out.end(), run.begin(), run.end());
    return true;
  };
}

/// A consumer that calls a user's visitor for each pair.
template <pair_visitor Visitor>
auto one_by_one(Visitor& visit) {
  return [&visit](std::span<const id_pair> run) {
    for (const id_pair pair : run) {
      if (!proceed(visit, pair.first, pair.second)) return false;
    }
    return true;
  };
}

/// The query members of all five engines. `editable` has them too, but its own rules on copies and
/// on the order of pairs.
///
/// A window is a closed Boost.Geometry box of any coordinate type. Each pair comes once, in an
/// order that is the same from run to run. Queries take no lock, and may run from many threads and
/// from inside a callback. Copies share their immutable contents; a moved-from index is empty.
template <pair_search Backend>
class members {
 public:
  /// The pairs that meet inside the window.
  template <window_candidate Window>
  [[nodiscard]] std::vector<id_pair> pairs(const Window& window) const {
    std::vector<id_pair> found;
    pairs(window, found);
    return found;
  }

  /// Replaces the contents of `out` with the pairs in the window, and reuses its capacity.
  template <window_candidate Window>
  void pairs(const Window& window, std::vector<id_pair>& out) const {
    const auto box = checked(window);
    stream(box, refilling(out));
  }

  /// Calls `visit(first, second)` for each pair in the window, and stops if a call returns `false`.
  template <window_candidate Window, pair_visitor Visitor>
  void for_each_pair(const Window& window, Visitor&& visit) const {
    stream(checked(window), one_by_one(visit));
  }

  template <window_candidate Window>
  [[nodiscard]] std::uint64_t count(const Window& window) const {
    return measure(window, pair_sink::goal::count).pairs;
  }

  template <window_candidate Window>
  [[nodiscard]] bool any(const Window& window) const {
    return measure(window, pair_sink::goal::any).pairs != 0;
  }

  /// The work that `pairs(window)` does.
  template <window_candidate Window>
  [[nodiscard]] query_work explain(const Window& window) const {
    return measure(window, pair_sink::goal::explain);
  }

  // Without a window, each query covers all of space.
  [[nodiscard]] std::vector<id_pair> pairs() const { return pairs(everything{}); }
  void pairs(std::vector<id_pair>& out) const { pairs(everything{}, out); }
  template <pair_visitor Visitor>
  void for_each_pair(Visitor&& visit) const {
    for_each_pair(everything{}, visit);
  }
  [[nodiscard]] std::uint64_t count() const { return count(everything{}); }
  [[nodiscard]] bool any() const { return any(everything{}); }
  [[nodiscard]] query_work explain() const { return explain(everything{}); }

  /// Visits the pairs whose overlap has its lowest corner in the half-open tile, so that tiles that
  /// partition space report every pair once. It does not pay for the pairs that other tiles own.
  template <window_candidate Window, pair_visitor Visitor>
    requires Backend::has_tiles
  void for_each_owned_pair(const Window& tile, Visitor&& visit) const {
    const auto box = checked(tile);
    const auto visit_run = one_by_one(visit);
    const pair_sink::consumer consume(visit_run);
    pair_sink sink(consume);
    if (backend_) backend_->search_owned(box, sink);
  }

  /// `pairs` for each of many windows, on `threads` threads; 0 is all hardware threads.
  template <std::ranges::random_access_range Windows>
  [[nodiscard]] std::vector<std::vector<id_pair>> pairs_per_window(const Windows& windows,
                                                                   unsigned threads = 0) const {
    return per_window<std::vector<id_pair>>(windows, threads,
                                            [&](const auto& window) { return pairs(window); });
  }

  /// `count` for each of many windows, on `threads` threads; 0 is all hardware threads.
  template <std::ranges::random_access_range Windows>
  [[nodiscard]] std::vector<std::uint64_t> count_per_window(const Windows& windows,
                                                            unsigned threads = 0) const {
    return per_window<std::uint64_t>(windows, threads,
                                     [&](const auto& window) { return count(window); });
  }

  /// The number of objects, over both sets.
  [[nodiscard]] std::size_t size() const noexcept { return backend_ ? backend_->size() : 0; }
  [[nodiscard]] bool empty() const noexcept { return size() == 0; }

  /// The bytes that the index holds.
  [[nodiscard]] std::size_t memory_usage() const {
    return sizeof(*this) + (backend_ ? backend_->memory_usage() : 0);
  }

 protected:
  void adopt(std::shared_ptr<const Backend> backend) { backend_ = std::move(backend); }
  [[nodiscard]] const Backend* backend() const noexcept { return backend_.get(); }

 private:
  friend struct index_access;

  static constexpr std::size_t dimension = Backend::dimension;

  struct everything {};

  static real_bounds<dimension> checked(everything /*window*/ = {}) {
    return real_bounds<dimension>(whole_space<dimension>);
  }

  template <window_candidate Window>
  static real_bounds<dimension> checked(const Window& window) {
    if constexpr (require_readable<Window, boost::geometry::box_tag, dimension>()) {
      const auto box = corners_of<dimension>(window);
      require_window(box);
      return real_bounds<dimension>(box);
    } else {
      return checked(everything{});
    }
  }

  void stream(const real_bounds<dimension>& window, const pair_sink::consumer& consume) const {
    pair_sink sink(consume);
    if (backend_) backend_->search(window, sink);
  }

  template <window_candidate Window>
  query_work measure(const Window& window, pair_sink::goal wanted) const {
    const auto box = checked(window);
    pair_sink sink(wanted);
    if (backend_) backend_->search(box, sink);
    return sink.work;
  }

  template <std::movable Answer, std::ranges::random_access_range Windows,
            std::invocable<std::ranges::range_reference_t<const Windows>> Query>
  static std::vector<Answer> per_window(const Windows& windows, unsigned threads,
                                        const Query& query) {
    std::vector<Answer> answers(static_cast<std::size_t>(std::ranges::distance(windows)));
    const auto answer = [&](std::size_t index) {
      const auto offset = static_cast<std::ranges::range_difference_t<const Windows>>(index);
      answers[index] = query(std::ranges::begin(windows)[offset]);
    };
    thread_team(threads).run(answers.size(), answer, [](std::size_t /*begun*/) {});
    return answers;
  }

  std::shared_ptr<const Backend> backend_;
};

/// Gives the functions that take an index access to an index's backend.
struct index_access {
  template <pair_search Backend>
  static std::shared_ptr<const Backend>& backend(members<Backend>& index) {
    return index.backend_;
  }
  template <pair_search Backend>
  static const Backend* backend(const members<Backend>& index) {
    return index.backend();
  }

  /// A user's window, once it is checked. With none, it is all of space.
  template <pair_search Backend, window_candidate... Window>
  static real_bounds<Backend::dimension> checked(const members<Backend>& index,
                                                 const Window&... window) {
    return index.checked(window...);
  }

  /// The slot of an object that the user names. If it returns, the index has a backend.
  template <pair_search Backend>
  static std::uint32_t checked_slot(const members<Backend>& index, input_set set,
                                    std::uint32_t id) {
    return index.backend() != nullptr ? index.backend()->checked_slot(set, id)
                                      : input_sets().checked_slot(set, id);
  }
};

template <pair_search Backend>
Backend backend_behind(const members<Backend>* index);

template <std::movable Index>
using backend_of = decltype(backend_behind(static_cast<const Index*>(nullptr)));

}  // namespace pairscope::detail
