#pragma once

#include <string>

#include "find_pairs/read/scene.hpp"
#include "find_pairs/saved/varints.hpp"

// A scene in several parts, so that a query reads only those that it needs.

namespace find_pairs {

/// What is known of its file.
void put_outline(varint_writer& out, const scene& objects);
/// A scene whose objects are all `unread`.
scene next_outline(varint_reader& in);

/// As they are written, so it must come before `make_whole`.
std::string saved_numbers(const scene& objects);
/// Their lines, chains and tags, and which are skipped.
std::string saved_objects(const scene& objects);
/// Fills in a scene from `next_outline`.
void read_objects(varint_reader numbers, varint_reader entries, scene& objects);

/// As they were read, like `saved_numbers`. Empty if there are none.
std::string saved_clearances(const scene& objects);
void read_clearances(varint_reader in, scene& objects);

/// Each object's batch of layers.
std::string saved_batches(const scene& objects);
void read_batches(varint_reader in, scene& objects);

/// In the form of `scene::saved_labels`.
std::string saved_labels(const scene& objects);

}  // namespace find_pairs
