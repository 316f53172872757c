#include "testbench/engine/simulation/expectation_list.h"

#include <cstring>
#include <string_view>

#include "testbench/support/os/spool.h"

namespace is31sim {
namespace {

// The file's name and the message follow it.
struct expectation_head {
  std::optional<picoseconds> time;
  std::size_t file_size;
  std::size_t message_size;
  int line;
  bool passed;
  bool checks_nothing;
};

}  // namespace

expectation_list::expectation_list(std::initializer_list<expectation_result> results) {
  for (const expectation_result& result : results) {
    push_back(result);
  }
}

void expectation_list::push_back(const expectation_result& result) {
  if (!records_) {
    records_ = std::make_shared<os::spool>();
  }
  const expectation_head head{result.time,           result.where.file.size(),
                              result.message.size(), result.where.line,
                              result.passed,         result.checks_nothing};
  std::string record(reinterpret_cast<const char*>(&head), sizeof head);
  record.append(result.where.file).append(result.message);
  starts_.push_back(records_->append(record).start);
  failure_count_ += result.passed ? 0 : 1;
  idle_count_ += result.checks_nothing ? 1 : 0;
}

expectation_result expectation_list::operator[](std::size_t index) const {
  const std::uint64_t start = starts_.at(index);
  expectation_head head{};
  std::memcpy(static_cast<void*>(&head), records_->read({start, sizeof head}).data(), sizeof head);
  const std::string_view words =
      records_->read({start + sizeof head, head.file_size + head.message_size});
  return {{std::string(words.substr(0, head.file_size)), head.line},
          head.passed,
          std::string(words.substr(head.file_size)),
          head.time,
          head.checks_nothing};
}

}  // namespace is31sim
