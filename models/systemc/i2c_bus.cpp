#include <is31sim/i2c_bus.h>

#include <stdexcept>

#include "models/i2c/master_timing.h"
#include "models/systemc/bus_router.h"

namespace is31sim {

void i2c_segment::attach(chip_model& chip) {
  router_->attach({chip.address(), switch_index_, channel_}, chip);
}

void i2c_segment::attach(int address, i2c_device& device) {
  router_->attach({address, switch_index_, channel_}, device);
}

void i2c_segment::attach(int address, tlm::tlm_base_target_socket_b<>& target) {
  router_->attach({address, switch_index_, channel_}, target);
}

std::vector<i2c_segment> i2c_segment::add_switch(int address) {
  i2c_segment channel = *this;
  channel.switch_index_ = router_->add_switch({address, switch_index_, channel_});
  std::vector<i2c_segment> channels;
  for (channel.channel_ = 0; channel.channel_ < model::i2c_switch::channel_count;
       ++channel.channel_) {
    channels.push_back(channel);
  }
  return channels;
}

void i2c_segment::add_eeprom(const std::string& part_name, int address,
                             const std::vector<std::uint8_t>& image) {
  const model::device_part* found = model::find_device_part(part_name);
  if (found == nullptr || found->is_switch()) {
    throw std::invalid_argument("there is no EEPROM " + part_name + "; use 24C02 to 24C512");
  }
  router_->add_eeprom({address, switch_index_, channel_}, *found, image);
}

i2c_bus::i2c_bus(const sc_core::sc_module_name& name, double clock_hz)
    : sc_module(name), socket("socket") {
  if (!(clock_hz >= model::slowest_bus_hz && clock_hz <= model::fastest_bus_hz)) {
    throw std::invalid_argument("an I2C clock must be between 1 Hz and 100 MHz");
  }
  own_router_ =
      std::make_unique<model::bus_router>(socket, model::make_master_timing(clock_hz).clock());
  router_ = own_router_.get();
}

i2c_bus::~i2c_bus() = default;

}  // namespace is31sim
