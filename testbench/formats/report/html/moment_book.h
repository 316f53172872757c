// The moments that findings and failed checks have bookmarked. Each holds its own frames and rows,
// so thinning cannot touch it, and it goes when its last bookmark does.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/engine/rules/bookmark.h"
#include "testbench/formats/report/html/bus_log.h"
#include "testbench/formats/report/html/frame_history.h"

namespace is31sim::report::html {

struct moment {
  frame_history::board_frames frames;
  bus_log::row_list rows;  // the latest, of which the last is the moment's own
  double highest_ma = 0;   // of the board, while that one was under way
};

class moment_book {
 public:
  moment_book(frame_history& frames, const bus_log& bus) : frames_{frames}, bus_{bus} {}

  // See rules::bookmark_maker. Rules ask in the middle of a change, so it is filled in later.
  rules::bookmark bookmark(std::optional<int> bus_index);
  // The LEDs as they are now, in the middle of a transaction whose row is still to come.
  rules::bookmark bookmark_inside_transaction(int bus_index);
  void fill_present() { fill(present_); }
  void fill_end_of_transaction(int bus_index);
  void fill_all();

  void note_highest_of_last_row(double milliamps) { highest_ma_ = milliamps; }

 private:
  void fill(std::weak_ptr<moment>& awaited);

  frame_history& frames_;
  const bus_log& bus_;
  std::weak_ptr<moment> present_;
  std::map<int, std::weak_ptr<moment>> of_bus_;
  std::map<int, std::vector<std::shared_ptr<moment>>> lacking_rows_;  // by bus
  double highest_ma_ = 0;
};

// What a page lists: the thinned histories, and as many moments as it then has room for.
class page_listing {
 public:
  page_listing(const frame_history& frames, const bus_log& bus);

  // Its index in "moments". Empty for no bookmark, or if there is no room left.
  std::optional<std::size_t> add(const rules::bookmark& wanted);
  // Adds the rows that lead to each moment. No moment may follow.
  void add_earlier_rows();

  std::size_t row_count() const { return rows_.size(); }
  std::string members() const;  // "frames", "transactions" and "moments"

 private:
  bool is_full() const;
  void add_row(const bus_log::row_ptr& row);

  frame_listing frames_;
  std::map<std::int64_t, bus_log::row_ptr> rows_;  // by number
  std::vector<std::shared_ptr<const moment>> moments_;
  std::vector<std::string> moment_texts_;
  std::size_t other_bytes_ = 0;  // than those of the frames
};

}  // namespace is31sim::report::html
