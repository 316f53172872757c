// is31sim-devicetree OVERLAY OUTPUT [BINDINGS...]: writes OUTPUT.h and OUTPUT.c.
#include <cstdio>

#include "testbench/platforms/zephyr/devicetree/tree.h"
#include "testbench/support/os/output_file.h"

namespace {

void write_whole(const std::string& path, const std::string& contents) {
  is31sim::os::output_file file(path);
  file.write(contents);
  file.commit();
}

}  // namespace

int main(int argc, char** argv) try {
  namespace devicetree = is31sim::devicetree;
  if (argc < 3) {
    throw is31sim::text::input_error("use is31sim-devicetree OVERLAY OUTPUT [BINDINGS...]");
  }
  const std::string output = argv[2];
  devicetree::tree devices = devicetree::read_overlay(argv[1]);
  devicetree::apply_bindings(devices, {argv + 3, argv + argc});
  write_whole(output + ".h", header_for(devices));
  write_whole(output + ".c", source_for(devices));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
