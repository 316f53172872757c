#include "testbench/platforms/qmk/check/loaded_library.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/mman.h>

#include <cerrno>
#include <cstring>

#include "testbench/support/text/errors.h"

namespace is31sim::qmk {

// The loader would share one copy between all that open the cache's file.
loaded_library::loaded_library(const std::string& bytes)
    : file_(memfd_create("keyboard", MFD_CLOEXEC)) {
  if (!file_.is_open() || !file_.write_all(bytes)) {
    throw text::output_error(fmt::format("cannot load the driver: {}", std::strerror(errno)));
  }
  handle_ = dlopen(fmt::format("/proc/self/fd/{}", file_.number()).c_str(), RTLD_NOW);
  if (handle_ == nullptr) {
    const std::string_view error = dlerror();
    throw text::input_error(
        fmt::format("its driver cannot be loaded{}", error.substr(error.find(':'))));
  }
}

loaded_library::~loaded_library() { dlclose(handle_); }

const void* loaded_library::find(const std::string& name) const {
  return dlsym(handle_, name.c_str());
}

const is31sim_qmk_keyboard& loaded_library::keyboard() const {
  return *static_cast<const is31sim_qmk_keyboard*>(find("is31sim_qmk_keyboard"));
}

}  // namespace is31sim::qmk
