#include "testbench/platforms/qmk/check/compile.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "testbench/platforms/qmk/check/source_copies.h"
#include "testbench/platforms/qmk/check/table_source.h"
#include "testbench/platforms/sketch/cache.h"
#include "testbench/platforms/sketch/commands.h"
#include "testbench/platforms/sketch/project.h"
#include "testbench/session/installation.h"
#include "testbench/support/os/process.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"

namespace is31sim::qmk {
namespace {

std::string macro_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; },
      '_');
  return name;
}

std::string default_of(const std::string& macro, const std::string& value) {
  return value.empty() ? "" : fmt::format("#ifndef {0}\n#define {0} {1}\n#endif\n", macro, value);
}

std::string alias_of(const std::string& macro, const std::string& alias) {
  return fmt::format("#ifdef {0}\n#define {1} {0}\n#endif\n", macro, alias);
}

// What QMK's build gives on the compiler's command line.
std::string build_defines(const keyboard_settings& settings) {
  std::map<std::string, bool> features;
  for (const json_value& feature : settings.json["features"].items) {
    features[text::upper_case(feature.key) + "_ENABLE"] = feature.word == "true";
  }
  features["SPLIT_KEYBOARD"] = settings.json["split"]["enabled"].word == "true";
  for (const auto& [name, value] : settings.rules) {
    if (text::ends_with(name, "_ENABLE") || name == "SPLIT_KEYBOARD") {
      features[name] = value == "yes";
    }
  }
  const std::string matrix = text::upper_case(settings.feature);
  features[matrix + "_ENABLE"] = true;
  features[matrix + "_" + text::upper_case(settings.driver)] = true;
  features["USE_CIE1931_CURVE"] = true;
  std::string keyboard = "KEYBOARD";
  for (const std::string_view level : text::split(settings.folder.name, '/')) {
    features[keyboard.append("_").append(level)] = true;
  }

  std::string source = default_of("F_CPU", settings.rule("F_CPU"));
  for (const auto& [name, is_on] : features) {
    source += default_of(macro_name(name), is_on ? "1" : "");
  }
  for (const std::string& option : settings.rule_words("OPT_DEFS")) {
    if (text::starts_with(option, "-D") && option.find_first_of("$\\") == std::string::npos) {
      const std::size_t equals = option.find('=');
      source += default_of(option.substr(2, equals - 2),
                           equals == std::string::npos ? "1" : option.substr(equals + 1));
    }
  }
  return source;
}

std::string json_defines(const keyboard_settings& settings) {
  const std::string prefix = text::upper_case(settings.feature) + "_";
  const json_value& matrix = settings.matrix();
  const auto& split = matrix["split_count"].items;
  const std::size_t placed = matrix["layout"].items.size();
  return default_of(prefix + "LED_COUNT", matrix["led_count"].word) +
         default_of(prefix + "LED_COUNT", placed == 0 ? "" : std::to_string(placed)) +
         default_of(prefix + "MAXIMUM_BRIGHTNESS", matrix["max_brightness"].word) +
         default_of(
             prefix + "SPLIT",
             split.size() != 2 ? "" : fmt::format("{{{}, {}}}", split[0].word, split[1].word));
}

// In the order of QMK's build.
std::string configuration(const keyboard_settings& settings, source_copies& copies) {
  std::string source = build_defines(settings);
  for (const std::string& path : settings.folder.files_named("config.h")) {
    source += copies.include(path);
  }
  source += json_defines(settings);
  const std::vector<std::string> last = settings.folder.files_named("post_config.h");
  std::for_each(last.rbegin(), last.rend(),
                [&](const std::string& path) { source += copies.include(path); });
  return source;
}

std::string keyboard_sources(const keyboard_settings& settings, source_copies& copies) {
  std::vector<std::string> paths = settings.folder.own_files(".c");
  for (const std::string& name : settings.rule_words("SRC")) {
    const std::string path = text::ends_with(name, ".c") ? copies.find(name) : "";
    if (text::starts_with(path, settings.folder.tree + "/keyboards/") &&
        std::find(paths.begin(), paths.end(), path) == paths.end()) {
      paths.push_back(path);
    }
  }
  std::string source;
  for (const std::string& path : paths) {
    source += copies.include(path);
  }
  return source;
}

// With no extension.
std::string driver_file(const keyboard_settings& settings, const source_copies& copies) {
  const std::string name = settings.driver + (settings.has_colours() ? "" : "-mono");
  const std::string older_name = settings.has_colours() ? name : settings.driver + "-simple";
  for (const std::string& each : {name, older_name}) {
    if (!copies.find(each + ".c").empty() && !copies.find(each + ".h").empty()) {
      return each;
    }
  }
  throw text::input_error(fmt::format("the tree has no {}.c and .h under drivers/led", name));
}

// The value of each LED in the driver's header, under any of the names that QMK has given it.
std::string led_values(const model::part_info& part) {
  const model::led_grid& grid = part.leds;
  std::string source = "static const long is31sim_led_values[] = {\n";
  for (int led = 0; led < grid.count(); ++led) {
    const int row = led / grid.columns.count;
    const int column = led % grid.columns.count + 1;
    source += fmt::format(
        "#if defined({0})\n{0},\n#elif defined({1})\n{1},\n#elif defined({2})\n{2},\n"
        "#else\n-1,\n#endif\n",
        macro_name(grid.name(led)),
        fmt::format("{}{}_{}{}", grid.columns.prefix, column, grid.rows.prefix, row + 1),
        fmt::format("{:c}_{}", 'A' + row, column));
  }
  return source + "};\n";
}

// All of the library's source that follows the table.
std::string driver_source(const keyboard_settings& settings, const std::string& file,
                          source_copies& copies) {
  const std::string matrix = text::upper_case(settings.feature);
  const std::string driver = text::upper_case(settings.driver);
  const std::string curve = settings.folder.tree + "/quantum/led_tables.c";
  if (!is_file(curve)) {
    throw text::input_error("the tree has no quantum/led_tables.c, with the lightness curve");
  }
  std::string source = fmt::format(
      "#ifndef {0}_LED_COUNT\n#define {0}_LED_COUNT ARRAY_SIZE(is31sim_flags)\n#endif\n"
      "#define IS31SIM_LED_COUNT ({1}_LED_COUNT)\n"
      "#define IS31SIM_DRIVER(name) {2}_##name\n"
      "#define g_{2}_leds (*is31sim_table)\n{3}",
      matrix, driver, settings.driver,
      settings.has_colours() ? "" : "#define IS31SIM_ONE_COLOUR\n");
  source += copies.include(copies.find(file + ".h"));
  source += alias_of(driver + "_PWM_FREQUENCY", "IS31SIM_SETS_PWM_FREQUENCY") +
            alias_of(driver + "_SDB_PIN", "IS31SIM_SDB_PIN") +
            alias_of(matrix + "_MAXIMUM_BRIGHTNESS", "IS31SIM_MAX_BRIGHTNESS") +
            alias_of(matrix + "_SPLIT", "IS31SIM_SPLIT");
  source += fmt::format(
      "#ifndef {0}_I2C_ADDRESS_1\n#error no config.h defines {0}_I2C_ADDRESS_1\n#endif\n"
      "static const int is31sim_addresses[] = {{\n",
      driver);
  for (int chip = 1; chip <= 4; ++chip) {
    source +=
        fmt::format("#ifdef {0}_I2C_ADDRESS_{1}\n{0}_I2C_ADDRESS_{1},\n#endif\n", driver, chip);
  }
  source += "};\n" + led_values(*settings.part);
  source += copies.include(copies.find(file + ".c"));
  source += copies.include(curve);
  return source + "#include <is31sim/qmk_check/exports.h>\n";
}

std::string compiler_name() {
  const char* chosen = std::getenv("IS31SIM_CXX");
  return chosen != nullptr && *chosen != '\0' ? chosen : "c++";
}

// Without the rest of QMK an #if or an #error may well fail, and the output goes on after that.
std::string preprocessed(const std::string& path) {
  std::string output = os::output_of({compiler_name(), "-x", "c", "-std=gnu11", "-w", "-E", path});
  if (output.empty()) {
    throw text::output_error(
        fmt::format("cannot run the compiler {}; install g++, or name another in IS31SIM_CXX",
                    text::quote(compiler_name())));
  }
  return output;
}

// Returns the compiler's first error; empty if it succeeded.
std::string run_compiler(const sketch::cache_folder& cache, const std::string& source,
                         const std::vector<std::string>& options) {
  sketch::write_file(cache.file("keyboard.c"), source);
  sketch::command job{{compiler_name(), "-x", "c", "-std=gnu11", "-w", "-pipe"}, cache.file("log")};
  job.words.insert(job.words.end(), options.begin(), options.end());
  job.words.push_back(cache.file("keyboard.c"));
  sketch::run_commands({&job});
  if (job.succeeded) {
    return "";
  }
  const std::string log = sketch::contents_of(job.log_file);
  for (const std::string_view line : text::split(log, '\n')) {
    const std::size_t error = line.find("error: ");
    if (error == std::string_view::npos) {
      continue;
    }
    const std::size_t colon = line.find(':');
    return text::starts_with(line, cache.file(""))
               ? std::string(line.substr(error))
               : session::shortened_path(std::string(line.substr(0, colon))).append(line, colon);
  }
  return log.empty() ? "the compiler failed" : log.substr(0, log.find('\n'));
}

void build_library(const keyboard_settings& settings, const sketch::cache_folder& cache,
                   const std::string& config, const std::string& keyboard,
                   const std::string& driver) {
  const std::string table_name = fmt::format("g_{}_leds", settings.driver);
  sketch::write_file(cache.file("table.c"), config + keyboard);
  const table_source lifted = lift_table(preprocessed(cache.file("table.c")), table_name);
  if (lifted.table.empty()) {
    throw text::input_error(fmt::format("none of its sources defines {}", table_name));
  }
  const auto compile_with = [&](const std::string& layout) {
    return run_compiler(
        cache,
        fmt::format("#include <is31sim/qmk_check/platform.h>\n{}{}{}#include \"driver.c\"\n",
                    config, lifted.table, layout),
        {"-shared", "-fPIC", "-nostdlib", "-Wl,-Bsymbolic", "-I", session::installed_headers("qmk"),
         "-o", cache.file("keyboard.so")});
  };
  sketch::write_file(cache.file("driver.c"), driver);
  std::string error = compile_with(lifted.layout);
  if (!error.empty() && lifted.layout != empty_layout()) {
    error = compile_with(empty_layout());
  }
  if (!error.empty()) {
    throw text::input_error("it does not compile: " + text::printable(error));
  }
}

}  // namespace

compiled_keyboard compile(const keyboard_settings& settings) {
  source_copies copies(settings.folder);
  const std::string file = driver_file(settings, copies);
  const std::string config = configuration(settings, copies);
  std::string keyboard = copies.include(copies.find(file + ".h"));
  keyboard += keyboard_sources(settings, copies);
  const std::string driver = driver_source(settings, file, copies);

  std::vector<std::string> recipe{compiler_name(), sketch::size_and_time_of(session::own_path()),
                                  config, keyboard, driver};
  for (const auto& [name, copy] : copies.texts()) {
    recipe.push_back(copy);
  }
  const std::string digest = sketch::digest_of(text::pack(recipe));

  const sketch::cache_folder cache("qmk-" + sketch::digest_of(settings.folder.levels.back()));
  const auto stamp = [&] {
    return digest + sketch::digest_of(sketch::contents_of(cache.file("keyboard.so")));
  };
  if (sketch::contents_of(cache.file("stamp")) != stamp()) {
    cache.remove_old_files();
    for (const auto& [name, copy] : copies.texts()) {
      sketch::write_file(cache.file(name), copy);
    }
    build_library(settings, cache, config, keyboard, driver);
    sketch::write_file(cache.file("stamp"), stamp());
  }
  return {sketch::contents_of(cache.file("keyboard.so")), copies.originals()};
}

}  // namespace is31sim::qmk
