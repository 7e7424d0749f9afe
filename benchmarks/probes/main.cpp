#include "../print_tables.hpp"
#include "sections.hpp"

int main(int argc, char** argv) {
  using namespace bench;
  return print_tables(
      argc, argv, "Times probes, own clearances, a drag under a watch, and gaps.",
      "'hits chip', 'clearances', 'drag' or 'gaps'", [](const table_runner& run) {
        print_header({"file", "hits each", "times faster", "first probe / build", "bytes each"});
        run("hits", "\\w+", print_hits);
        print_header({"file", "five classes: build", "memory", "queries", "one huge: build",
                      "memory", "queries", "probes"});
        run("clearances", "chip_met1_rects|chip_layers_rects|board_tracks_capsules",
            print_clearances);
        run("drag", "board_tracks_capsules", print_drags);
        run("gaps", "board_tracks_capsules", print_gaps);
      });
}
