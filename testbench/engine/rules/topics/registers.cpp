// page-locked, reserved-code, write-to-read-only, read-of-write-only, unmapped-write,
// reserved-bits, page-after-reset
#include <fmt/format.h>

#include <vector>

#include "testbench/engine/rules/chip_queries.h"
#include "testbench/engine/rules/topic.h"

namespace is31sim::rules {
namespace {

using model::access_outcome;
using model::register_access;
using model::register_kind;

wording locked_page(const model::chip_core& chip, const register_access& access) {
  const std::string select = address_of(chip, register_kind::page_select);
  return {fmt::format("{} is written with {:02X}h while the chip is locked. The chip acknowledges "
                      "it but stays on page {}, so the bytes that follow land there.",
                      select, access.values[0], access.page),
          fmt::format("Write {} before every write to {}.",
                      command_for(chip, register_kind::unlock), select)};
}

// "0 to 3", or "0 to 7, 11"
std::string list_pages(const model::register_map& registers) {
  std::string list;
  for (const model::register_page& page : registers.pages) {
    if (!registers.has_page(page.number - 1)) {
      list += fmt::format("{}{}", list.empty() ? "" : ", ", page.number);
    } else if (!registers.has_page(page.number + 1)) {
      list += fmt::format(" to {}", page.number);
    }
  }
  return list;
}

wording reserved_code_in(const model::chip_core& chip, const register_access& access) {
  const model::reserved_code& code = *access.reserved;
  if (access.target.kind == register_kind::page_select) {
    return {fmt::format("{:02X}h is written with {:02X}h, but there are only pages {}. The chip "
                        "stays on page {}, so the bytes that follow land there.",
                        access.address, access.values[0], list_pages(chip.part().registers),
                        access.page),
            std::string{code.fix}};
  }
  return {fmt::format("{:02X}h is written to {}, which gives {} a reserved code. What a real chip "
                      "does is not documented; the model takes {}.",
                      access.values[0], name_register(chip, access.page, access.address),
                      code.field, code.acts_as),
          std::string{code.fix}};
}

wording read_only_written(const model::chip_core& chip, const register_access& access) {
  wording words{
      fmt::format("{:02X}h is written to {}, which is read-only. The chip acknowledges "
                  "the byte and does nothing.",
                  access.values[0], name_register(chip, access.page, access.address))};
  const model::register_map& registers = chip.part().registers;
  if (access.target.kind == register_kind::reset) {
    words.fix =
        fmt::format("To reset the chip, read {}.", registers.place_of(register_kind::reset).text());
  } else if (access.target.kind == register_kind::interrupt_status) {
    words.fix = fmt::format("To clear the flags, read {:02X}h.", access.address);
  } else if (registers.has(register_kind::on_off) && access.target.cell_count > 0) {
    const model::register_block& switches = registers.block(register_kind::on_off);
    words.fix = fmt::format(
        "Check that the right page is selected; the on/off registers of page {} end at {:02X}h.",
        switches.page, switches.last);
  }
  return words;
}

wording reserved_bits_set(const model::chip_core& chip, const register_access& access, int bits) {
  const std::string start = fmt::format("{:02X}h is written to {}", access.values[0],
                                        name_register(chip, access.page, access.address));
  const std::optional<model::missing_field>& missing = chip.part().registers.missing;
  if (missing && access.target.kind == missing->kind && (bits & missing->bits) != 0) {
    return {fmt::format("{}, but the {} has no {}.", start, chip.part().name, missing->effect),
            std::string{missing->fix}};
  }
  return {fmt::format("{}, which sets the reserved bits {:02X}h. The model ignores them; what a "
                      "real chip does is not documented.",
                      start, bits),
          fmt::format("Keep to the bits {:02X}h of this register, and check that the right page is "
                      "selected.",
                      ~access.target.reserved_bits & 0xff)};
}

bool is_meant_as_reset(const model::part_info& part, const register_access& read) {
  if (read.position > 0 || !part.has(register_kind::reset)) {
    return false;
  }
  const model::register_block& reset = part.registers.block(register_kind::reset);
  return reset.mode == model::register_mode::read_only && reset.first == read.address;
}

wording reset_on_wrong_page(const model::chip_core& chip, const register_access& access) {
  const model::register_place reset = chip.part().registers.place_of(register_kind::reset);
  return {fmt::format("{} is read, which looks like a reset on the wrong page. Only a read on page "
                      "{} resets the chip; here the register is write-only, and the chip keeps all "
                      "its settings.",
                      name_register(chip, access.page, access.address), reset.page),
          fmt::format("Select page {} before reading {}.", reset.page, reset.address_text())};
}

wording cell_without_led(const model::chip_core& chip, int page, int address, int value) {
  return {fmt::format("{:02X}h is written to {:02X}h on page {}, a cell that has no LED on the {}. "
                      "Nothing lights for it.",
                      value, address, page, chip.part().name),
          std::string{chip.part().how_to.only_bonded_cells}};
}

class register_topic final : public chip_topic {
 public:
  register_topic(const model::chip_core& chip, finding_log& log)
      : chip_topic(chip, log), has_no_led_(chip.part().cell_count()) {
    for (int cell = 0; cell < chip.part().cell_count(); ++cell) {
      has_no_led_[cell] = !model::led_of(chip.part(), cell);
      has_gaps_ |= has_no_led_[cell] != 0;
    }
  }

  interests wants() const override {
    const bool pwm_may_be_wrong = has_gaps_ || page_in_doubt_;
    return {interests::events |
            (pwm_may_be_wrong ? interests::every_access : interests::every_access_but_pwm_writes)};
  }

  void on_access(const model::chip_core& /*chip*/, const register_access& access) override {
    if (page_lost_ && access.target.paged) {
      return;
    }
    if (page_in_doubt_ && access.target.paged) {
      check_page_after_reset(access);
    }
    if (access.is_read) {
      check_read(access);
    } else {
      check_write(access);
    }
  }

  void on_event(const model::chip_core& /*chip*/, const model::chip_event& event) override {
    if (event.has(model::chip_event::power_cycle)) {
      page_lost_ |= event.before.page != chip_.status().page;
      unlock_lost_ |= event.before.unlocked;
      doubt_page(false);
    } else if (event.has(model::chip_event::reset)) {
      doubt_page(chip_.part().has(register_kind::page_select));
    }
  }

 private:
  void doubt_page(bool doubted) {
    if (doubted != page_in_doubt_) {
      page_in_doubt_ = doubted;
      reconsider();
    }
  }

  void check_page_after_reset(const register_access& access) {
    // A longer read of the reset register runs on past it.
    if (access.is_read && access.position > 0) {
      return;
    }
    log_.record_unless_probe("page-after-reset", this_chip(), access.time, [&] {
      return wording{fmt::format(
          "Register {:02X}h is {} after a reset, with no new page select. No datasheet says "
          "whether a reset keeps the page; this run {}.",
          access.address, access.is_read ? "read" : "written",
          chip_.setup().config.reset_clears_page
              ? "goes back to page 0 (reset_page=clear)"
              : fmt::format("stays on page {} (try reset_page=clear for the other answer)",
                            access.page))};
    });
  }

  void check_read(const register_access& access) {
    if (access.outcome != access_outcome::write_only ||
        !chip_.part().has(model::feature::readable)) {
      return;
    }
    log_.record_unless_probe("read-of-write-only", this_chip(), access.time, [&] {
      if (is_meant_as_reset(chip_.part(), access)) {
        return reset_on_wrong_page(chip_, access);
      }
      return wording{
          fmt::format("{} is read, but it is write-only. The read gives 0 and not what "
                      "was written, so a read-modify-write clears the other bits.",
                      name_register(chip_, access.page, access.address))};
    });
  }

  void check_write(const register_access& access) {
    if (access.target.kind == register_kind::page_select) {
      check_page_select(access);
    } else if (access.outcome == access_outcome::read_only) {
      if (access.values[0] != 0 || access.position == 0) {
        record("write-to-read-only", access, [&] { return read_only_written(chip_, access); });
      }
    } else if (access.target.kind == register_kind::unmapped) {
      check_reserved_address(access);
    } else {
      check_value(access);
    }
  }

  void check_page_select(const register_access& access) {
    if (access.outcome == access_outcome::locked_out) {
      if (unlock_lost_) {
        page_lost_ = true;
      } else {
        record("page-locked", access, [&] { return locked_page(chip_, access); });
      }
    } else if (access.reserved != nullptr) {
      record("reserved-code", access, [&] { return reserved_code_in(chip_, access); });
    } else {
      doubt_page(false);
      page_lost_ = false;
    }
    unlock_lost_ = false;
  }

  void check_reserved_address(const register_access& access) {
    if (access.values[0] == 0 || is_fill(access, 0)) {
      return;
    }
    record("unmapped-write", access, [&] {
      return wording{fmt::format(
          "{:02X}h is written to {}, where the {} has no register. The chip "
          "acknowledges the byte and drops it.",
          access.values[0], name_register(chip_, access.page, access.address), chip_.part().name)};
    });
  }

  void check_value(const register_access& access) {
    const register_kind kind = access.target.kind;
    if (has_gaps_ && (kind == register_kind::pwm || kind == register_kind::breath_mode)) {
      check_gaps(access);
    }
    if (access.reserved != nullptr) {
      record("reserved-code", access, [&] { return reserved_code_in(chip_, access); });
    }
    const int bits = access.values[0] & access.target.reserved_bits;
    if (bits != 0) {
      record("reserved-bits", access, [&] { return reserved_bits_set(chip_, access, bits); });
    }
  }

  void check_gaps(const register_access& access) {
    for (int offset = 0; offset < access.count; ++offset) {
      if (has_no_led_[access.target.index + offset] != 0 && access.values[offset] != 0 &&
          !is_fill(access, offset)) {
        log_.record("unmapped-write", this_chip(), time_of(access, offset), [&] {
          return cell_without_led(chip_, access.page, access.address + offset,
                                  access.values[offset]);
        });
        return;
      }
    }
  }

  void record(std::string_view rule_name, const register_access& access,
              const finding_log::describer& describe) {
    log_.record(rule_name, this_chip(), access.time, describe);
  }

  std::vector<std::uint8_t> has_no_led_;  // by cell
  bool has_gaps_ = false;
  bool page_in_doubt_ = false;  // since a reset
  // A power cycle took these away unseen, so where the driver's bytes land is not its mistake.
  bool page_lost_ = false;
  bool unlock_lost_ = false;
};

}  // namespace

topic_ptr watch_registers(const model::chip_core& chip, const rule_context& /*context*/,
                          finding_log& log) {
  return std::make_unique<register_topic>(chip, log);
}

}  // namespace is31sim::rules
