// A devicetree, as much of it as an application's overlay shows.
#pragma once

#include <list>
#include <map>
#include <string>
#include <vector>

#include "testbench/support/text/errors.h"

namespace is31sim::devicetree {

// Each value is C: a number, an expression or a quoted string; or else "&label".
struct property {
  std::vector<std::string> values;
  text::source_location where;
  std::string type;                  // from the binding; empty without one
  std::vector<std::string> choices;  // the binding's enum
  bool is_absent = false;            // a boolean that only the binding has
};

struct node {
  std::string name;  // with its unit address
  text::source_location where;
  node* parent = nullptr;
  int number = 0;
  bool is_boards = false;  // the overlay refers to it without defining it
  std::map<std::string, property> properties;
  std::vector<node*> children;

  std::vector<std::string> strings(const std::string& key) const;  // with no quotes
};

struct tree {
  std::list<node> nodes{node{"/", {}, nullptr, 0, false, {}, {}}};  // the root first
  std::map<std::string, node*> labels;

  node& child(node& parent, const std::string& name);  // made if need be
  node& labelled(const std::string& label);            // one of the board's, if it is unknown
};

// `path` has been through the C preprocessor. These throw text::input_error.
tree read_overlay(const std::string& path);

// Gives properties their types, enums and defaults from the bindings under `folders`.
void apply_bindings(tree& devices, const std::vector<std::string>& folders);

// The macros that zephyr/devicetree.h reads.
std::string header_for(const tree& devices);
// The devices of the board: its I2C and GPIO controllers.
std::string source_for(const tree& devices);

}  // namespace is31sim::devicetree
