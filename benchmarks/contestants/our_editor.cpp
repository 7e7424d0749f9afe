#include <concepts>
#include <cstdint>
#include <memory>
#include <ranges>

#include <pairscope/editable.hpp>
#include <pairscope/rectangle_index.hpp>
#include <pairscope/shape_index.hpp>

#include "editors.hpp"
#include "user_objects.hpp"

namespace bench {
namespace {

using rectangles = pairscope::rectangle_index<box<2>>;
using capsules = pairscope::shape_index<pairscope::capsule<point<2>>>;

template <std::movable Index>
class ours final : public editor {
 public:
  explicit ours(const scene& objects)
      : objects_(objects),
        index_(std::views::iota(0U, static_cast<std::uint32_t>(objects.boxes.size())),
               [&](std::uint32_t number) { return object(number); }) {}

  void pairs(const extent& window, pair_list& out) override {
    index_.pairs(to_box<2>(window), out);
  }

  void moved([[maybe_unused]] std::uint32_t number, const extent& /*before*/) override {
    if constexpr (requires { index_.erase(number); }) index_.replace(number, object(number));
  }

 private:
  [[nodiscard]] typename Index::geometry_type object(std::uint32_t number) const {
    if constexpr (std::same_as<typename Index::geometry_type, box<2>>) {
      return to_box<2>(objects_.boxes[number]);
    } else {
      return to_capsule(objects_.numbers[number]);
    }
  }

  const scene& objects_;
  Index index_;
};

}  // namespace

std::unique_ptr<editor> our_editor(const scene& objects) {
  using pairscope::editable;
  if (objects.numbers.empty()) return std::make_unique<ours<editable<rectangles>>>(objects);
  return std::make_unique<ours<editable<capsules>>>(objects);
}

std::unique_ptr<contestant> our_static_index(const scene& objects) {
  if (objects.numbers.empty()) return std::make_unique<ours<rectangles>>(objects);
  return std::make_unique<ours<capsules>>(objects);
}

}  // namespace bench
