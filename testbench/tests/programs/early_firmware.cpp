// A driver object that uses the bus before main, and again after it.
#include <cstdio>
#include <cstdlib>

#include "light.h"

namespace {

struct lamp {
  lamp() {
    std::puts("constructed");
    if (std::getenv("ABORT_EARLY") != nullptr) {
      std::abort();  // mark: early
    }
    light(255);
  }
  ~lamp() { put(0, 0); }
} const the_lamp;

}  // namespace

int main() { put(0, 181); }
