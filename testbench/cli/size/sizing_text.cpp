#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "testbench/cli/size/sizing_report.h"
#include "testbench/formats/report/safe_text.h"
#include "testbench/formats/report/wording.h"
#include "testbench/support/text/safe_values.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::sizing {
namespace {

constexpr std::size_t screen_width = 100;
constexpr double example_capacitance_farads = 100e-12;

using text::format_hertz;
using text::format_milliamps;
using text::format_ohms;
using cells = std::vector<std::string>;

std::string paragraph(const std::string& lead, const std::string& words) {
  return report::wrapped(lead, text::printable(words), screen_width);
}

std::string aligned(const std::vector<cells>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const cells& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], report::text_width(row[column]));
    }
  }
  std::string lines;
  for (const cells& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      lines += "  " + row[column];
      lines.append(column + 1 < row.size() ? widths[column] - report::text_width(row[column]) : 0,
                   ' ');
    }
    lines += '\n';
  }
  return lines;
}

// Chips that give the same rows share them, so that a wall of chips still fits the screen.
template <typename RowsOfChip>
void add_rows(std::vector<cells>& table, const board_sizing& sized, const std::string& lead,
              RowsOfChip rows_of) {
  std::vector<std::pair<std::vector<cells>, std::vector<std::string>>> groups;
  for (const model::chip_setup& chip : sized.chips) {
    std::vector<cells> rows = rows_of(chip);
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const auto& each) { return each.first == rows; });
    if (group == groups.end()) {
      group = groups.insert(group, {std::move(rows), {}});
    }
    group->second.push_back(text::printable(chip.name));
  }
  for (auto& [rows, names] : groups) {
    std::string label =
        lead + (names.size() > 3 ? fmt::format("{} and {} more", names[0], names.size() - 1)
                                 : report::joined(names, ", "));
    for (cells& row : rows) {
      row.insert(row.begin(), std::exchange(label, ""));
      table.push_back(row);
    }
  }
}

std::string board_section(const board_sizing& sized) {
  std::vector<cells> table;
  std::set<std::string_view> caveats;
  add_rows(table, sized, "", [&](const model::chip_setup& chip) {
    const model::part_info& part = model::info(chip.id);
    caveats.insert(part.caveat);
    int fitted = 0;
    double vf_volts = 0;
    for (const model::led_load& led : chip.leds) {
      fitted += led.populated ? 1 : 0;
      vf_volts = std::max(vf_volts, led.populated ? led.vf_volts : 0);
    }
    const bool has_rext = part.has(model::feature::rext_pin);
    return std::vector<cells>{{std::string(part.name), report::counted(fitted, "LED"),
                               has_rext ? "REXT " + format_ohms(chip.rext_ohms()) : "no REXT",
                               fmt::format("VCC {:g} V", chip.vcc_volts()),
                               fmt::format("highest Vf {:g} V", vf_volts),
                               fmt::format("{:g} °C", chip.config.ambient_celsius)}};
  });
  std::string lines = "The board (change it with --set, as in '*.vcc=3.3V')\n" + aligned(table);
  for (const std::string_view caveat : caveats) {
    lines += caveat.empty() ? "" : paragraph("  ", fmt::format("Assumed: {}.", caveat));
  }
  return lines;
}

std::string load_section(const board_sizing& sized) {
  const auto both = [](const char* form, double typical, double worst, const char* unit) {
    const std::string pair = fmt::format("{0} ({0}) ", form);
    return fmt::format(pair, typical, worst) + unit;
  };
  std::vector<cells> table{{"", "Average", "Peak", "Dissipation", "Junction", "Least VCC"}};
  add_rows(table, sized, "", [&](const model::chip_setup& chip) {
    const chip_load& typical = sized.typical.loads[chip.index];
    const chip_load& worst = sized.worst.loads[chip.index];
    return std::vector<cells>{
        {both("{:.1f}", typical.average_ma, worst.average_ma, "mA"),
         both("{:.0f}", typical.peak_ma, worst.peak_ma, "mA"),
         both("{:.0f}", typical.power_mw, worst.power_mw, "mW"),
         both("{:.0f}", typical.junction_celsius, worst.junction_celsius, "°C"),
         both("{:.2f}", text::rounded_up(sized.typical.least_vcc_volts[chip.index]),
              text::rounded_up(sized.worst.least_vcc_volts[chip.index]), "V")}};
  });
  if (sized.chips.size() > 1) {
    table.push_back({"board",
                     both("{:.1f}", sized.typical.average_ma(), sized.worst.average_ma(), "mA"),
                     both("{:.0f}", sized.typical.peak_ma(), sized.worst.peak_ma(), "mA")});
  }
  return "Each chip with every LED at full: typical (worst case)\n" + aligned(table);
}

std::string rext_cell(const fitting_rext& rext) {
  return rext.ohms ? fmt::format("{}: buy {}", format_ohms(text::rounded_up(*rext.ohms)),
                                 format_ohms(text::e96_at_least(*rext.ohms)))
                   : "none fits";
}

std::string fit_section(const board_sizing& sized) {
  const auto set_by = [&](const std::optional<binding_limit>& limit) {
    return limit ? text::printable(sized.describe(*limit)) : "-";
  };
  std::vector<cells> table{{"", "Typical", "Worst case", "Set by"}};
  add_rows(table, sized, "least REXT, ", [&](const model::chip_setup& chip) {
    const fitting_rext& typical = sized.typical.rext[chip.index];
    return model::info(chip.id).has(model::feature::rext_pin)
               ? std::vector<cells>{{rext_cell(typical), rext_cell(sized.worst.rext[chip.index]),
                                     set_by(typical.limit)}}
               : std::vector<cells>{};
  });
  const auto add_level = [&](const char* name, const fitting_level& typical,
                             const fitting_level& worst) {
    const auto cell = [](const fitting_level& level) {
      return level.value ? std::to_string(*level.value) : "none fits";
    };
    table.push_back({name, cell(typical), cell(worst), set_by(typical.limit)});
  };
  if (std::any_of(sized.chips.begin(), sized.chips.end(),
                  [&](const model::chip_setup& chip) { return sized.has_gcc(chip.index); })) {
    add_level("highest GCC", sized.typical.gcc, sized.worst.gcc);
  }
  add_level("highest PWM value", sized.typical.pwm, sized.worst.pwm);

  std::string state = "That is within the limits of current and heat";
  if (sized.typical.broken) {
    state = "That is past " + sized.describe(*sized.typical.broken);
  } else if (sized.worst.broken) {
    state = "The worst case is past " + sized.describe(*sized.worst.broken);
  }
  return paragraph("", fmt::format("{}{}. {}, on all chips together", state,
                                   sized.budget_ma ? "" : " (no --budget is given)",
                                   sized.typical.broken || sized.worst.broken
                                       ? "Set one of these"
                                       : "Each could go this far")) +
         aligned(table);
}

cells clock_row(const bus_sizing& bus, const clocked_bus& clocked, const std::string& note) {
  const double farads = bus.spec.capacitance_farads.value_or(example_capacitance_farads);
  const double most = clocked.max_pull_up_ohms(farads);
  const std::string range =
      most < clocked.min_pull_up_ohms
          ? "none fits"
          : fmt::format("{} to {}", format_ohms(text::rounded_up(clocked.min_pull_up_ohms)),
                        format_ohms(text::rounded_down(most)));
  return {
      "", fmt::format("{}, {}", format_hertz(clocked.clock_hz), note),
      clocked.frames_per_s ? fmt::format("{:g}", text::rounded_down(*clocked.frames_per_s)) : "-",
      fmt::format("{} {} {:g} pF", range, bus.spec.capacitance_farads ? "at" : "if it has",
                  farads * 1e12)};
}

std::string bus_notes(const bus_sizing& bus) {
  std::string notes;
  if (bus.has_switch) {
    notes += paragraph(
        "  ", fmt::format("Bus {}: {} holds it to {}. A selected channel's "
                          "capacitance adds, and its pull-ups are in parallel.",
                          bus.spec.number, bus.slowest_device, format_hertz(bus.max_clock_hz)));
  }
  const std::optional<double> ohms = bus.spec.pull_up_ohms;
  const std::optional<double> farads = bus.spec.capacitance_farads;
  if (ohms && (*ohms < bus.as_given.min_pull_up_ohms ||
               (farads && *ohms > bus.as_given.max_pull_up_ohms(*farads)))) {
    notes += fmt::format("  Bus {}: its pull-ups of {} are out of range.\n", bus.spec.number,
                         format_ohms(*ohms));
  }
  return notes;
}

std::string bus_section(const board_sizing& sized) {
  const std::optional<double> rate = sized.wanted.frames_per_s;
  const std::string slowest = fmt::format("slowest for {:g} fps", rate.value_or(0));
  std::vector<cells> table{{"", "Clock", "Frames/s", "Pull-ups"}};
  std::string notes;
  bool lacks_capacitance = false;
  for (const bus_sizing& bus : sized.buses) {
    const clocked_bus* const needed = rate ? bus.clock_for(*rate) : nullptr;
    const bool is_needed = needed != nullptr && needed->clock_hz == bus.as_given.clock_hz;
    const std::string origin = bus.clock_is_given() ? "given" : "default";
    table.push_back(clock_row(bus, bus.as_given,
                              is_needed ? fmt::format("{} and {}", origin, slowest) : origin));
    table.back().front() = fmt::format("bus {}", bus.spec.number);
    if (needed != nullptr && !is_needed) {
      table.push_back(clock_row(bus, *needed, slowest));
    }
    notes += bus_notes(bus);
    lacks_capacitance = lacks_capacitance || !bus.spec.capacitance_farads;
  }
  return "Each bus, with one burst for each chip in a frame\n" + aligned(table) + notes +
         (lacks_capacitance ? "  Give the real capacitance, as in --set bus.capacitance=60pF.\n"
                            : "");
}

std::string scan_section(const board_sizing& sized) {
  std::vector<cells> table{{"", "PWM", "LED flashes", "Audible", "Least exposure", "Step I",
                            "Slot T",
                            fmt::format("C for {:g} mV", sized.wanted.ripple_volts * 1e3)}};
  add_rows(table, sized, "", [&](const model::chip_setup& chip) {
    std::vector<cells> rows;
    for (const scan_figures& scan : sized.scans[chip.index]) {
      const double microfarads = scan.capacitance_farads * 1e6;
      rows.push_back({format_hertz(scan.nominal_hz), format_hertz(scan.flash_hz),
                      scan.is_audible ? "yes" : "no",
                      fmt::format("{:g} ms", text::rounded_up(
                                                 model::to_seconds(scan.shortest_exposure) * 1e3)),
                      format_milliamps(sized.step_ma(chip.index)), text::format_duration(scan.slot),
                      fmt::format("{:g} µF", microfarads > 0 ? text::rounded_up(microfarads) : 0)});
    }
    return rows;
  });
  return "Each chip's scan, at each PWM setting\n" + aligned(table) +
         paragraph(
             "  ",
             "The exposure shows under 10 % banding. C = I x T / (4 x ripple), for all LEDs at "
             "half PWM, a supply that gives only each slot's mean, and no ESR or DC-bias loss.");
}

}  // namespace

std::string sizing_text(const board_sizing& sized) {
  std::string lines = report::joined({board_section(sized), load_section(sized), fit_section(sized),
                                      bus_section(sized), scan_section(sized)},
                                     "\n");
  lines += sized.unmet.empty() ? "" : "\n";
  for (const unmet_wish& unmet : sized.unmet) {
    lines += paragraph("NOT MET  ", unmet.why);
  }
  return lines;
}

}  // namespace is31sim::sizing
