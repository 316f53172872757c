#include "testbench/platforms/qmk/check/key_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "testbench/platforms/qmk/check/key_labels.h"

namespace is31sim::qmk {
namespace {

using key_map = std::map<std::array<int, 2>, pixel_spec>;  // by switch
using xy_pair = std::array<double, 2>;

constexpr double spot_size = 0.5;  // of an LED with no key to itself
constexpr double usual_points_a_key = 15;

key_map keys_of(const json_value& layout) {
  key_map keys;
  for (const json_value& entry : layout["layout"].items) {
    const auto size = [&](const char* name) {
      return std::max(entry[name].number().value_or(1), 0.25);
    };
    if (const auto at = switch_of(entry)) {
      keys[*at] = {entry["label"].word,
                   entry["x"].number().value_or(0),
                   entry["y"].number().value_or(0),
                   size("w"),
                   size("h"),
                   {}};
    }
  }
  return keys;
}

// A label in the JSON is often just the switch's number (K3A, MX12, 2,11), or too long for a key.
bool is_legend(const std::string& label) {
  const bool is_numbered = label.find_first_of("0123456789") != std::string::npos;
  return !label.empty() && label.size() <= 5 &&
         !(is_numbered && label.size() > 2 && label[0] != 'F');
}

// Of the layout that has the most of the LEDs, and among equals the default keymap's.
key_map labelled_keys(keyboard& read) {
  const json_value& json = read.settings.json;
  const key_labels keymap = default_labels(read.settings.folder);
  if (!keymap.file.empty()) {
    read.inputs.push_back(keymap.file);
  }
  const std::string& alias = json["layout_aliases"][keymap.layout].word;
  const json_value& usual = json["layouts"][alias.empty() ? keymap.layout : alias];

  const auto lit_keys = [&](const key_map& keys) {
    return std::count_if(read.leds.begin(), read.leds.end(), [&](const matrix_led& led) {
      return led.switch_at && keys.count(*led.switch_at) != 0;
    });
  };
  key_map best = keys_of(usual);
  for (const json_value& layout : json["layouts"].items) {
    if (key_map keys = keys_of(layout); lit_keys(keys) > lit_keys(best)) {
      best = std::move(keys);
    }
  }

  const std::vector<json_value>& entries = usual["layout"].items;
  for (std::size_t key = 0; entries.size() == keymap.labels.size() && key < entries.size(); ++key) {
    const auto at = switch_of(entries[key]);
    if (at && best.count(*at) != 0 && !keymap.labels[key].empty() && !is_legend(best[*at].label)) {
      best[*at].label = keymap.labels[key];
    }
  }
  return best;
}

// From QMK's points to key units along one axis: a straight line through the keys' centres.
class axis_fit {
 public:
  void add(double from, double to) {
    ++count_;
    sum_from_ += from;
    sum_to_ += to;
    sum_squares_ += from * from;
    sum_products_ += from * to;
  }

  double operator()(double from) const {
    const double spread = count_ * sum_squares_ - sum_from_ * sum_from_;
    const double slope = spread > 0 ? (count_ * sum_products_ - sum_from_ * sum_to_) / spread
                                    : 1 / usual_points_a_key;
    return count_ == 0 ? slope * from : slope * (from - sum_from_ / count_) + sum_to_ / count_;
  }

 private:
  double count_ = 0, sum_from_ = 0, sum_to_ = 0, sum_squares_ = 0, sum_products_ = 0;
};

struct key_bounds {
  xy_pair low{HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL};

  void include(const pixel_spec& key) {
    low = {std::min(low[0], key.x), std::min(low[1], key.y)};
    high = {std::max(high[0], key.x + key.width), std::max(high[1], key.y + key.height)};
  }

  // Underglow shines from beneath the keys, so it is drawn just outside the nearest edge.
  xy_pair outside(xy_pair centre) const {
    const std::array<double, 4> depths{centre[0] - low[0], centre[1] - low[1], high[0] - centre[0],
                                       high[1] - centre[1]};
    const auto edge = std::min_element(depths.begin(), depths.end()) - depths.begin();
    for (const int axis : {0, 1}) {
      centre[axis] = std::clamp(centre[axis], low[axis] - spot_size, high[axis] + spot_size);
    }
    centre[edge % 2] = edge < 2 ? low[edge] - 1.5 * spot_size : high[edge % 2] + 1.5 * spot_size;
    return centre;
  }
};

pixel_spec spot_at(xy_pair centre) {
  const auto corner = [](double middle) { return std::round(8 * (middle - spot_size / 2)) / 8; };
  return {"", corner(centre[0]), corner(centre[1]), spot_size, spot_size, {}};
}

}  // namespace

std::optional<std::array<int, 2>> switch_of(const json_value& entry) {
  const std::vector<json_value>& pair = entry["matrix"].items;
  if (pair.size() != 2) {
    return std::nullopt;
  }
  return std::array{static_cast<int>(pair[0].number().value_or(0)),
                    static_cast<int>(pair[1].number().value_or(0))};
}

void lay_out_keys(keyboard& read) {
  key_map keys = labelled_keys(read);
  std::array<axis_fit, 2> fits;
  std::optional<key_bounds> bounds;
  std::vector<matrix_led*> spots;
  for (matrix_led& led : read.leds) {
    const auto key = led.switch_at ? keys.extract(*led.switch_at) : key_map::node_type{};
    if (!key) {
      spots.push_back(&led);
      continue;
    }
    led.pixel = key.mapped();
    (bounds ? *bounds : bounds.emplace()).include(led.pixel);
    if (led.point) {
      fits[0].add((*led.point)[0], led.pixel.x + led.pixel.width / 2);
      fits[1].add((*led.point)[1], led.pixel.y + led.pixel.height / 2);
    }
  }

  constexpr int unplaced_a_row = 16;
  int unplaced = 0;
  for (matrix_led* led : spots) {
    if (led->point) {
      const xy_pair centre{fits[0]((*led->point)[0]), fits[1]((*led->point)[1])};
      led->pixel = spot_at(bounds && led->is_underglow ? bounds->outside(centre) : centre);
    } else {
      const int row = unplaced / unplaced_a_row;
      led->pixel =
          spot_at({unplaced++ % unplaced_a_row + 0.5, (bounds ? bounds->high[1] : 0) + 2 + row});
    }
  }
  if (unplaced > 0) {
    read.remarks.push_back(fmt::format(
        "No place was found for {} of the LEDs, so they are drawn in rows of their own.",
        unplaced));
  }
}

}  // namespace is31sim::qmk
