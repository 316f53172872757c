// A compiled keyboard in this process. Each copy has the driver's variables to itself.
#pragma once

#include <is31sim/qmk_check/interface.h>

#include <string>

#include "testbench/support/os/files.h"

namespace is31sim::qmk {

class loaded_library {
 public:
  // Throws text::input_error if the driver calls something that we lack.
  explicit loaded_library(const std::string& bytes);
  loaded_library(const loaded_library&) = delete;
  loaded_library& operator=(const loaded_library&) = delete;
  ~loaded_library();

  const void* find(const std::string& name) const;  // null if it has no such symbol
  const is31sim_qmk_keyboard& keyboard() const;

 private:
  os::descriptor file_;
  void* handle_ = nullptr;
};

}  // namespace is31sim::qmk
