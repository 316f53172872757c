// SPDX-License-Identifier: MIT
// The C interface of <is31sim/driver_c.h>. With -ffunction-sections and --gc-sections, a firmware
// pays only for the calls that it makes.
#include "chip_calls.h"

namespace {

namespace calls = is31::detail::calls;
using is31::detail::at_address;
using is31::detail::c_background;
using is31::detail::head_of;
using is31::detail::status_of;
using is31::detail::visit;

void construct(is31_chip* chip, unsigned part, is31::bus* i2c, uint8_t address,
               const is31_pin* sdb) {
  is31::output_pin* const pin = new (at_address{head_of(chip).pin_memory}) is31::detail::c_pin(sdb);
  head_of(chip).part = part;
  visit<calls::construct>(chip, false, i2c, address, sdb != nullptr ? pin : nullptr);
}

c_background& object_of(is31_background* background) {
  return *reinterpret_cast<c_background*>(background);
}

is31::panel_base& object_of(is31_panel* panel) {
  return *reinterpret_cast<is31::panel_base*>(panel);
}

const is31::rgb* colours_of(const is31_rgb* colours) {
  return reinterpret_cast<const is31::rgb*>(colours);
}

}  // namespace

// A size that differs tells that the caller was compiled with another IS31_PARTS.
void is31_init_sized(is31_chip* chip, size_t size, unsigned part, const is31_bus* bus,
                     uint8_t address, const is31_pin* sdb) {
  head_of(chip).part = 0;
  if (size >= sizeof *chip) {
    construct(chip, part,
              new (at_address{head_of(chip).bus_memory}) is31::detail::c_bus<const is31_bus&>(*bus),
              address, sdb);
  }
}

void is31_init_queued_sized(is31_chip* chip, size_t size, unsigned part,
                            is31_background* background, uint8_t address, const is31_pin* sdb,
                            uint8_t* queue, uint16_t queue_bytes) {
  using is31::detail::transfer_queue;
  head_of(chip).part = 0;
  if (size >= sizeof *chip && queue_bytes >= transfer_queue::least_bytes) {
    construct(chip, part,
              new (at_address{head_of(chip).bus_memory})
                  transfer_queue(object_of(background), queue, queue_bytes),
              address, sdb);
  }
}

is31_status is31_begin(is31_chip* chip, uint8_t global_current) {
  return status_of<calls::begin>(chip, global_current);
}
void is31_take_over(is31_chip* chip, uint8_t global_current) {
  visit<calls::take_over>(chip, false, global_current);
}
is31_status is31_flush(is31_chip* chip) { return status_of<calls::flush>(chip); }
is31_status is31_restore(is31_chip* chip) { return status_of<calls::restore>(chip); }
is31_status is31_sleep(is31_chip* chip) { return status_of<calls::sleep>(chip); }
is31_status is31_wake(is31_chip* chip) { return status_of<calls::wake>(chip); }
is31_status is31_power_down(is31_chip* chip) { return status_of<calls::power_down>(chip); }
is31_status is31_power_up(is31_chip* chip) { return status_of<calls::power_up>(chip); }

is31_status is31_set_global_current(is31_chip* chip, uint8_t value) {
  return status_of<calls::set_global_current>(chip, value);
}
is31_status is31_set_pwm_frequency(is31_chip* chip, uint16_t hertz) {
  return status_of<calls::set_pwm_frequency>(chip, hertz);
}

bool is31_set_led(is31_chip* chip, uint8_t sw, uint8_t cs, uint8_t pwm) {
  return visit<calls::set_led>(chip, false, is31::led_place{sw, cs}, pwm);
}
bool is31_switch_led(is31_chip* chip, uint8_t sw, uint8_t cs, bool on) {
  return visit<calls::switch_led>(chip, false, is31::led_place{sw, cs}, on);
}
uint8_t is31_led(is31_chip* chip, uint8_t sw, uint8_t cs) {
  return visit<calls::led>(chip, uint8_t{0}, is31::led_place{sw, cs});
}
void is31_fill(is31_chip* chip, uint8_t pwm) { visit<calls::fill>(chip, false, pwm); }
uint8_t is31_gamma_correct(uint8_t brightness) { return is31::gamma_correct(brightness); }

bool is31_set_engine(is31_chip* chip, uint8_t sw, uint8_t cs, uint8_t engine) {
  return engine <= static_cast<uint8_t>(is31::engine::third) &&
         visit<calls::set_engine>(chip, false, sw, cs, static_cast<is31::engine>(engine));
}
is31_status is31_start_breathing(is31_chip* chip, const is31_breath* programs, uint8_t count) {
  return status_of<calls::start_breathing>(chip, programs, count);
}
is31_status is31_stop_breathing(is31_chip* chip) { return status_of<calls::stop_breathing>(chip); }

is31_status is31_detect_faults(is31_chip* chip, is31_fault_handler found, void* context) {
  return status_of<calls::detect_faults>(chip, found, context);
}

is31_status is31_set_sync(is31_chip* chip, is31_sync_role role) {
  return status_of<calls::set_sync>(chip, static_cast<is31::sync_role>(role));
}

void is31_background_init(is31_background* background, const is31_bus* bus, uint8_t slice_bytes,
                          is31_starter start) {
  new (at_address{background}) c_background(*bus, slice_bytes, start);
}
void is31_poll(is31_background* background, uint32_t now_ms) { object_of(background).poll(now_ms); }
void is31_finished(is31_background* background, is31_status result) {
  object_of(background).finished(static_cast<is31::status>(result));
}
bool is31_is_idle(is31_background* background) { return object_of(background).is_idle(); }

is31_status is31_panel_init_sized(is31_panel* panel, size_t size, const is31_panel_chip* chips,
                                  uint8_t chip_count, const is31_pixel* table, bool is_in_flash,
                                  is31_rgb* picture, uint16_t pixel_count) {
  if (size < sizeof *panel || chip_count > IS31_PANEL_CHIPS) {
    return IS31_INVALID_ARGUMENT;
  }
  is31::detail::c_panel& memory = *reinterpret_cast<is31::detail::c_panel*>(panel);
  for (uint8_t index = 0; index < chip_count; ++index) {
    void* const place = memory.chip_memory[index];
    if (!visit<calls::join_panel>(chips[index].chip, false, &chips[index], place)) {
      return IS31_INVALID_ARGUMENT;
    }
  }
  new (at_address{memory.base_memory})
      is31::panel_base(reinterpret_cast<is31::panel_chip*>(memory.chip_memory), chip_count,
                       is31::pixel_layout(reinterpret_cast<const is31::pixel*>(table), is_in_flash),
                       reinterpret_cast<is31::rgb*>(picture), pixel_count);
  object_of(panel).fill({0, 0, 0});
  return IS31_OK;
}

bool is31_panel_set_pixel(is31_panel* panel, uint16_t index, is31_rgb colour) {
  return object_of(panel).set_pixel(index, {colour.red, colour.green, colour.blue});
}
bool is31_panel_set_xy(is31_panel* panel, int x, int y, is31_rgb colour) {
  return object_of(panel).set_pixel(x, y, {colour.red, colour.green, colour.blue});
}
void is31_panel_fill(is31_panel* panel, is31_rgb colour) {
  object_of(panel).fill({colour.red, colour.green, colour.blue});
}
void is31_panel_draw(is31_panel* panel, const is31_rgb* colours) {
  object_of(panel).draw(colours_of(colours));
}
void is31_panel_draw_image(is31_panel* panel, const is31_rgb* image, uint16_t columns,
                           uint16_t rows) {
  object_of(panel).draw(colours_of(image), columns, rows);
}
void is31_panel_set_brightness(is31_panel* panel, uint8_t value) {
  object_of(panel).set_brightness(value);
}
void is31_panel_set_pixels_per_flush(is31_panel* panel, uint8_t count) {
  object_of(panel).set_pixels_per_flush(count);
}
is31_status is31_panel_limit_current(is31_panel* panel, uint16_t budget_ma) {
  return static_cast<is31_status>(object_of(panel).limit_current(budget_ma));
}
is31_status is31_panel_flush(is31_panel* panel) {
  return static_cast<is31_status>(object_of(panel).flush());
}
