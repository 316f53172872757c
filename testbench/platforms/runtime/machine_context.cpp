#include "testbench/platforms/runtime/machine_context.h"

#include <ucontext.h>

#include <algorithm>
#include <cstddef>

namespace is31sim::platforms {
namespace {

// Unoptimised code keeps its counters there, and not in registers.
constexpr std::ptrdiff_t stack_words_hashed = 16;

const mcontext_t& machine(const void* context) {
  return static_cast<const ucontext_t*>(context)->uc_mcontext;
}

[[gnu::no_sanitize_address]] std::uintptr_t word_at(std::uintptr_t address) {
  return *reinterpret_cast<const std::uintptr_t*>(address);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace

#if defined(__x86_64__)

std::uintptr_t program_counter(const void* context) { return machine(context).gregs[REG_RIP]; }
std::uintptr_t stack_pointer(const void* context) { return machine(context).gregs[REG_RSP]; }
constexpr int general_registers = 16;
static std::uint64_t general_register(const void* context, int index) {
  return machine(context).gregs[index];
}
void undo_call(void* context) {
  greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  registers[REG_RIP] = static_cast<greg_t>(word_at(registers[REG_RSP]) - 1);
  registers[REG_RSP] += sizeof(void*);
}

#elif defined(__aarch64__)

std::uintptr_t program_counter(const void* context) { return machine(context).pc; }
std::uintptr_t stack_pointer(const void* context) { return machine(context).sp; }
constexpr int general_registers = 31;
static std::uint64_t general_register(const void* context, int index) {
  return machine(context).regs[index];
}
void undo_call(void* context) {
  mcontext_t& registers = static_cast<ucontext_t*>(context)->uc_mcontext;
  registers.pc = registers.regs[30] - 4;
}

#else

std::uintptr_t program_counter(const void* /*context*/) { return 0; }
std::uintptr_t stack_pointer(const void* /*context*/) { return 0; }
constexpr int general_registers = 0;
static std::uint64_t general_register(const void* /*context*/, int /*index*/) { return 0; }
void undo_call(void* /*context*/) {}

#endif

std::uint64_t state_hash(const void* context) {
  std::uint64_t hash = program_counter(context);
  const auto add = [&hash](std::uint64_t value) { hash = (hash ^ value) * 0x100000001b3; };
  for (int index = 0; index < general_registers; ++index) {
    add(general_register(context, index));
  }
  const std::uintptr_t top = stack_pointer(context);
  for (std::ptrdiff_t word = -stack_words_hashed; top != 0 && word < stack_words_hashed; ++word) {
    add(word_at(top + word * sizeof(void*)));
  }
  return hash;
}

session::call_stack interrupted_stack(const void* context) {
  session::call_stack stack = session::current_stack();
  // This one is no return address, so it needed no step back.
  const auto interrupted = std::find(stack.begin(), stack.end(), program_counter(context) - 1);
  if (interrupted != stack.end()) {
    ++*interrupted;
    stack.erase(stack.begin(), interrupted);
  }
  return stack;
}

}  // namespace is31sim::platforms
