// Collects findings: one for each rule and subject, with its first time and site and a count.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/engine/rules/checker.h"
#include "testbench/engine/rules/finding.h"

namespace is31sim::rules {

struct subject {
  std::optional<int> chip;
  std::optional<int> address;
  int detail = 0;  // keeps apart findings of one rule on one chip: for bus-timing, the limit
  std::optional<int> bus = {};  // its number, where there is no chip
};

inline subject at_address(int address, int bus_number, int detail = 0) {
  return {std::nullopt, address, detail, bus_number};
}

struct wording {
  std::string what;
  std::string fix = {};  // empty for the rule's own
};

// A transaction or a step: where it came from, and where the page finds it.
struct cause {
  site where = no_site;
  bookmark moment = {};
};

// When a state began, and what brought it about.
struct onset {
  picoseconds time{0};
  cause origin = {};
};

finding make_finding(std::string_view rule_name, const subject& about, const onset& first,
                     wording words);

class finding_log {
 public:
  // Called for a finding's first occurrence only, so that a repeated one formats nothing.
  using describer = std::function<wording()>;

  explicit finding_log(const rule_context& context)
      : context_(context), buses_(context.buses.size() + 1), present_(&buses_.back()) {}

  // All that follows is about the transaction on this bus, or with none, about no transaction.
  void turn_to(std::optional<int> bus_index) {
    bus_index_ = bus_index;
    present_ = bus_index ? &buses_[*bus_index] : &buses_.back();
  }

  // While set, the cause is the transaction that the bus is about to begin.
  void look_ahead(bool looks_ahead) { looks_ahead_ = looks_ahead; }

  // A transaction adds at most one to a finding's count.
  void record(std::string_view rule_name, const subject& about, picoseconds time,
              const describer& describe);
  // For a state that is found to break a rule some time after it began.
  void record_since(std::string_view rule_name, const subject& about, const onset& first,
                    const describer& describe);
  // For reads: whether a transaction is a probe is known only when it has ended.
  void record_unless_probe(std::string_view rule_name, const subject& about, picoseconds time,
                           const describer& describe);
  // Marks the waveform, for a topic that keeps the finding itself until the run's end.
  void mark(std::string_view rule_name, picoseconds time) const;

  void begin_transaction(picoseconds begin);
  void end_transaction(bool was_probe) {
    if (!present_->held.empty()) {
      settle_held_reads(was_probe);
    }
    present_->is_open = false;
  }
  bool in_transaction() const { return present_->is_open; }
  std::int64_t transaction_number() const { return present_->number; }
  // The same whether a burst reaches the chip whole or byte by byte.
  picoseconds transaction_begin_or(picoseconds time) const {
    return present_->is_open ? present_->begin : time;
  }

  // May walk the stack, though only once a transaction.
  cause current_cause() { return {current_site(), current_bookmark()}; }
  bookmark current_bookmark() const;

  std::vector<finding> findings() const;

 private:
  struct entry {
    finding found;
    int detail = 0;
    std::int64_t last_transaction = 0;
  };
  struct held_read {
    std::string_view rule_name;
    subject about;
    onset at;
    wording words;
  };

  struct transaction_state {
    bool is_open = false;
    std::int64_t number = 0;  // unique on the board
    picoseconds begin{0};
    std::optional<site> origin;
    std::vector<held_read> held;
  };

  site current_site();
  void settle_held_reads(bool was_probe);
  entry* find(std::string_view rule_name, const subject& about);
  bool count_again(std::string_view rule_name, const subject& about, picoseconds time);
  void add(finding found, int detail);
  void announce(const rule& broken, picoseconds time) const;

  const rule_context& context_;
  std::vector<entry> entries_;
  std::int64_t transactions_ = 0;
  std::vector<transaction_state> buses_;  // and a last one that is never open
  transaction_state* present_;
  std::optional<int> bus_index_;
  bool looks_ahead_ = false;
};

// For states that correct drivers pass through all the time, and that break a rule only if they
// last. Asking for the site of each would slow a busy run, so past an allowance, which simulated
// time refills, an onset has no site.
class onset_sampler {
 public:
  explicit onset_sampler(finding_log& log) : log_(log) {}

  onset at(picoseconds time);

 private:
  finding_log& log_;
  picoseconds spent_until_{0};
  std::int64_t sampled_transaction_ = 0;
};

}  // namespace is31sim::rules
