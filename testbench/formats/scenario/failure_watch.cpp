#include "testbench/formats/scenario/failure_watch.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace is31sim::scenario {
namespace {

// Never destroyed, since a watch may belong to a static object.
std::vector<const failure_watch*>& failure_watches() {
  static auto* const watches = new std::vector<const failure_watch*>;
  return *watches;
}

}  // namespace

failure_watch::failure_watch(const simulation& watched, std::function<void(int line)> failed)
    : watched_(watched), failed_(std::move(failed)) {
  failure_watches().push_back(this);
}

failure_watch::~failure_watch() {
  auto& watches = failure_watches();
  watches.erase(std::find(watches.begin(), watches.end(), this));
}

void failure_watch::tell(const simulation& where, int line) {
  for (const failure_watch* watch : failure_watches()) {
    if (&watch->watched_ == &where) {
      watch->failed_(line);
    }
  }
}

}  // namespace is31sim::scenario
