#include "models/systemc/process.h"

#include <sysc/kernel/sc_dynamic_processes.h>

#include <string>
#include <utility>

namespace is31sim::model {

void spawn_thread(const char* name, std::function<void()> body) {
  sc_core::sc_spawn(std::move(body),
                    sc_core::sc_gen_unique_name((own_thread_prefix + std::string(name)).c_str()));
}

}  // namespace is31sim::model
