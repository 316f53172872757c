#include "testbench/formats/report/html/part_data.h"

#include <fmt/format.h>

#include "testbench/formats/report/chip_grid.h"
#include "testbench/formats/report/html/page_data.h"
#include "testbench/formats/report/json.h"
#include "testbench/formats/report/wording.h"

namespace is31sim::report::html {
namespace {

using model::feature;
using model::register_kind;

// [page, address, bit], with -1 for every page and for a whole byte. Null if there is none.
std::string place_json(const model::part_info& part, register_kind kind, int cell) {
  if (!part.has(kind)) {
    return "null";
  }
  const model::register_place place = part.registers.place_of(kind, cell);
  return fmt::format("[{},{},{}]", place.page, place.address,
                     place.bits == 0xff ? -1 : __builtin_ctz(place.bits));
}

// With the registers of its first cell.
std::string led_json(const model::part_info& part, int led) {
  std::vector<std::string> cells;
  for (const int cell : model::cells_of(part, led)) {
    cells.push_back(std::to_string(cell));
  }
  const int first = model::cells_of(part, led).cells[0];
  const register_kind switch_kind =
      part.has(register_kind::on_off) ? register_kind::on_off : register_kind::led_control;
  return fmt::format(
      R"({{"name":"{}","cells":{},"pwm":{},"on":{},"engine":{}}})", model::led_name(part, led),
      json_array(cells), place_json(part, register_kind::pwm, first),
      place_json(part, switch_kind, first), place_json(part, register_kind::breath_mode, first));
}

// By number: each page's name and those of its registers.
std::string pages_json(const model::part_info& part) {
  std::vector<std::string> pages;
  for (const model::register_page& page : part.registers.pages) {
    std::vector<std::string> names(256);
    for (std::size_t address = 0; address < names.size(); ++address) {
      names[address] = json_string(model::register_name(part, page.number, address));
    }
    pages.push_back(fmt::format(R"("{}":{{"name":{},"registers":{}}})", page.number,
                                json_string(page.name), json_array(names)));
  }
  return "{" + joined(pages, ",") + "}";
}

std::string grid_json(const model::part_info& part) {
  std::vector<std::string> labels(grid_height(part));
  for (int row = 0; row < grid_height(part); ++row) {
    labels[row] = json_string(row_label(part, row));
  }
  return fmt::format(R"({{"columns":{},"rowLabels":{},"columnPrefix":{}}})", grid_width(part),
                     json_array(labels),
                     part.leds.has_rows() ? json_string(part.leds.columns.prefix) : "null");
}

}  // namespace

std::string part_json(const model::part_info& part) {
  std::vector<std::string> leds(part.led_count());
  for (int led = 0; led < part.led_count(); ++led) {
    leds[led] = led_json(part, led);
  }
  const int page_select = part.has(register_kind::page_select)
                              ? part.registers.place_of(register_kind::page_select).address
                              : -1;
  return fmt::format(R"("{}":{{"grid":{},"leds":{},"pages":{},"pageSelect":{},"cellCount":{},)"
                     R"("scaleSteps":{},"isBuffered":{},"hasGcc":{},"hasIntb":{}}})",
                     part.name, grid_json(part), json_array(leds), pages_json(part), page_select,
                     part.cell_count(), part.has(feature::cell_scaling) ? part.scale_steps : 0,
                     part.has(register_kind::update), part.has(register_kind::global_current),
                     part.has(feature::intb_pin));
}

}  // namespace is31sim::report::html
