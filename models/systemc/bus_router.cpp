#include "models/systemc/bus_router.h"

#include <stdexcept>

#include "models/devices/eeprom.h"
#include "models/systemc/chip_shell.h"
#include "models/systemc/process.h"

namespace is31sim::model {
namespace {

void require_possible(const device_part& part, int address) {
  if (const std::string problem = part.address_problem(address); !problem.empty()) {
    throw std::invalid_argument(problem);
  }
}

}  // namespace

bus_router::bus_router(tlm::tlm_target_socket<>& socket, picoseconds clock_period)
    : i2c_target(clock_period), socket_(socket) {
  socket.bind(*this);
  downstream_.bind(backward_);
}

bus_segment& bus_router::segment_at(const place& at) {
  return at.switch_index < 0 ? devices_.root()
                             : attachments_[at.switch_index].as_switch->channel(at.channel);
}

void bus_router::add(const attachment& added, i2c_device& device) {
  for (int above = added.at.switch_index; above >= 0; above = attachments_[above].at.switch_index) {
    if (attachments_[above].at.address == added.at.address) {
      throw std::invalid_argument(
          "a switch always answers, so nothing behind it can share its address " +
          hex_address(added.at.address));
    }
  }
  segment_at(added.at).attach(
      added.at.address, {&device, added.chip != nullptr, static_cast<int>(attachments_.size())});
  attachments_.push_back(added);
}

// Its messages take the device interface. Its socket is bound for debug transport, and because
// SystemC allows none to stay unbound.
void bus_router::attach(const place& at, chip_model& chip) {
  add({at, &chip, nullptr, bindings_}, chip_shell::of(chip).device());
  downstream_.bind(chip.socket);
  ++bindings_;
}

void bus_router::attach(const place& at, i2c_device& device) { add({at}, device); }

void bus_router::attach(const place& at, tlm::tlm_base_target_socket_b<>& target) {
  if (targets_.empty()) {
    spawn_thread("i2c_requests", [this] { serve_requests(); });
  }
  add({at}, targets_.emplace_back(initiators_.emplace_back(downstream_, bindings_)));
  downstream_.bind(target);
  ++bindings_;
}

int bus_router::add_switch(const place& at) {
  require_possible(*find_device_part("TCA9548A"), at.address);
  auto made = std::make_unique<i2c_switch>(segment_at(at));
  i2c_switch& added = *made;
  own_devices_.push_back(std::move(made));
  add({at, nullptr, &added}, added);
  return static_cast<int>(attachments_.size()) - 1;
}

void bus_router::add_eeprom(const place& at, const device_part& part,
                            const std::vector<std::uint8_t>& image) {
  require_possible(part, at.address);
  i2c_device& added = *own_devices_.emplace_back(std::make_unique<eeprom>(part, image));
  for (int block = 0; block < part.address_span(); ++block) {
    add({{at.address + block, at.switch_index, at.channel}}, added);
  }
}

void bus_router::prepare(const tlm_message& message, sc_core::sc_time& delay) {
  if (targets_.empty()) {
    return;
  }
  // A copy, since another initiator may use the bus while a target waits.
  const std::vector<bus_member> addressed = devices_.members_at(message.address);
  for (const bus_member& member : addressed) {
    if (auto* target = dynamic_cast<tlm_device*>(member.device)) {
      target->prepare(message, clock().to_kernel(9 * message.clock_period), delay);
    }
  }
}

tlm::tlm_sync_enum bus_router::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                               tlm::tlm_phase& phase, sc_core::sc_time& delay) {
  if (!needs_thread()) {
    return i2c_target::nb_transport_fw(payload, phase, delay);
  }
  if (phase == tlm::END_RESP) {
    response_ended_.notify(delay);
    return tlm::TLM_COMPLETED;
  }
  if (phase == tlm::BEGIN_REQ) {
    if (payload.has_mm()) {
      payload.acquire();
    }
    requests_.notify(payload, delay);
  }
  return tlm::TLM_ACCEPTED;
}

void bus_router::serve_requests() {
  for (;;) {
    tlm::tlm_generic_payload* const payload = requests_.get_next_transaction();
    if (payload == nullptr) {
      sc_core::wait(requests_.get_event());
      continue;
    }
    const bool is_acquired = payload->has_mm();  // one that is not may be gone after its response
    sc_core::sc_time delay;
    b_transport(*payload, delay);
    sc_core::wait(std::exchange(delay, sc_core::SC_ZERO_TIME));
    tlm::tlm_phase phase = tlm::BEGIN_RESP;
    if (socket_->nb_transport_bw(*payload, phase, delay) == tlm::TLM_ACCEPTED) {
      sc_core::wait(response_ended_);
    } else {
      sc_core::wait(delay);
    }
    if (is_acquired) {
      payload->release();
    }
  }
}

// Of the chips that share an address, the one that is connected is meant.
unsigned bus_router::transport_dbg(tlm::tlm_generic_payload& payload) {
  const sc_dt::uint64 address = payload.get_address() >> 16U;
  if (address >= address_count) {
    return 0;
  }
  for (const bus_member& member : devices_.members_at(static_cast<int>(address))) {
    if (member.is_chip) {
      return downstream_[attachments_[member.index].binding]->transport_dbg(payload);
    }
  }
  return 0;
}

}  // namespace is31sim::model
