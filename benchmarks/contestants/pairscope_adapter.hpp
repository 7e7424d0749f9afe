#pragma once

#include <concepts>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "contestant.hpp"
#include "pairscope/one_pass.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/storage.hpp"
#include "user_objects.hpp"

namespace bench {

template <std::movable Index, std::size_t D>
class adapter final : public pairscope_index {
 public:
  explicit adapter(Index index) : index_(std::move(index)) {}

  void pairs(const extent& window, pair_list& out) override {
    index_.pairs(to_box<D>(window), out);
  }
  [[nodiscard]] std::uint64_t count(const extent& window) const override {
    return index_.count(to_box<D>(window));
  }
  [[nodiscard]] std::size_t memory_usage() const override { return index_.memory_usage(); }

  void save(const std::filesystem::path& file) const override { pairscope::save(index_, file); }
  [[nodiscard]] std::unique_ptr<pairscope_index> load(
      const std::filesystem::path& file) const override {
    return std::make_unique<adapter>(pairscope::load<Index>(file));
  }

 private:
  Index index_;
};

/// A builder of `Engine` over `convert(source)` for each of the sources.
template <template <class, class> class Engine, std::size_t D, std::copyable Source,
          std::invocable<const Source&> Convert>
pairscope_builder builder_of(const std::vector<Source>& sources, std::size_t second_start,
                             const Convert& convert) {
  using geometry = std::invoke_result_t<Convert, const Source&>;
  const auto objects = std::make_shared<std::vector<geometry>>(converted(sources, convert));

  const auto once = [=](const pairscope::options& settings, pair_list& out) {
    const std::span<const geometry> all(*objects);
    if (second_start == 0) return pairscope::one_pass(all, settings).pairs(out);
    pairscope::one_pass(all.first(second_start), all.subspan(second_start), settings).pairs(out);
  };
  const auto indexed = [=](bool worst_case, const pairscope::options& settings) {
    const auto build = [&]<pairscope::search_policy Policy>(
                           Policy /*policy*/) -> std::unique_ptr<pairscope_index> {
      using index = Engine<geometry, Policy>;
      const std::span<const geometry> all(*objects);
      return std::make_unique<adapter<index, D>>(
          second_start == 0 ? index(all, settings)
                            : index(all.first(second_start), all.subspan(second_start), settings));
    };
    return worst_case ? build(pairscope::policy::worst_case{}) : build(pairscope::policy::packed{});
  };
  return {indexed, once};
}

}  // namespace bench
