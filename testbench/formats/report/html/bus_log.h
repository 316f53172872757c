// The first and last transactions of a run, those before findings, and the registers they reached.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/formats/report/html/page_data.h"

namespace is31sim::report::html {

class bus_log {
 public:
  void on_begin(int bus_index) { under_way_[bus_index] = {}; }
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_transaction(const model::seen_transaction& transaction);

  bool is_busy(int bus_index) const { return under_way_.count(bus_index) != 0; }

  // The last few transactions, and those under way, will never be thinned away.
  void keep_recent();

  std::string json() const;
  std::int64_t seen() const { return seen_; }
  std::int64_t listed() const { return static_cast<std::int64_t>(first_.size() + last_.size()); }

 private:
  // Consecutive registers of one kind, with one outcome.
  struct span {
    int chip;
    model::register_access first;
    byte_list values;
  };

  struct entry {
    std::string json;
    bool kept = false;
  };

  struct open_transaction {
    std::vector<span> spans;
    std::size_t values_held = 0;
    bool spans_cut = false;
    bool kept = false;
  };

  static std::string spans_json(const std::vector<span>& spans);

  std::map<int, open_transaction> under_way_;  // by bus

  std::vector<std::string> first_;  // and, later, those that were to be kept
  std::deque<entry> last_;
  std::size_t first_bytes_ = 0;
  std::size_t last_bytes_ = 0;
  std::int64_t seen_ = 0;
};

}  // namespace is31sim::report::html
