#include "find_pairs/search/batched_search.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace find_pairs {
namespace {

using id_list = std::vector<std::uint32_t>;

/// Some of the first file's objects, and those that they are set against, if not themselves.
struct selection {
  id_list first;
  std::optional<id_list> second;

  [[nodiscard]] std::size_t size() const { return first.size() + (second ? second->size() : 0); }
};

/// A file's objects, sorted by where their layers are.
struct dealt_objects {
  explicit dealt_objects(const scene& objects) {
    for (std::uint32_t id = 0; id < objects.size(); ++id) {
      if (objects.numbers_of(id).empty()) continue;
      const bool is_everywhere = objects.batches[id] == scene::every_batch;
      all.push_back(id);
      (is_everywhere ? everywhere : somewhere).push_back(id);
      if (!is_everywhere) by_batch[objects.batches[id]].push_back(id);
    }
  }

  id_list all, everywhere, somewhere;
  std::map<std::uint32_t, id_list> by_batch;
};

/// Each pair that may share a layer is in exactly one of these.
std::vector<selection> selections_of(const question& asked) {
  dealt_objects first(asked.first);
  std::vector<selection> all;
  if (asked.against) {
    dealt_objects second(*asked.against);
    for (auto& [batch, ids] : first.by_batch)
      all.push_back({std::move(ids), std::move(second.by_batch[batch])});
    all.push_back({first.everywhere, second.all});
    all.push_back({first.somewhere, second.everywhere});
  } else {
    for (auto& [batch, ids] : first.by_batch) all.push_back({std::move(ids), std::nullopt});
    all.push_back({first.everywhere, std::nullopt});
    all.push_back({first.everywhere, first.somewhere});
  }
  std::erase_if(all, [](const selection& each) {
    return each.first.empty() || (each.second && each.second->empty());
  });
  return all;
}

question about(const question& asked, const selection& chosen) {
  question part{asked.first.only(chosen.first),
                std::nullopt,
                asked.window,
                asked.touching,
                asked.clearance,
                asked.unit,
                asked.is_rounded,
                asked.has_only_valid_polygons};
  part.min_depth = asked.min_depth;
  part.cell = asked.cell;
  if (chosen.second) part.against = asked.second().only(*chosen.second);
  return part;
}

class batched_search final : public pair_search {
 public:
  /// `empty` is an index with no objects. It names the engine, and is what a file holds.
  batched_search(const question& asked, const pairscope::options& settings,
                 std::unique_ptr<pair_search> empty)
      : pair_search(question(), empty->plan()),
        empty_(std::move(empty)),
        has_two_files_(asked.against.has_value()) {
    std::vector<selection> selections = selections_of(asked);
    double objects = 0;
    for (const selection& chosen : selections) objects += static_cast<double>(chosen.size());
    double done = 0;
    for (selection& chosen : selections) {
      const double share = static_cast<double>(chosen.size()) / objects;
      pairscope::options own = settings;
      own.memory_limit -= std::min(bytes_, own.memory_limit);
      // Each index may cache its share of what is left, or the first would leave the rest nothing.
      const double bytes_each =
          static_cast<double>(own.memory_limit) / std::max((1 - done) * objects, 1.0);
      own.cache_bytes_per_object = static_cast<std::size_t>(
          std::min(bytes_each / 4, static_cast<double>(own.cache_bytes_per_object)));
      // `one_pass` would report only once this constructor has ended.
      own.progress = nullptr;
      if (settings.progress && plan().needs_index)
        own.progress = [&](double fraction) { return settings.progress(done + share * fraction); };
      try {
        std::unique_ptr<pair_search> search = prepare_search(about(asked, chosen), own, plan());
        bytes_ += search->memory_usage();
        parts_.push_back({std::move(chosen), std::move(search)});
      } catch (const std::length_error&) {
        throw std::length_error("the indexes of the layers need more than the memory_limit of " +
                                std::to_string(settings.memory_limit) + " bytes");
      }
      done += share;
    }
  }

  [[nodiscard]] std::string_view engine() const override {
    return (parts_.empty() ? empty_ : parts_.front().search)->engine();
  }

  [[nodiscard]] std::size_t memory_usage() const override { return bytes_; }

  [[nodiscard]] pairscope::query_work explain() const override {
    pairscope::query_work sum;
    for (const part& each : parts_) {
      const pairscope::query_work work = each.search->explain();
      sum.seeds += work.seeds;
      sum.nodes_visited += work.nodes_visited;
      sum.cached_pairs += work.cached_pairs;
      sum.pairs += work.pairs;
    }
    return sum;
  }

  void save(const std::string& path, std::span<const pairscope::attachment> more) const override {
    empty_->save(path, more);
  }

 private:
  struct part {
    selection chosen;
    std::unique_ptr<pair_search> search;
  };

  [[nodiscard]] std::uint64_t count_of_pieces() const override {
    std::uint64_t pairs = 0;
    for (const part& each : parts_) pairs += each.search->count();
    return pairs;
  }

  void for_each_pair_of_pieces(const piece_list::pair_visitor& visit,
                               pair_need need) const override {
    bool goes_on = true;
    for (const part& each : parts_) {
      const id_list& seconds = each.chosen.second ? *each.chosen.second : each.chosen.first;
      each.search->for_each_pair(
          [&](pairscope::id_pair pair) {
            pair = {each.chosen.first[pair.first], seconds[pair.second]};
            if (!has_two_files_ && pair.first > pair.second) std::swap(pair.first, pair.second);
            return goes_on = visit(pair);
          },
          need);
      if (!goes_on) return;
    }
  }

  std::unique_ptr<pair_search> empty_;
  std::vector<part> parts_;
  bool has_two_files_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::unique_ptr<pair_search> search_in_batches(const question& asked,
                                               const pairscope::options& settings,
                                               bool needs_index) {
  const selection nothing{{}, asked.against ? std::optional(id_list()) : std::nullopt};
  pairscope::options silent = settings;
  silent.progress = nullptr;
  return std::make_unique<batched_search>(
      asked, settings, prepare_search(about(asked, nothing), silent, {.needs_index = needs_index}));
}

}  // namespace find_pairs
