// The first and last transactions of a run, and the registers that they reached.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/chips/common/chip_core.h"
#include "models/i2c/transaction.h"
#include "testbench/engine/simulation/transfer.h"
#include "testbench/formats/report/html/page_data.h"

namespace is31sim::report::html {

class bus_log {
 public:
  struct row {
    std::int64_t number = 0;  // from 1, in the order in which they end
    std::string json;

    std::size_t page_bytes() const;
  };
  using row_ptr = std::shared_ptr<const row>;
  using row_list = std::vector<row_ptr>;

  explicit bus_log(model::chip_list chips) : chips_{std::move(chips)} {}

  void on_begin(int bus_index, picoseconds begin) { under_way_[bus_index] = {begin, {}}; }
  void on_access(const model::chip_core& chip, const model::register_access& access);
  void on_transaction(const model::seen_transaction& transaction);
  void on_lost_transfer(const lost_transfer& lost);

  bool is_busy(int bus_index) const { return under_way_.count(bus_index) != 0; }
  std::optional<int> last_busy_bus() const;  // to have begun its transaction

  row_list recent() const;  // enough for the bursts of one picture
  row_list rows() const;    // all that are left
  std::int64_t seen() const { return seen_; }

 private:
  // Consecutive registers of one kind, with one outcome.
  struct span {
    int chip;
    model::register_access first;
    byte_list values;
  };

  struct open_transaction {
    picoseconds begin{0};
    std::vector<span> spans;
    std::size_t values_held = 0;
    bool spans_cut = false;
  };

  // A driver may try one transfer again and again, and all the tries share a row.
  struct retried_transfer {
    std::shared_ptr<row> listed;
    std::string contents;
    picoseconds begin{0};
    std::int64_t tries = 0;
  };

  static std::string spans_json(const std::vector<span>& spans);
  std::string lost_contents(const lost_transfer& lost, bool has_begun) const;
  void add(row_ptr next);

  model::chip_list chips_;
  std::map<int, open_transaction> under_way_;  // by bus
  std::map<int, picoseconds> last_end_;        // likewise
  retried_transfer last_lost_;

  row_list first_;
  std::deque<row_ptr> last_;
  std::size_t first_bytes_ = 0;
  std::size_t last_bytes_ = 0;
  std::int64_t seen_ = 0;
};

}  // namespace is31sim::report::html
