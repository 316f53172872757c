// The SYNC wire. It carries a master's slot timing, and takes two masters so that a rule can say
// so.
#pragma once

#include <optional>
#include <vector>

#include "models/chips/common/scan.h"

namespace is31sim::model {

class sync_line {
 public:
  class member {
   public:
    // From the first slot that starts at or after `time`; empty unless it is a running master.
    virtual std::optional<scan_clock> master_clock(picoseconds time) const = 0;
    virtual void master_changed(picoseconds time) = 0;

   protected:
    ~member() = default;
  };

  void attach(member& chip) { members_.push_back(&chip); }

  // Of the first running master to have been attached.
  std::optional<scan_clock> clock(picoseconds time) const {
    for (const member* chip : members_) {
      if (auto found = chip->master_clock(time)) {
        return found;
      }
    }
    return std::nullopt;
  }

  void announce(picoseconds time) const {
    for (member* chip : members_) {
      chip->master_changed(time);
    }
  }

 private:
  std::vector<member*> members_;
};

}  // namespace is31sim::model
