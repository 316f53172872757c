#include "testbench/platforms/runtime/bus_master.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/i2c/master_timing.h"
#include "testbench/platforms/runtime/program.h"

namespace is31sim::platforms {
namespace {

constexpr picoseconds retry_after = std::chrono::milliseconds{1};

std::optional<int> numbered(int bus) {
  return bus == IS31SIM_DEFAULT_BUS ? std::nullopt : std::optional{bus};
}

// Null for a number that the board lacks.
const bus_spec* spec_of(const simulation& board, int bus) {
  const std::optional<int> index = board.bus_index(numbered(bus));
  return index ? &board.buses()[*index] : nullptr;
}

// Shortens `messages` to the bytes that end within `span`, and says whether it had to.
bool cut_to_fit(std::vector<is31sim_message>& messages, int bus, picoseconds span) {
  return with_firmware([&](firmware& mcu) {
    const bus_spec* const spec = spec_of(mcu.board(), bus);
    if (spec == nullptr) {
      return false;
    }
    const model::master_timing timing =
        model::make_master_timing(mcu.board().clock_hz(numbered(bus)), spec->timing);
    const picoseconds byte = 9 * timing.clock();
    span -= spec->overhead + timing.lead_in;
    for (auto message = messages.begin(); message != messages.end(); ++message) {
      span -= timing.start_hold + byte;
      if (span.count() < 0) {
        messages.erase(message, messages.end());
        return true;
      }
      if (const auto fitting = static_cast<std::size_t>(span / byte); fitting < message->size) {
        message->size = fitting;
        messages.erase(message + 1, messages.end());
        return true;
      }
      span -= byte * static_cast<std::int64_t>(message->size) + timing.low + timing.start_setup;
    }
    return false;
  });
}

std::size_t bytes_in(const std::vector<is31sim_message>& messages) {
  std::size_t bytes = 0;
  for (const is31sim_message& message : messages) {
    bytes += message.size;
  }
  return bytes;
}

void let_pass(picoseconds span) {
  wait_until([] { return false; }, std::max(span, picoseconds{0}));
}

}  // namespace

is31sim_status transfer_when_free(int bus, const is31sim_message* messages, std::size_t count,
                                  bool stop, std::optional<picoseconds> patience) {
  const picoseconds start = now();
  for (;;) {
    const is31sim_status status = is31sim_transfer_on(bus, messages, count, stop);
    const picoseconds left = patience ? start + *patience - now() : retry_after;
    if (status != IS31SIM_BUS_STUCK || left.count() <= 0) {
      return status;
    }
    let_pass(std::min(left, retry_after));
  }
}

std::optional<is31sim_status> transfer_within(int bus, const std::vector<is31sim_message>& messages,
                                              bool stop, picoseconds timeout,
                                              std::optional<picoseconds> patience) {
  const picoseconds patience_ends = model::saturating_add(now(), patience.value_or(timeout));
  const picoseconds deadline = model::saturating_add(now(), timeout);
  if (bus_is_busy(numbered(bus))) {
    wait_until([bus] { return !bus_is_busy(numbered(bus)); }, timeout);
  }
  for (bool was_stuck = false;; was_stuck = true) {
    std::vector<is31sim_message> sent = messages;
    const bool is_cut = cut_to_fit(sent, bus, deadline - now());
    is31sim_status status = was_stuck ? IS31SIM_BUS_STUCK : IS31SIM_OK;
    if (!sent.empty()) {
      status = is31sim_transfer_on(bus, sent.data(), sent.size(), stop || is_cut);
    }
    if (status == IS31SIM_OK && is_cut) {
      remark(timeout.count() == 0
                 ? "A transfer had a timeout of 0, so it failed at once and sent nothing."
                 : fmt::format("A transfer timed out after {} of its {} bytes, and the rest were "
                               "never sent; give it a longer timeout or a faster clock.",
                               bytes_in(sent), bytes_in(messages)));
      let_pass(deadline - now());
      return std::nullopt;
    }
    if (status != IS31SIM_BUS_STUCK || now() >= patience_ends) {
      return status;
    }
    let_pass(std::min(patience_ends - now(), retry_after));
  }
}

bool board_gives_clock(int bus) {
  return with_firmware([&](firmware& mcu) {
    const bus_spec* const spec = spec_of(mcu.board(), bus);
    return spec != nullptr && spec->clock_hz.has_value();
  });
}

std::vector<is31sim_message> write_then_read(std::uint8_t address, const std::uint8_t* out,
                                             std::size_t out_size, std::uint8_t* in,
                                             std::size_t in_size) {
  std::vector<is31sim_message> messages;
  if (out_size > 0 || in_size == 0) {
    messages.push_back({address, false, const_cast<std::uint8_t*>(out), out_size});
  }
  if (in_size > 0) {
    messages.push_back({address, true, in, in_size});
  }
  return messages;
}

std::vector<std::uint8_t> register_write_bytes(unsigned reg, int reg_size, const std::uint8_t* data,
                                               std::size_t size) {
  std::vector<std::uint8_t> bytes(reg_size + size);
  for (int place = 0; place < reg_size; ++place) {
    bytes[place] = reg >> 8 * (reg_size - 1 - place);
  }
  std::copy_n(data, size, bytes.begin() + reg_size);
  return bytes;
}

}  // namespace is31sim::platforms
