#pragma once

#include <concepts>
#include <cstddef>
#include <limits>
#include <memory>
#include <ranges>
#include <span>
#include <variant>

#include "engines/aligned.hpp"
#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/geometries.hpp"
#include "find_pairs/search/pair_search.hpp"

// Puts any engine behind `pair_search`.

namespace find_pairs {

template <template <class...> class Engine, object_kind Kind, number_type T>
class indexed final : public pair_search {
 public:
  indexed(std::string_view name, const question& asked, const pairscope::options& settings)
      : name_(name),
        index_(asked.against ? index(objects_of(asked.first), objects_of(*asked.against), settings)
                             : index(objects_of(asked.first), settings)),
        window_(window_of(asked)) {}

  [[nodiscard]] std::string_view engine() const override { return name_; }
  [[nodiscard]] std::size_t memory_usage() const override { return index_.memory_usage(); }

  [[nodiscard]] std::uint64_t count() const override {
    return std::visit([&](const auto& window) { return index_.count(window); }, window_);
  }

  [[nodiscard]] pairscope::query_work explain() const override {
    return std::visit([&](const auto& window) { return index_.explain(window); }, window_);
  }

  void for_each_pair(const std::function<bool(pairscope::id_pair)>& visit) const override {
    const auto visit_ids = [&](std::uint32_t first, std::uint32_t second) {
      return visit({first, second});
    };
    std::visit([&](const auto& window) { index_.for_each_pair(window, visit_ids); }, window_);
  }

 private:
  static constexpr std::size_t dimension = dimension_of(Kind);
  using index = Engine<object_of<Kind, T>>;
  using any_window = std::variant<box<double, dimension>, box<T, dimension>>;

  static auto objects_of(const scene& objects) {
    return std::views::iota(std::size_t{0}, objects.size()) |
           std::views::transform(
               [&objects](std::size_t id) { return make_object<Kind, T>(objects, id); });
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
  index index_;
  any_window window_;
};

template <template <class...> class Engine, object_kind Kind>
std::unique_ptr<pair_search> index_with(std::string_view name, const question& asked,
                                        const pairscope::options& settings) {
  return with_exact_type(asked, [&]<number_type T>(T /*zero*/) -> std::unique_ptr<pair_search> {
    return std::make_unique<indexed<Engine, Kind, T>>(name, asked, settings);
  });
}

}  // namespace find_pairs
