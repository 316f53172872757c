#include "testbench/platforms/avr_runner/machine.h"

#include <algorithm>
#include <utility>

namespace avr_runner {
namespace {

constexpr ps microsecond = 1'000'000;
constexpr ps halt_check = 1000 * microsecond;
// A bit-banged write may change INTB, but asking after every edge would be slow.
constexpr ps input_latency = 50 * microsecond;
constexpr ps longest_neglect = 500'000 * microsecond;
constexpr unsigned mcusr = 0x54;
constexpr unsigned wdtcsr = 0x60;
constexpr std::uint8_t porf = 0x01;
constexpr std::uint8_t extrf = 0x02;
constexpr std::uint8_t wde = 0x08;
constexpr unsigned jump_to_itself = 0xcfff;

machine* the_machine = nullptr;  // simavr's reset hook has no context

}  // namespace

machine::machine(processor& cpu, bus_client& bus, const std::vector<wire>& wires, bool stays)
    : cpu_(cpu),
      bus_(bus),
      avr_(cpu.avr()),
      stays_(stays),
      has_inputs_(std::any_of(wires.begin(), wires.end(),
                              [](const wire& each) { return each.use == wire::role::input; })),
      twi_(
          cpu, bus, [this](ps time) { look_ahead(time); }, has_inputs_),
      pins_(cpu, bus, wires, [this] {
        if (has_inputs_ && look_by_ > cpu_.now() + input_latency) {
          wake_by(cpu_.now() + input_latency);
        }
      }) {
  the_machine = this;
  avr_->reset = [](avr_t*) { the_machine->on_reset(); };
}

void machine::wake_by(ps time) {
  look_by_ = time;
  avr_cycle_timer_register(avr_, cpu_.cycles_until(std::min(time, cpu_.now() + halt_check)),
                           on_timer, this);
}

void machine::look_ahead(ps time) {
  if (reset_is_due_ || !bus_.look_ahead(time)) {
    reset_is_due_ = true;
    avr_->state = cpu_StepDone;  // simavr cannot be reset from inside a timer
    return;
  }
  pins_.fetch_inputs(time);
  wake_by(bus_.steady_until());
}

bool machine::is_watched() const { return (avr_->data[wdtcsr] & wde) != 0; }

bool machine::has_halted() const {
  return avr_->sreg[S_I] == 0 && !is_watched() && !twi_.is_in_symbol() &&
         (is_asleep_for_good_ || cpu_.word_at(avr_->pc) == jump_to_itself);
}

avr_cycle_count_t machine::on_timer(avr_t* /*avr*/, avr_cycle_count_t /*when*/, void* self) {
  machine& board = *static_cast<machine*>(self);
  const ps now = board.cpu_.now();
  if (!board.stays_ && board.has_halted()) {
    board.bus_.ask("sync", now);
    board.bus_.leave();
  }
  if (board.twi_.neglected_for() > longest_neglect && !board.is_watched()) {
    board.cpu_.crash(
        "it hangs with interrupts off while the TWI waits for its own, as Wire does in a handler "
        "or after noInterrupts()");
  }
  if (now < board.look_by_) {
    board.wake_by(board.look_by_);
  } else if (board.twi_.is_in_symbol()) {
    board.wake_by(now + input_latency);
  } else {
    board.look_ahead(now);
  }
  return 0;
}

void machine::on_reset() {
  if (!std::exchange(reset_is_due_, false)) {
    cpu_.note("The watchdog reset the processor.");
  }
  reset_cycle_ = avr_->cycle;
  is_asleep_for_good_ = false;
  cpu_.reset_clock();
  cpu_.forget_calls();
  twi_.reset();
  pins_.send_outputs();
  wake_by(cpu_.now());
}

void machine::attend(unsigned last_pc) {
  if (reset_is_due_) {
    const std::uint8_t causes = avr_->data[mcusr];
    avr_reset(avr_);
    avr_->data[mcusr] = causes | extrf;
  } else if (avr_->state == cpu_Done) {
    avr_->pc = last_pc;  // asleep with interrupts off, until a reset
    is_asleep_for_good_ = true;
  } else if (const unsigned target = avr_->pc; target >= avr_->codeend) {
    avr_->pc = last_pc;
    cpu_.crash("it jumps to " + hex(target) + ", where the file has no code");
  } else if (target == 0 && avr_->cycle > reset_cycle_ &&
             !std::exchange(has_noted_restart_, true)) {
    // Some sketches restart themselves so, and a call through a null pointer looks the same.
    cpu_.note("The firmware jumps to address 0 (PC " + hex(last_pc) + "), and so starts again.");
  }
  if (avr_->state != cpu_Sleeping) {
    avr_->state = cpu_Running;  // simavr stops at a read outside the RAM; a real one does not
  }
}

void machine::run() {
  bus_.greet();
  reset_is_due_ = true;
  avr_reset(avr_);
  avr_->data[mcusr] = porf;
  for (;;) {
    const unsigned last_pc = avr_->pc;
    avr_->run(avr_);
    if (avr_->pc - 1 >= avr_->codeend - 1 || avr_->state > cpu_Sleeping) {
      attend(last_pc);
    }
  }
}

}  // namespace avr_runner
