#include "find_pairs/search/pieces.hpp"

#include <unordered_set>

#include "find_pairs/read/large_array.hpp"
#include "find_pairs/read/tasks.hpp"

namespace find_pairs {
namespace {

bool is_mixed(std::span<const chain> chains) {
  return has_areas(chains) && std::ranges::count(chains, chain_role::line, &chain::role) != 0;
}

void append_split(const scene& objects, std::uint32_t id, std::vector<piece>& pieces) {
  if (objects.kind != object_kind::triangles) {
    pieces.insert(pieces.end(), {{id, piece_role::areas}, {id, piece_role::lines}});
    return;
  }
  constexpr auto first = static_cast<std::size_t>(piece_role::first_triangle);
  for (std::size_t at = 0; at < objects.numbers_of(id).size() / 9; ++at)
    pieces.push_back({id, static_cast<piece_role>(first + at)});
}

}  // namespace

piece_list::piece_list(const question& asked) : has_two_(asked.against.has_value()) {
  // A shape that has grown has one kind of interior.
  const bool interiors_differ = !asked.touching && asked.clearance.nearest == 0;
  for (const scene* objects : asked.scenes()) {
    if (objects->size() > pairscope::max_objects) {
      throw failure(exit_code::too_large,
                    objects->source.name + " has more objects than an index can hold");
    }
    std::vector<piece>& pieces = objects == &asked.first ? first_ : second_;
    reserve_large(pieces, objects->size());
    const auto is_split = [&](std::size_t id) {
      if (objects->kind == object_kind::triangles) return objects->numbers_of(id).size() > 9;
      return interiors_differ && is_mixed(objects->chains_of(id));
    };
    pieces.resize(first_position(objects->size(), [&](std::size_t id) {
      return objects->numbers_of(id).empty() || is_split(id);
    }));
    std::uint32_t id = 0;
    for (piece& whole : pieces) whole.id = id++;
    for (; id < objects->size(); ++id) {
      if (is_split(id)) {
        append_split(*objects, id, pieces);
        has_split_ = true;
      } else if (!objects->numbers_of(id).empty()) {
        pieces.push_back({id});
      }
    }
    are_listed_ &= objects->unread == 0;
    is_plain_ &= !has_split_ && pieces.size() == objects->size();
  }
}

void piece_list::refuse_forgery() {
  throw failure(exit_code::bad_input, "the saved index does not match the objects saved with it");
}

std::vector<pairscope::object_tag> piece_list::tags(const question& asked) const {
  std::vector<pairscope::object_tag> all;
  for (const scene* objects : asked.scenes()) {
    if (objects->tags.empty()) continue;
    for (const piece part : objects == &asked.first ? first_ : second_) {
      all.push_back(objects->tags[part.id]);
    }
  }
  return all;
}

std::vector<double> piece_list::clearances(const question& asked) const {
  std::vector<double> all;
  if (!asked.has_own_clearances()) return all;
  for (const scene* objects : asked.scenes()) {
    for (const piece part : objects == &asked.first ? first_ : second_) {
      const number own = objects->clearance_of(part.id);
      if (!fits<double>(own)) {
        throw bad_line(objects->objects[part.id].line,
                       "the clearance is an integer that no double holds")
            .in(objects->source);
      }
      all.push_back(own.nearest);
    }
  }
  return all;
}

piece_list::pair_visitor piece_list::as_objects(const pair_visitor& visit) const {
  if (is_plain_) return visit;
  return
      [this, &visit, told = std::unordered_set<std::uint64_t>()](pairscope::id_pair pair) mutable {
        const piece own = first_[pair.first];
        const piece other = second()[pair.second];
        if (own.role != piece_role::whole || other.role != piece_role::whole) {
          const bool is_one_object = !has_two_ && own.id == other.id;
          if (is_one_object || !told.insert(std::uint64_t{own.id} << 32 | other.id).second)
            return true;
        }
        return visit({own.id, other.id});
      };
}

}  // namespace find_pairs
