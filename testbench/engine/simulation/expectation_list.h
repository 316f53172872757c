// How a run's expectations came out. There may be half a million, so they are kept packed.
#pragma once

#include <is31sim/types.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "testbench/support/text/errors.h"

namespace is31sim {

namespace os {
class spool;
}

struct expectation_result {
  text::source_location where;
  bool passed = false;
  std::string message;
  std::optional<picoseconds> time = {};  // of its first failure, or else its first pass
  bool checks_nothing = false;           // it is met whatever the run shows, and `message` says why
};

class expectation_list {
 public:
  class iterator {
   public:
    iterator(const expectation_list& list, std::size_t index) : list_(&list), index_(index) {}

    expectation_result operator*() const { return (*list_)[index_]; }
    void operator++() { ++index_; }
    bool operator!=(const iterator& other) const { return index_ != other.index_; }

   private:
    const expectation_list* list_;
    std::size_t index_;
  };

  expectation_list() = default;
  expectation_list(std::initializer_list<expectation_result> results);

  void push_back(const expectation_result& result);

  expectation_result operator[](std::size_t index) const;
  iterator begin() const { return {*this, 0}; }
  iterator end() const { return {*this, size()}; }

  bool empty() const { return starts_.empty(); }
  std::size_t size() const { return starts_.size(); }
  std::size_t failure_count() const { return failure_count_; }
  std::size_t idle_count() const { return idle_count_; }  // of those that check nothing

 private:
  std::shared_ptr<os::spool> records_;  // only ever added to, so copies share it
  std::vector<std::uint64_t> starts_;
  std::size_t failure_count_ = 0;
  std::size_t idle_count_ = 0;
};

}  // namespace is31sim
