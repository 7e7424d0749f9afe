// find_pairs: the pairs of objects in a file that meet inside a window. See docs/find_pairs.md.

#include <unistd.h>

#include <csignal>

#include "find_pairs/run.hpp"

int main(int argc, char** argv) {
  // A failed write must return, so that the progress line and any draft file are cleared away.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const find_pairs::console io{stdout, stderr, isatty(STDOUT_FILENO) != 0,
                               isatty(STDERR_FILENO) != 0};
  return static_cast<int>(find_pairs::run({argv + 1, argv + argc}, io));
}
