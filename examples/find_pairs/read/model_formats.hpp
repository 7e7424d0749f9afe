#pragma once

#include <optional>
#include <string>
#include <string_view>

// Recognises meshes and molecules. Their readers are in models/.

namespace find_pairs {

enum class model_format { binary_stl, stl, obj, ply, off, pdb, cif, gro, xyz };

/// A file of a mesh or a molecule. A text is in UTF-8, unless it is in an unknown code page.
struct model_file {
  model_format format;
  std::string_view bytes;
  std::string source;
  bool encoding_is_known = false;
};

/// For bytes that are in no other binary format. An STL file has no signature, so one of the wrong
/// size is known only by its title or its name.
std::optional<model_format> binary_model_format(std::string_view bytes, const std::string& path);

/// For a text that is no table. One that lacks the marks of every format goes by its name.
std::optional<model_format> text_model_format(std::string_view text, const std::string& path);

/// Such as OFF or COFF. ModelNet's files have the first count joined to it.
bool is_off_keyword(std::string_view word);

}  // namespace find_pairs
