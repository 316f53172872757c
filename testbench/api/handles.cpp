#include <fmt/format.h>
#include <is31sim/board.h>

#include <ostream>
#include <stdexcept>

#include "testbench/api/board_state.h"
#include "testbench/engine/rules/darkness.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim {
namespace {

const chip_spec& spec_of(const detail::board_state& board, int chip) {
  return board.source.board.chips[chip];
}

const model::part_info& part_of(const detail::board_state& board, int chip) {
  return model::info(spec_of(board, chip).id);
}

[[noreturn]] void throw_no_such_led(const model::part_info& chip, const std::string& asked) {
  throw std::out_of_range(fmt::format(
      "the {} has no {}; use {}", chip.name, asked,
      chip.leds.has_rows()
          ? fmt::format("led(1, 1) to led({}, {})", chip.leds.rows.count, chip.leds.columns.count)
          : fmt::format("out(1) to out({})", chip.led_count())));
}

void require_pin(bool has_it, const model::part_info& chip, const char* pin) {
  if (!has_it) {
    throw std::out_of_range(fmt::format("the {} has no {} pin", chip.name, pin));
  }
}

}  // namespace

std::string led_handle::name() const {
  return spec_of(*board_, chip_).name + "." + model::led_name(part_of(*board_, chip_), led_);
}

double led_handle::milliamps() const {
  return board_->core(chip_).led_average_ma(led_, board_->started().now());
}

double led_handle::mean_milliamps() const { return board_->core(chip_).led_mean_ma(led_); }

bool led_handle::is_on() const { return why_dark().empty(); }

bool led_handle::is_breathing() const {
  return describe_chip(board_->core(chip_)).leds[led_].breathing;
}

std::string led_handle::why_dark() const {
  return rules::why_dark(board_->core(chip_), led_, board_->started().now());
}

void led_handle::set_fault(led_fault fault) const {
  board_->started().apply(stimuli::break_led{chip_, led_, fault});
}

std::string chip_handle::name() const { return spec_of(*board_, chip_).name; }

int chip_handle::address() const { return spec_of(*board_, chip_).address; }

led_handle chip_handle::led(int sw, int cs) const {
  const model::part_info& chip = part_of(*board_, chip_);
  const std::optional<int> index =
      chip.leds.has_rows() ? model::led_at(chip, sw, cs) : std::nullopt;
  if (!index) {
    throw_no_such_led(
        chip, chip.leds.has_rows() ? chip.leds.name_at(sw, cs) : fmt::format("SW{}.CS{}", sw, cs));
  }
  return {*board_, chip_, *index};
}

led_handle chip_handle::out(int output) const {
  const model::part_info& chip = part_of(*board_, chip_);
  const std::optional<int> index =
      chip.leds.has_rows() ? std::nullopt : model::led_at(chip, 1, output);
  if (!index) {
    throw_no_such_led(chip, fmt::format("OUT{}", output));
  }
  return {*board_, chip_, *index};
}

std::vector<led_handle> chip_handle::leds() const {
  std::vector<led_handle> all;
  const int count = part_of(*board_, chip_).led_count();
  all.reserve(count);
  for (int index = 0; index < count; ++index) {
    all.push_back({*board_, chip_, index});
  }
  return all;
}

power_state chip_handle::state() const { return board_->core(chip_).status().state; }

supply_current chip_handle::supply() const { return board_->core(chip_).supply(); }

double chip_handle::junction_celsius() const {
  const model::chip_core& core = board_->core(chip_);
  return core.setup().junction_celsius(core.supply_at(core.now()).power_mw);
}

std::uint8_t chip_handle::peek(int page, std::uint8_t address) const {
  const model::part_info& chip = part_of(*board_, chip_);
  if (!chip.registers.has_page(page)) {
    throw std::out_of_range(fmt::format("the {} has no page {}", chip.name, page));
  }
  return board_->core(chip_).peek(page, address);
}

void chip_handle::wire(const std::string& pin, const std::string& gpio) {
  chip_spec& wired = board_->description("wire").chips[chip_];
  const model::part_info& chip = model::info(wired.id);
  if (text::equal_ignoring_case(pin, "SDB")) {
    wired.sdb_gpio = gpio;
  } else if (text::equal_ignoring_case(pin, "IICRST")) {
    require_pin(chip.has(model::feature::iicrst_pin), chip, "IICRST");
    wired.iicrst_gpio = gpio;
  } else if (text::equal_ignoring_case(pin, "INTB")) {
    require_pin(chip.has(model::feature::intb_pin), chip, "INTB");
    wired.intb_gpio = gpio;
  } else {
    throw std::out_of_range(
        fmt::format("there is no pin {}; use SDB, IICRST or INTB", text::quote(pin)));
  }
}

void chip_handle::set_sdb(bool level) {
  board_->started().apply(stimuli::set_pin{chip_, chip_pin::sdb, level});
}

void chip_handle::set_iicrst(bool level) {
  const model::part_info& chip = part_of(*board_, chip_);
  require_pin(chip.has(model::feature::iicrst_pin), chip, "IICRST");
  board_->started().apply(stimuli::set_pin{chip_, chip_pin::iicrst, level});
}

bool chip_handle::intb() const {
  const model::part_info& chip = part_of(*board_, chip_);
  require_pin(chip.has(model::feature::intb_pin), chip, "INTB");
  return board_->core(chip_).status().intb;
}

void chip_handle::power_cycle() { board_->started().apply(stimuli::power_cycle{chip_}); }

void chip_handle::go_absent(picoseconds duration) {
  board_->started().apply(stimuli::go_absent{chip_, duration});
}

std::ostream& operator<<(std::ostream& stream, const led_handle& led) {
  stream << led.name() << ", which draws " << text::format_milliamps(led.milliamps());
  if (led.is_breathing()) {
    stream << " and is breathing";
  }
  return led.is_on() ? stream : stream << " and is dark: " << led.why_dark();
}

std::ostream& operator<<(std::ostream& stream, const chip_handle& chip) {
  return stream << fmt::format("{} at {:#x}", chip.name(), chip.address());
}

}  // namespace is31sim
