#pragma once

#include <systemc>

namespace is31sim::model {

// A pull-up makes everything but a driven 0 high.
inline bool is_high(const sc_dt::sc_logic& line) { return line.value() != sc_dt::Log_0; }

inline const sc_dt::sc_logic& open_drain(bool released) {
  return released ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0;
}

}  // namespace is31sim::model
