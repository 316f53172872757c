// Lights an LED, then does what its first argument names. The tests find lines by their marks.
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <thread>

#include "light.h"

namespace {

int* volatile nowhere = nullptr;
void (*volatile no_function)() = nullptr;
volatile bool flag = false;
volatile unsigned long counter = 0;
int runs_in_this_process = 0;

int recurse(int depth) {
  volatile char padding[256] = {};
  return flag ? 0 : recurse(depth + 1) + padding[depth % 256];
}

void raise_flag(is31sim_status /*status*/, void* /*context*/) { flag = true; }

void send_and_spin(uint8_t reg, uint8_t value) {
  uint8_t bytes[] = {reg, value};
  const is31sim_message message{0x50, false, bytes, 2};
  flag = false;
  is31sim_transfer_async(&message, 1, true, raise_flag, nullptr);  // mark: async
  while (!flag) {
  }
}

[[gnu::always_inline]] inline void select_without_unlock() {
  put(0xfd, 3);  // mark: inlined
}

void spin_in_the_c_library() {
  pthread_spinlock_t lock{};
  pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE);
  pthread_spin_lock(&lock);
  pthread_spin_lock(&lock);
}

struct mood {
  const char* name;
  void (*act)();
};

// clang-format off
const mood moods[] = {
    {"calm", [] { std::printf("run %d\n", ++runs_in_this_process); }},
    {"exit", [] { std::exit(0); }},
    {"exit-3", [] { std::exit(3); }},
    {"vanish", [] { std::raise(SIGKILL); }},
    {"_exit", [] { _exit(0); }},
    {"_Exit", [] { std::_Exit(0); }},
    {"quick_exit", [] { std::quick_exit(0); }},
    {"exit-in-thread", [] { std::thread([] { std::exit(0); }).join(); }},
    {"helpers", [] { std::thread([] { usleep(1); }).join(); if (fork() == 0) { execlp("true", "true", nullptr); } wait(nullptr); }},
    {"replace", [] { execl("/bin/true", "true", nullptr); }},  // mark: replace
    {"execle", [] { execle("/bin/true", "true", nullptr, environ); }},  // mark: execle
    {"daemon", [] { if (daemon(0, 0) != 0) { std::abort(); } }},
    {"thread", [] { std::thread([] { put(0, 1); }).join(); }},
    {"race", [] { std::thread([] { put(0, 1); }).detach(); while (!flag) { put(1, ++counter); } }},
    {"fork", [] { if (fork() == 0) { put(0, 1); } }},
    {"null", [] { *nowhere = 1; }},  // mark: null
    {"null-call", [] { no_function(); }},  // mark: null-call
    {"bad-buffer", [] { is31sim_write(0x50, reinterpret_cast<uint8_t*>(nowhere + 2), 2); }},  // mark: bad-buffer
    {"abort", [] { std::abort(); }},  // mark: abort
    {"throw", [] { throw std::runtime_error("no luck"); }},  // mark: throw
    {"recursion", [] { recurse(0); }},
    {"spin", [] { while (!flag) {} }},  // mark: spin
    {"count", [] { while (!flag) { counter = counter + 1; } }},  // mark: count
    {"babble", [] { while (!flag) { std::puts("x"); } }},
    {"locked-up", spin_in_the_c_library},
    {"poll", [] { while (!flag) { is31sim_now_ns(); } }},
    {"wait-for-pin", [] { while (is31sim_pin_read("2")) {} }},
    {"toggle", [] { while (!flag) { is31sim_pin_write("13", ++counter % 2 != 0); } }},
    {"catch-all", [] { while (!flag) { try { is31sim_delay_ms(7); } catch (...) {} } }},
    {"sleep", [] { sleep(100); usleep(500'000); }},
    {"for-ever", [] { is31sim_delay_us(UINT64_MAX); }},
    {"dma", [] { for (int level = 1; level <= 50; ++level) { send_and_spin(0, level); } }},
    {"dma-locked", [] { send_and_spin(0xfd, 3); }},
    {"inlined", [] { select_without_unlock(); }},
    {"retry", [] { while (!light(181)) {} }},
    {"ready", [] { std::puts("ready"); std::fflush(stdout); while (!flag) { put(0, ++counter); } }},
};
// clang-format on

}  // namespace

int main(int count, char** words) {
  light(255);  // mark: light
  for (const mood& each : moods) {
    if (count == 2 && std::strcmp(words[1], each.name) == 0) {
      each.act();
      return 0;
    }
  }
  for (int index = 1; index < count; ++index) {
    std::printf("[%s]", words[index]);
  }
  return 7;
}
