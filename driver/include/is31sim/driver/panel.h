// A picture of RGB pixels on any number of chips of any classes, held within a current budget.
#pragma once

#include "panel_chip.h"

namespace is31 {

// All but the picture's memory, which panel<> adds. Take this type to draw on a panel of any size.
class panel_base {
 public:
  // The chips, the layout's table and the picture must outlive the panel.
  panel_base(panel_chip* chips, uint8_t chip_count, const pixel_layout& layout, rgb* picture,
             uint16_t pixel_count)
      : chips_(chips),
        layout_(layout),
        picture_(picture),
        size_(pixel_count),
        chip_count_(chip_count) {}
  panel_base(const panel_base&) = delete;
  panel_base& operator=(const panel_base&) = delete;

  uint16_t size() const { return size_; }
  pixel pixel_at(uint16_t index) const { return index < size_ ? layout_[index] : pixel(); }
  uint16_t width() const { return extent(&pixel::x); }
  uint16_t height() const { return extent(&pixel::y); }

  // size() if there is no such pixel. The search goes on from the last, so raster order is quick.
  uint16_t index_at(int x, int y) const {
    for (uint16_t tried = 0; tried < size_; ++tried) {
      const pixel found = layout_[last_found_];
      if (found.x == x && found.y == y) {
        return last_found_;
      }
      last_found_ = static_cast<uint16_t>(last_found_ + 1 < size_ ? last_found_ + 1 : 0);
    }
    return size_;
  }

  // Drawing, which takes effect at the next flush(). These return false if there is no such pixel.
  bool set_pixel(uint16_t index, const rgb& colour) {
    if (index >= size_) {
      return false;
    }
    picture_[index].red = colour.red;
    picture_[index].green = colour.green;
    picture_[index].blue = colour.blue;
    changed_ = true;
    return true;
  }
  bool set_pixel(int x, int y, const rgb& colour) { return set_pixel(index_at(x, y), colour); }

  void fill(const rgb& colour) {
    for (uint16_t index = 0; index < size_; ++index) {
      set_pixel(index, colour);
    }
  }

  // A colour for each pixel, in the table's order.
  void draw(const rgb* colours) {
    for (uint16_t index = 0; index < size_; ++index) {
      set_pixel(index, colours[index]);
    }
  }

  // An image, row after row, with its top left corner on (0, 0). Pixels outside it stay.
  void draw(const rgb* image, uint16_t columns, uint16_t rows) {
    for (uint16_t index = 0; index < size_; ++index) {
      const pixel each = layout_[index];
      if (each.x < columns && each.y < rows) {
        set_pixel(index, image[size_t{each.y} * columns + each.x]);
      }
    }
  }

  // As drawn, before any dimming. Black if there is no such pixel.
  rgb colour(uint16_t index) const {
    return index < size_ ? rgb{picture_[index].red, picture_[index].green, picture_[index].blue}
                         : rgb{0, 0, 0};
  }

  // Scales the whole picture by value/255.
  void set_brightness(uint8_t value) {
    brightness_ = value;
    changed_ = true;
  }

  // The chips' average supply current then never passes the budget: a picture that would is dimmed.
  // Refused if a chip has no REXT given, or the chips and their other LEDs alone need more. The
  // pixels then stay dark, so that a refusal which is ignored does no harm.
  IS31_NODISCARD status limit_current(uint16_t budget_ma) {
    uint32_t fixed = 0;
    bool is_known = true;
    for (uint8_t index = 0; index < chip_count_; ++index) {
      fixed = detail::saturating_add(fixed, chips_[index].fixed_load_);
      is_known = is_known && chips_[index].step_load_ != 0;
    }
    const uint32_t budget = budget_ma * (1000 * detail::load_per_ua);
    room_ = is_known ? detail::saturating_subtract(budget, fixed) : 0;
    changed_ = true;
    return room_ != 0 ? status::ok : status::invalid_argument;
  }

  // What the last flush scaled the picture by, in 1/256, for the brightness or the budget.
  uint16_t scale() const { return scale_; }

  // Bounds the processor time of a flush, which then returns in_progress until it has been through
  // the picture twice. 0 is no bound.
  void set_pixels_per_flush(uint8_t count) { pixels_per_flush_ = count; }

  // Flushes every chip, and returns the first failure. A chip that fails holds up no other.
  // invalid_argument tells that the table names a chip or an LED that does not exist.
  IS31_NODISCARD status flush() {
    status result = stage_ == stage::idle ? catch_up() : status::ok;
    // Where the budget has no room for both pictures, a second round raises what the first could
    // not.
    for (uint8_t rounds = pixels_per_flush_ != 0 ? 1 : 2;
         rounds > 0 && !any_is(panel_chip::sync::sending); --rounds) {
      if (!render()) {
        return detail::worse(result, in_progress);
      }
      result = detail::worse(result, flush_working_chips());
      if (!changed_) {
        break;
      }
    }
    if (result != status::ok) {
      return result;
    }
    if (pixels_per_flush_ != 0 && (changed_ || any_is(panel_chip::sync::failing))) {
      return in_progress;
    }
    return has_bad_pixel_ ? status::invalid_argument : status::ok;
  }

 private:
  enum class stage : uint8_t { idle, measuring, drawing };

  // Goes on with the chips whose last flush is under way, or has failed.
  status catch_up() {
    status result = status::ok;
    for (uint8_t index = chip_count_; index-- > 0;) {
      panel_chip& chip = chips_[index];
      if (chip.sync_ != panel_chip::sync::up_to_date) {
        const bool was_failing = is_failing(chip);
        result = detail::worse(result, chip.flush());
        changed_ = changed_ || was_failing != is_failing(chip);
      }
    }
    return result;
  }

  static bool is_failing(const panel_chip& chip) { return chip.sync_ == panel_chip::sync::failing; }

  bool any_is(panel_chip::sync state) const {
    for (uint8_t index = 0; index < chip_count_; ++index) {
      if (chips_[index].sync_ == state) {
        return true;
      }
    }
    return false;
  }

  // The last chip first, as a sync group does.
  status flush_working_chips() {
    status result = status::ok;
    for (uint8_t index = chip_count_; index-- > 0;) {
      if (!is_failing(chips_[index])) {
        result = detail::worse(result, chips_[index].flush());
      }
    }
    return result;
  }

  uint16_t extent(uint8_t pixel::*axis) const {
    uint16_t end = 0;
    for (uint16_t index = 0; index < size_; ++index) {
      const uint8_t place = layout_[index].*axis;
      end = place < end ? end : static_cast<uint16_t>(place + 1);
    }
    return end;
  }

  static uint8_t larger(uint8_t one, uint8_t other) { return one > other ? one : other; }

  // 256 x room / wanted, rounded down, and at most 256.
  static uint16_t share(uint32_t room, uint32_t wanted) {
    if (room >= wanted) {
      return room != 0 ? 256 : 0;
    }
    for (; room >> 24 != 0; room /= 2) {
      wanted = wanted / 2 + 1;
    }
    return static_cast<uint16_t>(room * 256 / wanted);
  }

  // Draws a changed picture on the chips that answer, which are all up to date. False if the bound
  // on pixels has cut it short.
  bool render() {
    if (stage_ == stage::idle && changed_) {
      start_render();
    }
    for (uint8_t done = 0; stage_ != stage::idle; ++done) {
      if (pixels_per_flush_ != 0 && done == pixels_per_flush_) {
        return false;
      }
      if (next_pixel_ < size_) {
        render_pixel(next_pixel_++);
      } else if (stage_ == stage::measuring) {
        start_drawing();
      } else {
        stage_ = stage::idle;
      }
    }
    return true;
  }

  // A chip that does not answer keeps its share of the budget.
  void start_render() {
    changed_ = false;
    spare_ = room_;
    wanted_ = 0;
    for (uint8_t index = 0; index < chip_count_; ++index) {
      panel_chip& chip = chips_[index];
      if (is_failing(chip)) {
        spare_ = detail::saturating_subtract(spare_, chip.held_load_);
      } else {
        chip.held_load_ = 0;
      }
    }
    next_pixel_ = 0;
    stage_ = stage::measuring;
  }

  void start_drawing() {
    const uint16_t affordable = share(spare_, wanted_);
    const uint16_t chosen = static_cast<uint16_t>(brightness_ + (brightness_ != 0 ? 1 : 0));
    scale_ = affordable < chosen ? affordable : chosen;
    for (uint8_t index = 0; index < chip_count_; ++index) {
      if (!is_failing(chips_[index])) {
        spare_ = detail::saturating_subtract(spare_, chips_[index].held_load_);
      }
    }
    next_pixel_ = 0;
    stage_ = stage::drawing;
  }

  void render_pixel(uint16_t index) {
    const pixel each = layout_[index];
    if (each.chip >= chip_count_) {
      has_bad_pixel_ = true;
      return;
    }
    panel_chip& chip = chips_[each.chip];
    const rgb& wanted = picture_[index];
    const bool has_one_led = each.green.first == 0 && each.blue.first == 0;
    render_led(chip, each.red,
               has_one_led ? larger(wanted.red, larger(wanted.green, wanted.blue)) : wanted.red);
    render_led(chip, each.green, wanted.green);
    render_led(chip, each.blue, wanted.blue);
  }

  // Until the flush is over, any LED may show its old value or its new one. So an LED is raised
  // only if the budget has room for that with none of the others lowered yet.
  void render_led(panel_chip& chip, const led_place& at, uint8_t value) {
    if (at.first == 0 || is_failing(chip)) {
      return;
    }
    const uint8_t now = chip.pwm_of_(chip.chip_, at);
    if (stage_ == stage::measuring) {
      chip.held_load_ += chip.load_of(now);
      wanted_ = detail::saturating_add(wanted_, chip.load_of(value));
      return;
    }
    const uint8_t pwm = static_cast<uint8_t>(value * scale_ >> 8);
    if (pwm > now) {
      const uint32_t rise = chip.load_of(static_cast<uint8_t>(pwm - now));
      if (rise > spare_) {
        changed_ = true;
        return;
      }
      spare_ -= rise;
      chip.held_load_ += rise;
    }
    has_bad_pixel_ = !chip.set_pwm_(chip.chip_, at, pwm) || has_bad_pixel_;
  }

  panel_chip* chips_;
  pixel_layout layout_;
  rgb* picture_;
  uint32_t room_ = detail::highest_load;  // the budget, less what is not the pixels'
  uint32_t spare_ = 0;                    // these two are of the render under way
  uint32_t wanted_ = 0;
  uint16_t size_;
  uint16_t next_pixel_ = 0;
  uint16_t scale_ = 256;
  mutable uint16_t last_found_ = 0;
  uint8_t chip_count_;
  uint8_t pixels_per_flush_ = 0;
  stage stage_ = stage::idle;
  uint8_t brightness_ = 255;
  bool changed_ = true;  // the chips do not hold the picture yet
  bool has_bad_pixel_ = false;
};

// Starts black. Set the chips up yourself, and then draw on the panel and flush it.
template <uint16_t PixelCount>
class panel : public panel_base {
 public:
  template <size_t ChipCount, bool InFlash>
  panel(panel_chip (&chip_list)[ChipCount],
        const detail::pixel_in<InFlash> (&pixel_list)[PixelCount])
      : panel_base(chip_list, ChipCount,
                   pixel_layout(reinterpret_cast<const pixel*>(pixel_list), InFlash), colours_,
                   PixelCount) {
    detail::zero(colours_);
  }
  template <size_t ChipCount>
  panel(panel_chip (&chip_list)[ChipCount], const pixel (&&pixel_list)[PixelCount]) = delete;

  // For wiring that follows a rule: `pixel_of` gives the pixel of each index.
  template <size_t ChipCount>
  panel(panel_chip (&chip_list)[ChipCount], pixel (*pixel_of)(uint16_t index))
      : panel_base(chip_list, ChipCount, pixel_layout(pixel_of), colours_, PixelCount) {
    detail::zero(colours_);
  }

 private:
  rgb colours_[PixelCount];
};

}  // namespace is31
