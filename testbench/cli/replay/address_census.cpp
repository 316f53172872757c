#include "testbench/cli/replay/address_census.h"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/support/text/strings.h"

namespace is31sim::replay {
namespace {

std::string transactions_in_words(std::int64_t count) {
  return fmt::format("{} transaction{}", count, count == 1 ? "" : "s");
}

std::string describe_parts(const std::vector<const model::part_info*>& parts) {
  std::vector<std::string_view> names(parts.size());
  std::transform(parts.begin(), parts.end(), names.begin(),
                 [](const model::part_info* part) { return part->name; });
  return parts.empty() ? "" : "; the traffic fits an " + text::list_of(names);
}

// A bus scan leaves over a hundred, so they share a line.
std::string describe_unanswered(const std::vector<std::pair<int, std::int64_t>>& unanswered) {
  constexpr std::size_t most_listed = 6;
  std::string line = "Nothing answers at";
  for (std::size_t at = 0; at < std::min(unanswered.size(), most_listed); ++at) {
    line += fmt::format("{} 0x{:02x} ({})", at == 0 ? "" : ",", unanswered[at].first,
                        transactions_in_words(unanswered[at].second));
  }
  if (unanswered.size() > most_listed) {
    line += fmt::format(" and {} more addresses", unanswered.size() - most_listed);
  }
  return line + ".";
}

}  // namespace

void address_census::on_address(int address, bool is_read, bool acknowledged) {
  device& called = devices_[address];
  called.transactions += called.last_transaction != transaction_ ? 1 : 0;
  called.last_transaction = transaction_;
  ++(acknowledged ? called.answers : called.refusals);
  addressed_ = acknowledged ? &called : nullptr;
  called.evidence.on_address(is_read, acknowledged);
}

void address_census::on_write(std::uint8_t byte, bool acknowledged) {
  if (addressed_ != nullptr && acknowledged) {
    addressed_->evidence.on_write(byte);
  }
}

std::vector<std::string> address_census::describe(const board_spec& board) const {
  std::vector<std::string> lines;
  std::vector<std::pair<int, std::int64_t>> unanswered;
  std::string options;
  for (const auto& [address, seen] : devices_) {
    const auto is_here = [at = address](const chip_spec& chip) { return chip.address == at; };
    if (std::any_of(board.chips.begin(), board.chips.end(), is_here)) {
      continue;
    }
    if (seen.answers == 0) {
      unanswered.emplace_back(address, seen.transactions);
      continue;
    }
    const std::vector<const model::part_info*> parts = seen.evidence.parts_at(address);
    lines.push_back(fmt::format(
        "Device at 0x{:02x}: {}{}{}.", address, transactions_in_words(seen.transactions),
        seen.refusals == 0 ? "" : fmt::format(", {} refused", seen.refusals),
        describe_parts(parts)));
    if (!parts.empty()) {
      options += fmt::format(" --chip {}@0x{:02x}", parts[0]->name, address);
    }
  }
  if (!unanswered.empty()) {
    lines.push_back(describe_unanswered(unanswered));
  }
  if (!options.empty()) {
    lines.push_back("To see the LEDs, add:" + options);
  } else if (board.chips.empty()) {
    lines.emplace_back("None of the traffic shows an LED driver, so no part is suggested.");
  }
  return lines;
}

}  // namespace is31sim::replay
