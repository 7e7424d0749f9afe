#include "find_pairs/saved/saved_scene.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "find_pairs/read/large_array.hpp"

namespace find_pairs {
namespace {

void put_literal(varint_writer& out, const literal& own) {
  out.put(std::bit_cast<std::uint64_t>(own.value.nearest));
  out.put_signed(own.value.excess);
  out.put(own.written.digits);
  out.put_signed(own.written.exponent);
  out.put((own.written.negative ? 1U : 0U) | (own.written.exact ? 2U : 0U));
}

literal next_literal(varint_reader& in) {
  literal own;
  own.value.nearest = std::bit_cast<double>(in.next());
  const std::int64_t excess = in.next_signed();
  own.value.excess = static_cast<int>(excess);
  own.written.digits = in.next();
  own.written.exponent = static_cast<std::int32_t>(in.next_signed());
  const std::size_t flags = in.next_up_to(3);
  own.written.negative = (flags & 1) != 0;
  own.written.exact = (flags & 2) != 0;
  in.require(std::isfinite(own.value.nearest) && excess >= -1024 && excess <= 1024);
  return own;
}

void read_numbers(varint_reader& in, scene& objects) {
  const bool are_small_integers = in.next_flag();
  const std::size_t count = in.next_count();
  reserve_large(objects.numbers, count);
  for (std::size_t at = 0; at < count; ++at) {
    if (are_small_integers) {
      objects.numbers.push_back({static_cast<double>(in.next_signed())});
      in.require(std::abs(objects.numbers.back().nearest) < 0x1p53);
    } else {
      objects.append(next_literal(in));
    }
  }
}

/// Reads the chains of a geometry whose numbers run from `first` to `end`.
void read_chains(varint_reader& in, std::size_t first, std::size_t end, scene& objects) {
  bool has_shell = false;
  for (std::size_t chains = in.next_count(); chains > 0; --chains) {
    const std::size_t count = in.next_up_to(end - first);
    const auto role =
        static_cast<chain_role>(in.next_up_to(static_cast<std::size_t>(chain_role::hole)));
    has_shell |= role == chain_role::shell;
    in.require(count > 0 && count % 2 == 0 && (has_shell || role == chain_role::line));
    objects.chains.push_back({std::exchange(first, first + count), count, role});
  }
  in.require(first == end);
}

}  // namespace

void put_outline(varint_writer& out, const scene& objects) {
  out.put_text(objects.source.name);
  out.put_text(objects.source.unit);
  out.put_text(objects.label_column);
  out.put(static_cast<std::uint64_t>(objects.kind));
  out.put(objects.is_binary ? 1 : 0);
  out.put(objects.size());
}

scene next_outline(varint_reader& in) {
  scene objects;
  objects.source.name = in.next_text();
  objects.source.unit = in.next_text();
  objects.label_column = in.next_text();
  objects.kind = static_cast<object_kind>(in.next_up_to(named_kinds.size()));
  objects.is_binary = in.next_flag();
  objects.unread = in.next_up_to(pairscope::max_objects);
  return objects;
}

std::string saved_numbers(const scene& objects) {
  varint_writer out;
  out.put(objects.decimals.empty() ? 1 : 0);
  out.put(objects.numbers.size());
  for (std::size_t at = 0; at < objects.numbers.size(); ++at) {
    if (objects.decimals.empty()) {
      out.put_signed(static_cast<std::int64_t>(objects.numbers[at].nearest));
    } else {
      put_literal(out, objects.literal_at(at));
    }
  }
  return std::move(out.bytes);
}

std::string saved_objects(const scene& objects) {
  varint_writer out;
  out.put(objects.tags.empty() ? 0 : 1);
  out.put(objects.size());
  scene::entry before{0, 0, 0};
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const scene::entry& own = objects.objects[id];
    out.put(own.line - before.line);
    out.put(2 * (own.numbers_end - before.numbers_end) + (own.is_skipped ? 1 : 0));
    if (objects.kind == object_kind::geometries) out.put(own.chains_end - before.chains_end);
    for (std::size_t at = before.chains_end; at < own.chains_end; ++at) {
      out.put(objects.chains[at].number_count);
      out.put(static_cast<std::uint64_t>(objects.chains[at].role));
    }
    before = own;
    if (objects.tags.empty()) continue;
    const auto& [group, layers] = objects.tags[id];
    out.put(group ? 1 : 0);
    out.put(group.value_or(0));
    out.put(layers);
  }
  return std::move(out.bytes);
}

void read_objects(varint_reader numbers, varint_reader entries, scene& objects) {
  read_numbers(numbers, objects);
  const bool has_tags = entries.next_flag();
  const std::size_t count = entries.next_count();
  entries.require(count == std::exchange(objects.unread, 0));
  reserve_large(objects.objects, count);
  std::size_t line = 0;
  std::size_t end = 0;
  while (objects.size() < count) {
    line += static_cast<std::size_t>(entries.next());
    const std::size_t size = entries.next_up_to(2 * (objects.numbers.size() - end) + 1);
    const std::size_t first = std::exchange(end, end + size / 2);
    if (objects.kind == object_kind::geometries) {
      read_chains(entries, first, end, objects);
    } else {
      const std::size_t each = facts_of(objects.kind).numbers;
      entries.require((end - first) % each == 0 &&
                      (end - first <= each || objects.kind == object_kind::triangles));
    }
    objects.objects.push_back({line, end, objects.chains.size(), size % 2 == 1});
    if (!has_tags) continue;
    const bool has_group = entries.next_flag();
    const std::uint64_t group = entries.next();
    objects.tags.push_back({has_group ? std::optional(group) : std::nullopt, entries.next()});
  }
  entries.require(end == objects.numbers.size());
}

std::string saved_clearances(const scene& objects) {
  varint_writer out;
  for (const literal& own : objects.clearances) put_literal(out, own);
  return std::move(out.bytes);
}

void read_clearances(varint_reader in, scene& objects) {
  objects.clearances.resize(objects.size());
  for (literal& own : objects.clearances) {
    own = next_literal(in);
    in.require(!own.written.negative && own.value.nearest >= 0);
  }
}

std::string saved_batches(const scene& objects) {
  varint_writer out;
  for (const std::uint32_t batch : objects.batches) out.put(batch);
  return std::move(out.bytes);
}

void read_batches(varint_reader in, scene& objects) {
  objects.batches.resize(objects.size());
  for (std::uint32_t& batch : objects.batches)
    batch = static_cast<std::uint32_t>(in.next_up_to(scene::every_batch));
}

std::string saved_labels(const scene& objects) {
  if (objects.label_column.empty()) return {};
  std::string bytes((objects.size() + 1) * sizeof(std::uint64_t), '\0');
  for (std::size_t id = 0; id <= objects.size(); ++id) {
    const std::uint64_t start = bytes.size();
    std::memcpy(&bytes[id * sizeof start], &start, sizeof start);
    if (id < objects.size()) bytes += objects.label_of(id);
  }
  return bytes;
}

}  // namespace find_pairs
