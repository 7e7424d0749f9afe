#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <ranges>
#include <span>
#include <utility>
#include <variant>

#include <pairscope/components.hpp>
#include <pairscope/files.hpp>
#include <pairscope/group_pairs.hpp>
#include <pairscope/one_pass.hpp>

#include "find_pairs/groups/geometries.hpp"
#include "find_pairs/search/engine_group.hpp"

// Puts any engine, or `one_pass`, behind `pair_search`.

namespace find_pairs {

/// An index or a `one_pass` on the pieces of a question.
template <std::movable Search, shape_maker Maker, number_type T>
Search search_of(const question& asked, const piece_list& pieces, pairscope::options settings) {
  const std::vector<pairscope::object_tag> tags = pieces.tags(asked);
  const std::vector<double> clearances = pieces.clearances(asked);
  settings.tags = tags;
  settings.clearances = clearances;
  const auto shapes_of = [](const scene& objects, const std::vector<piece>& parts) {
    return parts | std::views::transform(
                       [&objects](piece part) { return Maker::template make<T>(objects, part); });
  };
  const auto own = shapes_of(asked.first, pieces.first());
  return asked.against ? Search(own, shapes_of(*asked.against, pieces.second()), settings)
                       : Search(own, settings);
}

/// Links each piece to the least of its component.
inline void visit_links(const std::vector<std::uint32_t>& roots,
                        const piece_list::pair_visitor& visit) {
  for (std::uint32_t id = 0; id < roots.size(); ++id) {
    if (roots[id] != id && !visit({roots[id], id})) return;
  }
}

template <shape_maker Maker, number_type T>
class unindexed final : public pair_search {
 public:
  using pass = pairscope::one_pass<decltype(Maker::template make<T>(scene(), piece()))>;

  unindexed(const question& asked, const index_plan& plan, const pairscope::options& settings)
      : pair_search(asked, plan), pass_(search_of<pass, Maker, T>(asked, pieces(), settings)) {}

  [[nodiscard]] pass& held() { return pass_; }

 private:
  [[nodiscard]] std::uint64_t count_of_pieces() const override { return pass_.count(); }

  void for_each_pair_of_pieces(const piece_list::pair_visitor& visit,
                               pair_need need) const override {
    if (need == pair_need::links && !pieces().has_two_files())
      return visit_links(pairscope::components(pass_), visit);
    if (need == pair_need::groups) {
      for (const pairscope::group_pair& clash : pairscope::group_pairs(pass_)) {
        if (!visit(clash.example)) return;
      }
      return;
    }
    pass_.for_each_pair(
        [&](std::uint32_t first, std::uint32_t second) { return visit({first, second}); });
  }

  pass pass_;
};

template <template <class...> class Engine, shape_maker Maker, number_type T>
class indexed : public pair_search {
 public:
  indexed(std::string_view name, const question& asked, const index_plan& plan,
          pairscope::options settings)
      : pair_search(asked, plan),
        name_(name),
        keep_(std::exchange(settings.keep, nullptr)),
        index_(plan.file != nullptr ? pairscope::load<index>(*plan.file, settings)
                                    : search_of<index, Maker, T>(asked, pieces(), settings)),
        window_(window_of(asked)) {}

  [[nodiscard]] std::string_view engine() const override { return name_; }
  [[nodiscard]] std::size_t memory_usage() const override { return index_.memory_usage(); }

  [[nodiscard]] pairscope::query_work explain() const override {
    return std::visit([&](const auto& window) { return index_.explain(window); }, window_);
  }

  void save(const std::string& path, std::span<const pairscope::attachment> more) const override {
    pairscope::save(index_, path, more);
  }

 protected:
  using index = Engine<decltype(Maker::template make<T>(scene(), piece()))>;

  [[nodiscard]] const index& held() const { return index_; }

 private:
  static constexpr std::size_t dimension = Maker::dimension;
  using any_window = std::variant<box<double, dimension>, box<T, dimension>>;

  [[nodiscard]] std::uint64_t count_of_pieces() const override {
    if (keep_) return count_by_listing();
    return std::visit([&](const auto& window) { return index_.count(window); }, window_);
  }

  void for_each_pair_of_pieces(const piece_list::pair_visitor& visit,
                               pair_need /*need*/) const override {
    const auto visit_ids = [&](std::uint32_t first, std::uint32_t second) {
      pieces().require_known({first, second});
      return (keep_ && !keep_(first, second)) || visit({first, second});
    };
    std::visit([&](const auto& window) { index_.for_each_pair(window, visit_ids); }, window_);
  }

  static any_window window_of(const question& asked) {
    std::vector<number> corners = asked.window;
    if constexpr (std::integral<T>) {
      if (!window_fits_double(asked)) {
        for (number& bound : corners) bound = clamped<T>(bound);
        return any_window(std::in_place_index<1>, make_box<T, dimension>(corners));
      }
    }
    if (corners.empty()) {
      corners.resize(dimension, {-std::numeric_limits<double>::infinity()});
      corners.resize(2 * dimension, {std::numeric_limits<double>::infinity()});
    }
    return any_window(std::in_place_index<0>, make_box<double, dimension>(corners));
  }

  std::string_view name_;
  // The index is not told of it, so that one which is saved serves any --min-depth.
  std::function<bool(std::uint32_t, std::uint32_t)> keep_;
  index index_;
  any_window window_;
};

/// `PassMaker` makes the shapes if no index is needed.
template <template <class...> class Engine, shape_maker Maker, shape_maker PassMaker = Maker>
std::unique_ptr<pair_search> index_with(std::string_view name, const question& asked,
                                        const index_plan& plan,
                                        const pairscope::options& settings) {
  return with_type(plan.type, [&]<number_type T>(T /*zero*/) -> std::unique_ptr<pair_search> {
    if (!plan.needs_index) return std::make_unique<unindexed<PassMaker, T>>(asked, plan, settings);
    return std::make_unique<indexed<Engine, Maker, T>>(name, asked, plan, settings);
  });
}

}  // namespace find_pairs
