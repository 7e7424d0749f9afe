#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "find_pairs/models/model_group.hpp"
#include "find_pairs/read/read_scene.hpp"

// Two small scenes in every format. In the mesh, the second triangle pierces the first, and the
// third is far away. The molecule is two waters, whose oxygens are 2.8 angstroms apart.

namespace model_samples {

inline constexpr bool has_gemmi = HAS_GEMMI != 0;

inline const std::vector<double> corners = {0,    0, 0, 4.5, 0,  0,  0,  4,  0,  1,  1,  -1, 1,   1,
                                            2.25, 2, 1, 1,   10, 10, 10, 11, 10, 10, 10, 11, 12.5};

inline const std::string vertex_lines =
    "0 0 0\n4.5 0 0\n0 4 0\n1 1 -1\n1 1 2.25\n2 1 1\n10 10 10\n11 10 10\n10 11 12.5\n";
inline const std::string face_lines = "3 0 1 2\n3 3 4 5\n3 6 7 8\n";

inline const std::string stl = R"(solid slab
 facet normal 0 0 1
  outer loop
   vertex 0 0 0
   vertex 4.5 0 0
   vertex 0 4 0
  endloop
 endfacet
endsolid slab
solid the duct
 facet normal 0 1 0
  outer loop
   vertex 1 1 -1
   vertex 1 1 2.25
   vertex 2 1 1
  endloop
 endfacet
 facet normal 0 0 0
  outer loop
   vertex 10 10 10
   vertex 11 10 10
   vertex 10 11 1.25e1
  endloop
 endfacet
endsolid the duct
)";

inline const std::string obj = R"(# two parts
o slab
v 0 0 0
v 4.5 0 0
v 0 4 0
vn 0 0 1
f 1//1 2//1 3//1
o the duct
v 1 1 -1
v 1 1 2.25
v 2 1 1
f -3 -2 -1
v 10 10 10
v 11 10 10
v 10 11 12.5
f 7 8 9
)";

inline const std::string off = "OFF\n9 3 0\n" + vertex_lines + face_lines;

inline std::string ply_header(const std::string& format, const std::string& type) {
  return "ply\nformat " + format + " 1.0\nelement vertex 9\nproperty " + type + " x\nproperty " +
         type + " y\nproperty " + type +
         " z\nelement face 3\nproperty list uchar int vertex_indices\nend_header\n";
}

inline const std::string ply = ply_header("ascii", "float") + vertex_lines + face_lines;

inline std::string bytes_of(std::uint64_t bits, std::size_t size, bool is_big_endian = false) {
  std::string bytes;
  for (std::size_t at = 0; at < size; ++at) bytes += static_cast<char>(bits >> 8 * at);
  if (is_big_endian) std::ranges::reverse(bytes);
  return bytes;
}

inline std::string binary_stl(std::string title = "solid, but binary") {
  title.resize(80);
  std::string bytes = title + bytes_of(3, 4);
  for (std::size_t at = 0; at < corners.size(); ++at) {
    if (at % 9 == 0) bytes += std::string(12, '\0');
    bytes += bytes_of(std::bit_cast<std::uint32_t>(static_cast<float>(corners[at])), 4);
    if (at % 9 == 8) bytes += std::string(2, '\0');
  }
  return bytes;
}

inline std::string binary_ply(bool is_big_endian) {
  std::string bytes =
      ply_header(is_big_endian ? "binary_big_endian" : "binary_little_endian", "double");
  for (const double value : corners)
    bytes += bytes_of(std::bit_cast<std::uint64_t>(value), 8, is_big_endian);
  for (std::uint64_t at = 0; at < 9; ++at)
    bytes += (at % 3 == 0 ? "\3" : "") + bytes_of(at, 4, is_big_endian);
  return bytes;
}

inline const std::vector<double> angstroms = {1, 2, 3, 1.96, 2, 3, 1, 2, 5.8, 1, -1.25, 5.8};
inline const std::vector<double> nanometres = {0.1, 0.2, 0.3,  0.196, 0.2,    0.3,
                                               0.1, 0.2, 0.58, 0.1,   -0.125, 0.58};

inline const std::string pdb_atoms =
    R"(HETATM    1  O   HOH A   1       1.000   2.000   3.000  1.00  0.00           O
HETATM    2  H1  HOH A   1       1.960   2.000   3.000  1.00  0.00           H
HETATM    3  O   HOH B   1       1.000   2.000   5.800  1.00  0.00           O
HETATM    4  H1  HOH B   1       1.000  -1.250   5.800  1.00  0.00           H
)";

inline const std::string pdb = R"(HEADER    WATER                                   01-JAN-00   XXXX
CRYST1   20.000   20.000    4.000  90.00  90.00  90.00 P 1           1
)" + pdb_atoms + "END\n";

inline const std::string cif = R"(data_water
_cell.length_a 20.000
_cell.length_b 20.000
_cell.length_c 4.000
_cell.angle_alpha 90
_cell.angle_beta 90
_cell.angle_gamma 90
loop_
_atom_site.type_symbol
_atom_site.label_atom_id
_atom_site.label_comp_id
_atom_site.label_asym_id
_atom_site.label_seq_id
_atom_site.Cartn_x
_atom_site.Cartn_y
_atom_site.Cartn_z
O O HOH A 1 1.000 2.000 3.000
H "H1" HOH A 1 1.960 2.000 3.000
O O HOH B 1 1.000 2.000 5.800
H H1 HOH B 1 1.000 -1.250 5.800
#
)";

inline const std::string gro = R"(two waters
    4
    1HOH      O    1   0.100   0.200   0.300
    1HOH     H1    2   0.196   0.200   0.300
    2HOH      O    3   0.100   0.200   0.580
    2HOH     H1    4   0.100  -0.125   0.580
   2.00000   2.00000   0.40000
)";

inline const std::string xyz_atoms = "O 1 2 3\nH 1.96 2 3\nO 1 2 5.8\nH 1 -1.25 5.8\n";
inline const std::string xyz = "4\ntwo waters\n" + xyz_atoms;
inline const std::string extended_xyz =
    "4\nLattice=\"20 0 0 0 20 0 0 0 4\" Properties=species:S:1:pos:R:3\n" + xyz_atoms;

struct sample {
  std::string name;
  std::string bytes;
  std::vector<double> numbers;
  bool is_text = true;
};

inline std::vector<sample> all() {
  std::vector<sample> samples = {{"a.stl", stl, corners},
                                 {"b.stl", binary_stl(), corners, false},
                                 {"a.obj", obj, corners},
                                 {"a.off", off, corners},
                                 {"a.ply", ply, corners},
                                 {"b.ply", binary_ply(false), corners, false},
                                 {"c.ply", binary_ply(true), corners, false},
                                 {"a.pdb", pdb, angstroms},
                                 {"a.gro", gro, nanometres},
                                 {"a.xyz", xyz, angstroms},
                                 {"b.xyz", extended_xyz, angstroms}};
  if (has_gemmi) samples.push_back({"a.cif", cif, angstroms});
  return samples;
}

inline find_pairs::scene read_model(const std::string& bytes, const std::string& name = "in") {
  return find_pairs::read_scene(bytes, name, {.read_model = find_pairs::models().read});
}

}  // namespace model_samples
