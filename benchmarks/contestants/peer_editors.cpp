#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <box2d/b2_dynamic_tree.h>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "editors.hpp"
#include "sweep.hpp"

namespace bench {
namespace {

/// A tree of the objects, and a sweep on what it finds in a window.
class sweeping_editor : public editor {
 public:
  explicit sweeping_editor(const scene& given)
      : objects(given), shapes_(given.numbers.empty() ? nullptr : capsule_peers(given).test) {}

  void pairs(const extent& window, pair_list& out) final {
    out.clear();
    hits_[0].clear();
    find(window, hits_[0]);
    sweep_join<2>(hits_, {&objects, shapes_.get(), &window, &out});
  }

  void moved(std::uint32_t number, const extent& before) final {
    if (shapes_) shapes_->reread(objects, number);
    move(number, before);
  }

 protected:
  virtual void find(const extent& window, std::vector<hit<2>>& hits) = 0;
  virtual void move(std::uint32_t number, const extent& before) = 0;

  const scene& objects;

 private:
  std::shared_ptr<shape_test> shapes_;
  hit_sets<2> hits_;
};

/// It starts bulk-loaded.
template <std::default_initializable Split>
class boost_editor final : public sweeping_editor {
 public:
  explicit boost_editor(const scene& given) : sweeping_editor(given) {
    std::vector<entry> all;
    all.reserve(objects.boxes.size());
    for (std::uint32_t number = 0; number < objects.boxes.size(); ++number)
      all.emplace_back(to_box<2>(objects.boxes[number]), number);
    tree_ = {all.begin(), all.end()};
  }

 private:
  using entry = std::pair<box<2>, std::uint32_t>;

  void find(const extent& window, std::vector<hit<2>>& hits) override {
    const auto keep = [&](const entry& found) { hits.push_back(hit<2>::from(found)); };
    tree_.query(bg::index::intersects(to_box<2>(window)),
                boost::make_function_output_iterator(keep));
  }

  void move(std::uint32_t number, const extent& before) override {
    tree_.remove({to_box<2>(before), number});
    tree_.insert({to_box<2>(objects.boxes[number]), number});
  }

  bg::index::rtree<entry, Split> tree_;
};

/// Box2D pads boxes by 0.1, so the median object is scaled to a size of 1, as its manual asks.
class box2d_editor final : public sweeping_editor {
 public:
  explicit box2d_editor(const scene& given) : sweeping_editor(given) {
    std::vector<double> sizes;
    sizes.reserve(objects.boxes.size());
    for (const auto& [lo, hi] : objects.boxes) sizes.push_back((hi[0] - lo[0] + hi[1] - lo[1]) / 2);
    const auto middle = sizes.begin() + std::ssize(sizes) / 2;
    std::nth_element(sizes.begin(), middle, sizes.end());
    scale_ = 1 / *middle;
    exact_.reserve(objects.boxes.size());
    for (std::uint32_t number = 0; number < objects.boxes.size(); ++number) {
      exact_.push_back(hit<2>::from({to_box<2>(objects.boxes[number]), number}));
      proxies_.push_back(tree_.CreateProxy(scaled(objects.boxes[number]), &exact_.back()));
    }
  }

  // NOLINTNEXTLINE(readability-identifier-naming): Box2D's name
  bool QueryCallback(std::int32_t proxy) {
    const auto& own = *static_cast<const hit<2>*>(tree_.GetUserData(proxy));
    if (own.lo[0] <= window_.hi[0] && own.lo[1] <= window_.hi[1] && window_.lo[0] <= own.hi[0] &&
        window_.lo[1] <= own.hi[1])
      found_->push_back(own);
    return true;
  }

 private:
  [[nodiscard]] b2AABB scaled(const extent& bounds) const {
    const auto corner = [&](const std::array<double, 3>& at) {
      return b2Vec2(static_cast<float>(at[0] * scale_), static_cast<float>(at[1] * scale_));
    };
    return {corner(bounds.lo), corner(bounds.hi)};
  }

  void find(const extent& window, std::vector<hit<2>>& hits) override {
    window_ = window;
    found_ = &hits;
    tree_.Query(this, scaled(window));
  }

  void move(std::uint32_t number, const extent& /*before*/) override {
    exact_[number] = hit<2>::from({to_box<2>(objects.boxes[number]), number});
    tree_.MoveProxy(proxies_[number], scaled(objects.boxes[number]), b2Vec2(0, 0));
  }

  b2DynamicTree tree_;
  std::vector<std::int32_t> proxies_;
  std::vector<hit<2>> exact_;
  double scale_ = 1;
  extent window_{};
  std::vector<hit<2>>* found_ = nullptr;
};

}  // namespace

std::vector<std::unique_ptr<editor>> peer_editors(const scene& objects) {
  std::vector<std::unique_ptr<editor>> all;
  all.push_back(std::make_unique<boost_editor<bg::index::linear<16>>>(objects));
  all.push_back(std::make_unique<boost_editor<bg::index::quadratic<16>>>(objects));
  all.push_back(std::make_unique<box2d_editor>(objects));
  return all;
}

}  // namespace bench
