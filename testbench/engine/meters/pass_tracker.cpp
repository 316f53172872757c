#include "testbench/engine/meters/pass_tracker.h"

#include <algorithm>
#include <utility>

namespace is31sim::meters {
namespace {

using model::register_kind;

constexpr std::uint16_t written = 0x100;
// A chip has a row of marks for each kind of register, and one for each page of settings.
constexpr std::size_t page_marks = 256;
// A setting that follows a picture by this much is no part of it.
constexpr picoseconds longest_afterthought = std::chrono::milliseconds{1};

std::size_t cell_marks(const model::part_info& part) {
  return model::register_kind_count * part.cell_count();
}

std::size_t page_index(const model::part_info& part, const model::register_access& access) {
  const auto& pages = part.registers.pages;
  return std::find_if(pages.begin(), pages.end(),
                      [&](const model::register_page& page) {
                        return access.target.paged && page.number == access.page;
                      }) -
         pages.begin();
}

}  // namespace

pass_tracker::pass_tracker(const model::chip_list& chips) {
  std::size_t marks = 0;
  for (const model::chip_core* chip : chips) {
    chips_.push_back({marks, {}});
    marks += cell_marks(chip->part()) + (chip->part().registers.pages.size() + 1) * page_marks;
    buses_.resize(std::max<std::size_t>(buses_.size(), chip->setup().bus_index + 1));
  }
  marks_.resize(marks);
}

void pass_tracker::on_begin(int bus_index, picoseconds begin) {
  if (bus_index < static_cast<int>(buses_.size())) {
    buses_[bus_index].begin = begin;
  }
}

void pass_tracker::on_access(const model::chip_core& chip, const model::register_access& access) {
  last_bus_ = chip.setup().bus_index;
  last_byte_ = access.time + access.period * (access.count - 1);
  last_is_noted_ = false;
  if (access.is_read) {
    return;
  }
  bus_progress& bus = buses_[last_bus_];
  has_lapsed_ |= !std::exchange(bus.has_written, true) && bus.begin - last_write_ >= pass_gap;
  last_write_ = std::max(last_write_, last_byte_);
  if (access.target.kind == register_kind::unlock) {
    bus.unlocked |= model::only_chip(chip.setup().index);
  } else if (access.target.kind == register_kind::page_select) {
    bus.selected |= model::only_chip(chip.setup().index);
  } else {
    describe(bus.writes.emplace_back(), chip, access);
    last_is_noted_ = true;
  }
}

// Cells are told apart by kind and not by page, since a part may hold several pictures.
inline void pass_tracker::describe(noted_write& write, const model::chip_core& chip,
                                   const model::register_access& access) const {
  const model::part_info& part = chip.part();
  const model::register_info& target = access.target;
  write.chip = chip.setup().index;
  write.marks = {chips_[write.chip].first_mark, 1};
  write.changed_bits = *access.values ^ *access.before;
  write.empties_buffer = target.kind == register_kind::update;
  write.is_in_burst = access.position > 0;
  if (target.cell_count > 0 && access.outcome == model::access_outcome::applied) {
    write.about =
        target.cell_count == 1 ? noted_write::subject::cells : noted_write::subject::cell_bits;
    write.marks.first += static_cast<std::size_t>(target.kind) * part.cell_count() + target.index;
    write.marks.count = access.count;
  } else {
    write.marks.first += cell_marks(part) + page_index(part, access) * page_marks + access.address;
    // Only this one holds settings that have nothing to do with each other.
    write.changed_bits = target.kind == register_kind::configuration ? write.changed_bits : 0xff;
  }
}

std::optional<int> pass_tracker::cause_of(picoseconds time) const {
  return time <= last_byte_ ? std::optional{last_bus_} : std::nullopt;
}

void pass_tracker::on_output(const model::output_change& change) {
  if (change.leds_changed && cause_of(change.first)) {
    bus_progress& bus = buses_[last_bus_];
    bus.changes_leds = true;
    if (last_is_noted_) {
      bus.writes.back().changes_leds = true;
    }
  }
}

pass_step pass_tracker::on_transaction(const model::seen_transaction& transaction) {
  if (transaction.bus_index >= static_cast<int>(buses_.size())) {
    return {};
  }
  bus_progress& bus = buses_[transaction.bus_index];
  pass_step step{!bus.writes.empty() || bus.changes_leds, false, bus.changes_leds};
  if ((bus.unlocked | bus.selected) != 0) {
    note_page_selects(bus, transaction);
  }
  step.begins_pass = step.is_in_pass && add_to_pass(bus, transaction);
  if (bus.has_written || step.is_in_pass) {
    last_write_ = std::max(last_write_, transaction.end);
  }
  if (last_bus_ == transaction.bus_index) {
    last_byte_ = picoseconds{-1};
  }
  bus.writes.clear();
  bus.unlocked = bus.selected = 0;
  bus.has_written = bus.changes_leds = false;
  return step;
}

// True if the transaction begins a new one.
inline bool pass_tracker::add_to_pass(const bus_progress& bus,
                                      const model::seen_transaction& transaction) {
  bool begins_pass =
      has_lapsed_ || (!bus.has_written && transaction.begin - last_write_ >= pass_gap);
  for (const noted_write& write : bus.writes) {
    begins_pass = begins_pass || starts_over(write, transaction.begin);
  }
  if (begins_pass) {
    begin_pass(transaction.begin);
  }
  bool adds_to_pass = begins_pass || bus.changes_leds;
  const bool follows_closely = transaction.begin - pass_.end < longest_afterthought;
  for (const noted_write& write : bus.writes) {
    adds_to_pass |=
        mark_written(write) && (follows_closely || write.about != noted_write::subject::setting);
  }
  const model::chip_set chips = transaction.chips();
  for (model::chip_set rest = chips & selecting_; rest != 0; rest &= rest - 1) {
    pass_.begin =
        std::min(pass_.begin, begin_with_page_select(model::first_chip(rest), transaction.begin));
  }
  selecting_ &= ~chips;
  pass_.begin = chips != 0 ? std::min(pass_.begin, transaction.begin) : pass_.begin;
  pass_.end = adds_to_pass ? std::max(pass_.end, transaction.end) : pass_.end;
  pass_.is_update |= bus.changes_leds;
  return begins_pass;
}

inline bool pass_tracker::starts_over(const noted_write& write, picoseconds begin) const {
  const mark* const own = &marks_[write.marks.first];
  if (write.about == noted_write::subject::cells) {
    return *own != 0 ||
           std::any_of(own + 1, own + write.marks.count, [](mark each) { return each != 0; });
  }
  if (write.about == noted_write::subject::cell_bits) {
    // A driver that switches its LEDs one by one writes each register several times in a pass.
    return (*own & write.changed_bits) != 0 || (*own != 0 && write.is_in_burst);
  }
  return setting_starts_over(write, begin);
}

bool pass_tracker::setting_starts_over(const noted_write& write, picoseconds begin) const {
  if (!has_cells_ && !pass_.is_update) {
    return marks_[write.marks.first] !=
           0;  // what is sent over and over before a picture is no part of it
  }
  if (!write.changes_leds || write.empties_buffer) {
    return false;
  }
  // A fade by the global current, or a blink by shutdown, sets the LEDs again without writing them.
  const bool follows_picture =
      (changed_chips_ & model::only_chip(write.chip)) != 0 &&
      begin_with_page_select(write.chip, begin) - pass_.end >= longest_afterthought;
  return follows_picture ||
         std::any_of(led_settings_.begin(), led_settings_.end(), [&](const noted_write& earlier) {
           return earlier.marks.first == write.marks.first &&
                  (earlier.changed_bits & write.changed_bits) != 0;
         });
}

// False if the pass had the register already.
inline bool pass_tracker::mark_written(const noted_write& write) {
  mark* const own = &marks_[write.marks.first];
  const bool is_new = *own == 0;
  if (!marked_.empty() && marked_.back().first + marked_.back().count == write.marks.first) {
    marked_.back().count += write.marks.count;
  } else if (is_new || write.marks.count > 1) {
    marked_.push_back(write.marks);
  }
  std::fill_n(own, write.marks.count, static_cast<mark>(*own | written | write.changed_bits));
  changed_chips_ |= write.changes_leds ? model::only_chip(write.chip) : 0;
  if (write.about != noted_write::subject::setting) {
    has_cells_ = true;
    led_settings_.clear();
  } else if (write.changes_leds) {
    led_settings_.push_back(write);
  }
  return is_new;
}

void pass_tracker::note_page_selects(const bus_progress& bus,
                                     const model::seen_transaction& transaction) {
  for (model::chip_set rest = bus.unlocked | bus.selected; rest != 0; rest &= rest - 1) {
    const int chip = model::first_chip(rest);
    selection& select = chips_[chip].page_select;
    const bool follows_unlock = (selecting_ & ~bus.unlocked & model::only_chip(chip)) != 0 &&
                                select.is_only_unlock && transaction.begin - select.end < pass_gap;
    select = {follows_unlock ? select.begin : transaction.begin, transaction.end,
              (bus.selected & model::only_chip(chip)) == 0};
    selecting_ |= model::only_chip(chip);
  }
}

picoseconds pass_tracker::begin_with_page_select(int chip, picoseconds begin) const {
  const selection& select = chips_[chip].page_select;
  return (selecting_ & model::only_chip(chip)) != 0 && begin - select.end < pass_gap ? select.begin
                                                                                     : begin;
}

void pass_tracker::begin_pass(picoseconds begin) {
  for (const marked_range& range : marked_) {
    std::fill_n(&marks_[range.first], range.count, mark{0});
  }
  marked_.clear();
  led_settings_.clear();
  pass_ = {begin, begin};
  changed_chips_ = 0;
  has_cells_ = has_lapsed_ = false;
}

}  // namespace is31sim::meters
