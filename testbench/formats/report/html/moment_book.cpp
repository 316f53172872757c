#include "testbench/formats/report/html/moment_book.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace is31sim::report::html {
namespace {

constexpr std::size_t most_listed_bytes = 3'800'000;  // 750,000 above the histories' own limits

}  // namespace

rules::bookmark moment_book::bookmark(std::optional<int> bus_index) {
  std::weak_ptr<moment>& awaited = bus_index ? of_bus_[*bus_index] : present_;
  std::shared_ptr<moment> shared = awaited.lock();
  if (!shared) {
    awaited = shared = std::make_shared<moment>();
  }
  return shared;
}

rules::bookmark moment_book::bookmark_inside_transaction(int bus_index) {
  return lacking_rows_[bus_index].emplace_back(
      std::make_shared<moment>(moment{frames_.present(), bus_.recent()}));
}

void moment_book::fill_end_of_transaction(int bus_index) {
  fill(of_bus_[bus_index]);
  for (const auto& each : std::exchange(lacking_rows_[bus_index], {})) {
    each->rows = bus_.recent();
  }
}

void moment_book::fill_all() {
  fill_present();
  for (auto& each : of_bus_) {
    fill(each.second);
  }
}

void moment_book::fill(std::weak_ptr<moment>& awaited) {
  if (!awaited.expired()) {
    *std::exchange(awaited, {}).lock() = {frames_.present(), bus_.recent(), highest_ma_};
  }
}

page_listing::page_listing(const frame_history& frames, const bus_log& bus) : frames_{frames} {
  for (const bus_log::row_ptr& row : bus.rows()) {
    add_row(row);
  }
}

std::optional<std::size_t> page_listing::add(const rules::bookmark& wanted) {
  const auto known = std::find(moments_.begin(), moments_.end(), wanted);
  if (known != moments_.end()) {
    return known - moments_.begin();
  }
  if (!wanted || is_full()) {
    return std::nullopt;
  }
  const moment& added = *moments_.emplace_back(std::static_pointer_cast<const moment>(wanted));
  std::vector<std::string> frame_numbers;
  frame_numbers.reserve(added.frames.size());
  for (std::size_t chip = 0; chip < added.frames.size(); ++chip) {
    frames_.add(chip, added.frames[chip]);
    frame_numbers.push_back(std::to_string(added.frames[chip]->number));
  }
  if (!added.rows.empty()) {
    add_row(added.rows.back());
  }
  moment_texts_.push_back(fmt::format("[{},{},{:.5g}]", json_array(frame_numbers),
                                      added.rows.empty() ? 0 : added.rows.back()->number,
                                      added.highest_ma));
  other_bytes_ += moment_texts_.back().size();
  return moments_.size() - 1;
}

void page_listing::add_earlier_rows() {
  for (const auto& each : moments_) {
    for (auto row = each->rows.rbegin(); row != each->rows.rend() && !is_full(); ++row) {
      add_row(*row);
    }
  }
}

std::string page_listing::members() const {
  std::vector<std::string> rows;
  rows.reserve(rows_.size());
  for (const auto& each : rows_) {
    rows.push_back(each.second->json);
  }
  return fmt::format(R"("frames":{},"transactions":{},"moments":{})", frames_.json(),
                     json_array(rows), json_array(moment_texts_));
}

bool page_listing::is_full() const { return frames_.bytes() + other_bytes_ > most_listed_bytes; }

void page_listing::add_row(const bus_log::row_ptr& row) {
  if (rows_.emplace(row->number, row).second) {
    other_bytes_ += row->page_bytes();
  }
}

}  // namespace is31sim::report::html
