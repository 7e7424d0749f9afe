// PDB, mmCIF, GRO and XYZ.

#include <string>
#include <vector>

#include "scenes/real_data.hpp"
#include "tool/model_samples.hpp"
#include "tool/resaving.hpp"
#include "tool/workspace.hpp"

namespace molecules_test {

using namespace model_samples;

namespace {

std::vector<std::string> in_angstroms_with_residues() {
  return has_gemmi ? std::vector{pdb, cif} : std::vector{pdb};
}

}  // namespace

TEST_CASE("an atom has a name, an element, a residue and a chain") {
  for (const std::string& file : in_angstroms_with_residues()) {
    CHECK(pairs_of(file, "--clearance 1") == lines{R"(0,1,"O","H1")"});
    CHECK(pairs_of(file, "--clearance 1 --name element") == lines{R"(0,1,"O","H")"});
    CHECK(pairs_of(file, "--clearance 2.8 --group chain --name residue") ==
          lines{R"(0,2,"A/HOH/1","B/HOH/1")"});
    CHECK(pairs_of(file, "--clearance 2.799 --group residue").empty());
  }
  check_noted(gro, "--clearance 0.28 --group residue --name element", {R"(0,2,"O","O")"},
              "no element is given");
  check_noted(xyz, "--clearance 1 --group chain", {R"(0,1,"O","H")"},
              "'chain' is empty throughout");
  CHECK(pairs_of("2\nProperties=pos:R:3:species:S:1:mol:I:1\n0 0 0 C 7\n0 0 1 N 8\n",
                 "--clearance 1 --name mol") == lines{R"(0,1,"7","8")"});
  CHECK(pairs_of("2\nelement x y z\nC 0 0 0\nN 0 0 1\n", "--clearance 1") ==
        lines{R"(0,1,"C","N")"});
}

TEST_CASE("a residue whose number comes round again is another one") {
  const std::string wrapped = with(with(gro, "    1HOH     H1", "    2HOH      O"),
                                   "    2HOH      O    3", "    1HOH      O    3");
  CHECK(pairs_of(wrapped, "--clearance 0.28 --layer name --name residue") ==
        lines{R"(0,1,"HOH/1","HOH/2")", R"(0,2,"HOH/1","HOH/1 #2")"});
}

TEST_CASE("with --kind balls, atoms have their van der Waals radii in the file's unit") {
  if (!has_gemmi) return;
  // Oxygen's is 1.52 angstroms.
  for (const std::string& file : {pdb, cif, xyz}) {
    CHECK(pairs_of(file, "--kind balls --layer element --min-depth 0.239").size() == 1);
    CHECK(pairs_of(file, "--kind balls --layer element --min-depth 0.24").empty());
  }
  CHECK(pairs_of(gro, "--kind balls --layer element --min-depth 0.0239").size() == 1);
  CHECK(pairs_of(gro, "--kind balls --layer element --min-depth 0.024").empty());
  CHECK(pairs_of("2\n\n6 0 0 0\nCL 0 0 3.45\n", "--kind balls").size() == 1);
  CHECK(pairs_of("2\n\n6 0 0 0\nCL 0 0 3.45\n", "--kind balls --no-touching").empty());
  check_refused(with(xyz, "H 1.96", "Xq 1.96"), "--kind balls",
                "line 4: the atom 'Xq' has no van der Waals radius");
}

TEST_CASE("only the first model is read, with a note") {
  const lines one{R"(0,1,"O","H1")"};
  const std::string model = "MODEL        1\n" + pdb_atoms + "ENDMDL\n";
  check_noted(model + model + "END\n", "--clearance 1", one,
              "line 8: only the first model is read");
  check_noted(gro + gro, "--clearance 0.1", one, "line 8: only the first frame is read");
  check_noted(xyz + xyz, "--clearance 1", {R"(0,1,"O","H")"},
              "line 7: only the first frame is read");
  check_noted(with(pdb, " H1  HOH A", " H1 AHOH A"), "--clearance 1", one,
              "line 4: this atom has several positions");
  if (!has_gemmi) return;
  const std::string models =
      with(with(with(cif, "Cartn_z\n", "Cartn_z\n_atom_site.pdbx_PDB_model_num\n"), "3.000\n",
                "3.000 1\n"),
           "5.800\n", "5.800 2\n");
  check_noted(models, "--clearance 9", one, "atom 2: only the first model is read");
}

TEST_CASE("a damaged molecule is refused, with the place and the cause") {
  check_refused(with(pdb, "END\n", ""), "", "a HEADER but no END");
  check_refused(with(pdb, "   1.960", "    1.960"), "",
                "line 4: the coordinates are not in the columns 31 to 54");
  check_refused(with(pdb, "   1.960", "********"), "", "line 4: x '********' is not a number");
  check_refused(with(gro, "\n    4\n", "\n    3\n"), "",
                "line 6: after the atoms that the file counts, expected a box");
  check_refused(with(gro, "\n    4\n", "\n    5\n"), "", "line 7: the atom's line is cut short");
  check_refused("3" + xyz.substr(1), "", "line 6: 'H 1 -1.25 5.8' follows the 3 atoms");
  check_refused("5" + xyz.substr(1), "", "it ends after 4 of its 5 atoms");
  check_refused(with(xyz, "1.96 2", "1.96"), "",
                "line 4: the atom has 3 values, but should have 4");
  check_refused(with(extended_xyz, "pos", "place"), "", "line 2: Properties must be triples");
  if (!has_gemmi) return;
  check_refused(with(cif, "1.960", "?"), "", "atom 1: x '?' is not a number");
  check_refused(with(cif, "1.960", ""), "", "the CIF text is damaged or cut short");
  check_refused(with(cif, "Cartn", "fract"), "", "fractional coordinates");
}

TEST_CASE("a molecule's own cell is used only when it is asked for") {
  std::vector<std::string> files = in_angstroms_with_residues();
  files.push_back(extended_xyz);
  const lines across{R"(0,2,"O","O")"};
  for (const std::string& file : files) {
    check_noted(file, "--layer name --clearance 1.2", {},
                "the periodic cell is ignored; --cell file uses it");
    CHECK(pairs_of(file, "--layer name --clearance 1.2 --cell file") == across);
    CHECK(pairs_of(file, "--layer name --clearance 1.199 --cell file").empty());
  }
  check_noted(pdb, "--cell file", {}, "its symmetry adds none");
  CHECK(pairs_of(gro, "--layer name --clearance 0.12 --cell file") == across);
  CHECK(pairs_of(with(extended_xyz, "Prop", "pbc=\"T T F\" Prop"),
                 "--layer name --clearance 1.2 --cell file")
            .empty());
  check_misused(xyz, "--cell file", "in has no periodic cell");

  // In each of these, the third vector is (0, 3, 4).
  const lines slanted{R"(0,3,"O","H1")"};
  CHECK(
      pairs_of(with(with(gro, "0.40000", "0.4 0 0 0 0 0 0.3"), "-0.125   0.580", " 0.500   0.700"),
               "--cell file") == slanted);
  check_noted(with(with(pdb, " 4.000  90.00", " 5.000  53.13"), "-1.250   5.800", " 5.000   7.000"),
              "--cell file --clearance 0.0001", slanted, "rounded to six decimals");
}

TEST_CASE("real molecules", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  const auto model = [&](const char* name) {
    return find_pairs::load((*folder / "models" / name).string());
  };
  CHECK(read_model(model("1ubq.pdb")).size() == 660);
  CHECK(pairs_of(model("1ubq.pdb"), "--clearance 4").size() == 3611);
  const auto between_oxygens = [&](const std::string& more) {
    return std::ranges::count_if(
        pairs_of(model("spce.gro"), "--clearance 0.35 " + more),
        [](const std::string& row) { return row.ends_with(R"("O","O")"); });
  };
  CHECK(between_oxygens("--cell file") == 864);
  CHECK(between_oxygens("") == 711);
  // Each of diamond's eight atoms has four bonds of 1.54 angstroms.
  CHECK(pairs_of(model("diamond.xyz"), "--cell file --clearance 1.6").size() == 16);
}

}  // namespace molecules_test
