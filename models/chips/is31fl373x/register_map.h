// The registers of the IS31FL373x family, and the size of the core behind them.
#pragma once

#include <cstdint>

#include "models/chips/common/registers.h"

namespace is31sim::model::is31fl373x {

inline constexpr int core_rows = 12;
inline constexpr int core_columns = 16;
inline constexpr int core_cells = core_rows * core_columns;
inline constexpr int engine_count = 3;
inline constexpr int registers_per_engine = 4;

inline constexpr int page_count = 4;
inline constexpr int switch_page = 0, pwm_page = 1, mode_page = 2, function_page = 3;

namespace reg {
inline constexpr std::uint8_t open_results = 0x18, short_results = 0x30;
inline constexpr std::uint8_t configuration = 0x00, global_current = 0x01, breath_timing = 0x02;
inline constexpr std::uint8_t interrupt_enable = 0xf0, interrupt_status = 0xf1, page_select = 0xfd,
                              unlock = 0xfe;
}  // namespace reg

inline constexpr std::uint8_t unlock_key = 0xc5;
inline constexpr std::uint8_t pfs_bits = 0x38;  // of the configuration

register_map make_register_map(bool has_pfs);

}  // namespace is31sim::model::is31fl373x
