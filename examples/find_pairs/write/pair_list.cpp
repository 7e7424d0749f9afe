#include "find_pairs/write/pair_list.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "find_pairs/read/large_array.hpp"
#include "find_pairs/read/tasks.hpp"
#include "find_pairs/search/gaps.hpp"
#include "find_pairs/write/pair_lines.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t block_size = 1 << 17;

/// The pairs that one task turns into about `block_size` bytes of text.
struct alignas(64) pair_block {
  large_array<pairscope::id_pair> room =
      large_array<pairscope::id_pair>(block_size / pair_lines::least_size);
  std::span<const pairscope::id_pair> pairs;
  std::string text;
};

/// Gathers pairs in batches of blocks. While other threads format one batch, the calling thread
/// writes the one before and gathers the one after. So it holds some megabytes, whatever it lists.
class pair_stream {
 public:
  pair_stream(const pair_lines& lines, const block_writer& write) : lines_(lines), write_(write) {}

  /// `size` is about that of the pair's line, and no less than `pair_lines::least_size`.
  void add(pairscope::id_pair pair, std::size_t size) {
    // The fence keeps these two copies apart. One copy would stall, since the search has only just
    // stored the halves.
    pairscope::id_pair& own = *next_++;
    own.first = pair.first;
    std::atomic_signal_fence(std::memory_order_seq_cst);
    own.second = pair.second;
    size_ += size;
    if (size_ >= block_size) end_block();
  }

  void finish() {
    if (size_ != 0) end_block();
    pass_on();
    pass_on();
  }

 private:
  static constexpr std::size_t most_blocks = 16;
  using batch = std::array<pair_block, most_blocks>;

  void end_block() {
    pair_block& full = gathered_[full_blocks_];
    full.pairs = {full.room.data(), next_};
    if (++full_blocks_ == batch_size_) {
      pass_on();
      batch_size_ = std::min(2 * batch_size_, most_blocks);
    }
    next_ = gathered_[full_blocks_].room.data();
    size_ = 0;
  }

  void pass_on() {
    if (formatting_) formatting_->finish();
    std::swap(gathered_, passed_on_);
    formatting_.emplace(std::exchange(full_blocks_, 0), [this](std::size_t at) {
      lines_.write(passed_on_[at].pairs, passed_on_[at].text);
    });
    for (pair_block& block : gathered_) {
      if (block.pairs.empty()) continue;
      listed_ += block.pairs.size();
      write_(block.text, listed_);
      block.pairs = {};
    }
  }

  const pair_lines& lines_;
  const block_writer& write_;
  batch gathered_;
  std::size_t batch_size_ = 1;  // small at first, so that a slow search shows pairs soon
  std::size_t full_blocks_ = 0;
  pairscope::id_pair* next_ = gathered_.front().room.data();  // in the block after those
  std::size_t size_ = 0;                                      // of that block
  std::uint64_t listed_ = 0;
  batch passed_on_;
  std::optional<task_group> formatting_;  // last, so that its threads end before the blocks do
};

}  // namespace

void list_pairs(const question& asked, const pair_search& search, const list_format& format,
                const block_writer& write) {
  bool awaits_formula = format.on_first_formula != nullptr;
  const pair_lines lines(asked, format.with_gaps ? gap_finder(asked, search) : nullptr,
                         awaits_formula);
  // Nothing is written if the search fails at once.
  std::string header = lines.header();
  const block_writer write_with_header = [&](std::string_view block, std::uint64_t listed) {
    if (header.empty()) return write(block, listed);
    write(std::exchange(header, {}).append(block), listed);
  };
  const auto see_label = [&](const scene& objects, std::uint32_t id) -> std::size_t {
    if (objects.label_column.empty()) return 0;
    const std::string_view label = objects.label_of(id);
    if (awaits_formula && is_formula(label)) {
      awaits_formula = false;
      format.on_first_formula(label);
    }
    return label.size();
  };
  pair_stream stream(lines, write_with_header);
  const std::size_t size = lines.usual_size();
  if (lines.has_labels()) {
    search.for_each_pair([&](pairscope::id_pair pair) {
      const std::size_t first_size = see_label(asked.first, pair.first);
      stream.add(pair, size + first_size + see_label(asked.second(), pair.second));
      return true;
    });
  } else {
    search.for_each_pair([&stream, size](pairscope::id_pair pair) {
      stream.add(pair, size);
      return true;
    });
  }
  stream.finish();
  if (!header.empty()) write(header, 0);
}

}  // namespace find_pairs
