#include "../print_tables.hpp"
#include "sections.hpp"

int main(int argc, char** argv) {
  using namespace bench;
  return print_tables(argc, argv, "Times clashes of elements, periodic neighbours, and clusters.",
                      "'clashes', 'periodic' or 'clusters chip'", [](const table_runner& run) {
                        run("clashes", "clinic_triangles", print_clashes);
                        run("periodic", "ribosome_balls", print_neighbours);
                        print_header({"file", "clusters", "ms", "times faster"});
                        run("clusters", "\\w+", print_clusters);
                      });
}
