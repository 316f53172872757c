#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "testbench/platforms/runtime/controller_number.h"
#include "testbench/platforms/zephyr/devicetree/tree.h"
#include "testbench/support/text/strings.h"

namespace is31sim::devicetree {
namespace {

using words = std::vector<std::string>;

std::string token_of(std::string text) {
  text.erase(std::remove(text.begin(), text.end(), '"'), text.end());
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return text;
}

std::string identifier_of(const std::string& name) { return text::lower_case(token_of(name)); }
std::string id_of(const node& device) { return fmt::format("DT_N_{}", device.number); }

std::string status_of(const node& device) {
  const words status = device.strings("status");
  return status.empty() || status.front() == "ok" ? "okay" : status.front();
}

bool is_okay(const node& device) { return status_of(device) == "okay"; }

bool is_controller(const node& device) {
  return device.is_boards || text::starts_with(device.name, "i2c@") ||
         device.properties.count("gpio-controller") != 0;
}

// -1, the board's default bus, if no label of the controller has a number.
int bus_number_of(const node& controller, const tree& devices) {
  for (const auto& [label, device] : devices.labels) {
    if (const auto number = platforms::controller_number(label); number && device == &controller) {
      return *number;
    }
  }
  return -1;
}

std::string joined(const words& items, std::string_view before, std::string_view after,
                   std::string_view between) {
  std::string all;
  for (const std::string& item : items) {
    all += fmt::format("{}{}{}{}", all.empty() ? "" : between, before, item, after);
  }
  return all;
}

// Without a binding, a property's form tells its type, and one cell is a number.
bool is_list(const std::string& name, const property& value) {
  if (value.type.empty()) {
    return value.values.size() > 1 || name == "reg" || name == "color-mapping";
  }
  return text::ends_with(value.type, "array") || value.type == "phandles";
}

class header_writer {
 public:
  explicit header_writer(const tree& devices) : tree_(devices) {}

  std::string write() && {
    words all;
    for (const node& device : tree_.nodes) {
      all.push_back(id_of(device));
      write_node(device);
    }
    for (const auto& [label, device] : tree_.labels) {
      define("DT_N_NODELABEL_" + identifier_of(label), id_of(*device));
    }
    write_instances();
    define("DT_FOREACH_NODE(each)", joined(all, "each(", ")", " "));
    return std::move(text_);
  }

 private:
  void define(const std::string& name, const std::string& value) {
    if (defined_.insert(name).second) {
      text_ += fmt::format("#define {} {}\n", name, value);
    }
  }

  // Each form has a macro of its own, or one loop could not run inside another.
  void define_loops(const std::string& name, const words& items) {
    constexpr std::string_view separator = " IS31SIM_UNWRAP between ";
    define(name + "_COUNT", std::to_string(items.size()));
    define(name + "(each)", joined(items, "each(", ")", " "));
    define(name + "_SEP(each, between)", joined(items, "each(", ")", separator));
    define(name + "_VARGS(each, ...)", joined(items, "each(", ", __VA_ARGS__)", " "));
    define(name + "_SEP_VARGS(each, between, ...)",
           joined(items, "each(", ", __VA_ARGS__)", separator));
  }

  void write_node(const node& device) {
    const std::string id = id_of(device);
    text_ += "\n";
    define(id + "_FULL_NAME", fmt::format("\"{}\"", device.name));
    define(id + "_EXISTS", "1");
    define(id + "_ORD", std::to_string(device.number));
    define(id + "_STATUS_" + identifier_of(status_of(device)), "1");
    if (device.parent != nullptr) {
      define(id + "_PARENT", id_of(*device.parent));
    }
    for (const node* above = device.parent; above != nullptr; above = above->parent) {
      if (is_controller(*above)) {
        define(id + "_BUS", id_of(*above));
        define(id + (above->name.find("spi") == std::string::npos ? "_ON_i2c" : "_ON_spi"), "1");
      }
    }
    write_children(device);
    for (const auto& [name, value] : device.properties) {
      write_property(device, name, value);
    }
  }

  void write_children(const node& device) {
    words all;
    words okay;
    for (const node* child : device.children) {
      define(id_of(device) + "_S_" + identifier_of(child->name), id_of(*child));
      define(id_of(*child) + "_CHILD_IDX", std::to_string(all.size()));
      all.push_back(id_of(*child));
      if (is_okay(*child)) {
        okay.push_back(id_of(*child));
      }
    }
    define_loops(id_of(device) + "_CHILDREN", all);
    define_loops(id_of(device) + "_OKAY_CHILDREN", okay);
  }

  // A reference takes the cells after it as its own, as in <&gpio0 12 GPIO_ACTIVE_LOW>.
  words elements_of(const std::string& macro, const property& value) {
    words elements;
    int cell = -1;
    for (const std::string& each : value.values) {
      if (each.front() == '&') {
        elements.push_back(id_of(*tree_.labels.at(each.substr(1))));
        cell = 0;
      } else if (cell >= 0) {
        define(fmt::format("{}_IDX_{}_CELL_{}", macro, elements.size() - 1, cell++), each);
      } else {
        elements.push_back(each);
      }
    }
    return elements;
  }

  void write_property(const node& device, const std::string& name, const property& value) {
    const std::string macro = id_of(device) + "_P_" + identifier_of(name);
    const words elements = elements_of(macro, value);
    define(macro + "_EXISTS", "1");
    if (is_list(name, value)) {
      define(macro, "{" + joined(elements, "", "", ", ") + "}");
    } else {
      define(macro, elements.empty() ? value.is_absent ? "0" : "1" : elements.front());
    }
    define(macro + "_LEN", std::to_string(elements.size()));
    words arguments;
    for (std::size_t at = 0; at < elements.size(); ++at) {
      define(fmt::format("{}_IDX_{}", macro, at), elements[at]);
      define(fmt::format("{}_IDX_{}_EXISTS", macro, at), "1");
      arguments.push_back(fmt::format("{}, {}, {}", id_of(device), identifier_of(name), at));
    }
    define_loops(macro + "_ELEMENTS", arguments);
    if (elements.empty()) {
      return;
    }
    write_scalar_forms(macro, elements.front(), value.choices);
    if (device.name == "aliases" || device.name == "chosen") {
      define((device.name == "chosen" ? "DT_N_CHOSEN_" : "DT_N_ALIAS_") + identifier_of(name),
             elements.front());
    }
  }

  void write_scalar_forms(const std::string& macro, const std::string& value,
                          const words& choices) {
    define(macro + "_IS_" + identifier_of(value), "1");
    if (const auto chosen = std::find(choices.begin(), choices.end(), value);
        chosen != choices.end()) {
      define(macro + "_ENUM_IDX", std::to_string(chosen - choices.begin()));
    }
    if (value.front() == '"') {
      define(macro + "_TOKEN", token_of(value));
      define(macro + "_UPPER_TOKEN", text::upper_case(token_of(value)));
    }
  }

  void write_instances() {
    std::map<std::string, words> okay_by_compatible;
    for (const node& device : tree_.nodes) {
      for (const std::string& name : device.strings("compatible")) {
        const std::string compatible = identifier_of(name);
        define(id_of(device) + "_IS_" + compatible, "1");
        if (!is_okay(device)) {
          continue;
        }
        okay_by_compatible[compatible].push_back(id_of(device));
        for (const auto& [key, value] : device.properties) {
          define(fmt::format("DT_ANY_{}_HAS_{}", compatible, identifier_of(key)), "1");
        }
      }
    }
    for (const auto& [compatible, ids] : okay_by_compatible) {
      words numbers;
      for (const std::string& id : ids) {
        numbers.push_back(std::to_string(numbers.size()));
        define(fmt::format("DT_N_INST_{}_{}", numbers.back(), compatible), id);
      }
      define_loops("DT_NODES_" + compatible, ids);
      define_loops("DT_INSTANCES_" + compatible, numbers);
    }
  }

  const tree& tree_;
  std::set<std::string> defined_;
  std::string text_ = "/* Made by is31sim-devicetree. */\n#pragma once\n";
};

}  // namespace

std::string header_for(const tree& devices) {
  // Names such as #address-cells give macros with two underscores.
  return "/* NOLINTBEGIN */\n" + header_writer(devices).write() + "/* NOLINTEND */\n";
}

std::string source_for(const tree& devices) {
  std::string source = "/* Made by is31sim-devicetree. */\n#include <zephyr/device.h>\n\n";
  for (const auto& device : devices.nodes) {
    if (!is_controller(device)) {
      continue;
    }
    const auto label = std::find_if(devices.labels.begin(), devices.labels.end(),
                                    [&](const auto& entry) { return entry.second == &device; });
    source += fmt::format(
        "static const struct is31sim_controller config_of_{0} = "
        "{{DT_PROP_OR({0}, clock_frequency, 0), {2}}};\n"
        "IS31SIM_DEVICE({0}, \"{1}\", NULL, NULL, &config_of_{0}, EARLY, 0, NULL, 0)\n",
        id_of(device), label == devices.labels.end() ? device.name : label->first,
        bus_number_of(device, devices));
  }
  return source;
}

}  // namespace is31sim::devicetree
