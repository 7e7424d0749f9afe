// The groups of the tool that examples/run builds. Only the planar one is linked in. Each other one
// is a module in the build folder, which a script compiles the first time that it is needed.

#include <dlfcn.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/gemmi/gemmi_group.hpp"
#include "find_pairs/models/model_group.hpp"
#include "find_pairs/search/engine_group.hpp"

extern char** environ;

namespace find_pairs {
namespace {

void build_module(std::string name) {
  std::string script = FIND_PAIRS_BUILD_SCRIPT;
  std::string folder = FIND_PAIRS_BUILD_FOLDER;
  const std::array<char*, 4> arguments{script.data(), folder.data(), name.data(), nullptr};
  pid_t child = 0;
  int status = 1;
  if (posix_spawn(&child, script.c_str(), nullptr, nullptr, arguments.data(), environ) == 0) {
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  }
  if (status != 0)
    throw failure(exit_code::file_error, "cannot build the part of find_pairs for " + name);
}

const void* loaded(const std::string& name) {
  const std::string stem = FIND_PAIRS_BUILD_FOLDER "/modules/" + name;
  if (access((stem + ".ready").c_str(), F_OK) != 0) build_module(name);
  void* const handle = dlopen((stem + ".so").c_str(), RTLD_LAZY);
  const void* const group = handle != nullptr ? dlsym(handle, (name + "_group").c_str()) : nullptr;
  if (group == nullptr) throw failure(exit_code::file_error, dlerror());
  return group;
}

}  // namespace

const engine_group& group_of(group_name name) {
  constexpr std::array names{"planar", "spatial", "shapes", "solids", "periodic", "depths"};
  static std::array<const engine_group*, names.size()> known{&planar_group};
  const auto at = static_cast<std::size_t>(name);
  if (known[at] == nullptr) known[at] = static_cast<const engine_group*>(loaded(names[at]));
  return *known[at];
}

const model_group& models() {
  static const auto* const group = static_cast<const model_group*>(loaded("models"));
  return *group;
}

const gemmi_group_members& gemmi_tools() {
  static const auto* const group = static_cast<const gemmi_group_members*>(loaded("gemmi"));
  return *group;
}

}  // namespace find_pairs
