// Lets never-lit name the cores whose Wire takes longer writes.
#include "testbench/platforms/runtime/wire_buffers.h"

#include "testbench/platforms/arduino/cores.h"

namespace is31sim::arduino {
namespace {

__attribute__((constructor(101))) void list_wire_buffers() {
  std::vector<rules::wire_buffer>& buffers = platforms::wire_buffers();
  for (const core& each : cores) {
    buffers.insert(each.id == this_core().id ? buffers.begin() : buffers.end(),
                   {each.name, each.wire_buffer});
  }
}

}  // namespace
}  // namespace is31sim::arduino
