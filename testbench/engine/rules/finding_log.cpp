#include "testbench/engine/rules/finding_log.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace is31sim::rules {
namespace {

constexpr picoseconds cost_of_a_site = std::chrono::milliseconds{4};
constexpr picoseconds site_allowance = 1000 * cost_of_a_site;

const rule& rule_named(std::string_view name) {
  const rule* named = find_rule(name);
  if (named == nullptr) {
    throw std::logic_error("no rule is named " + std::string(name));
  }
  return *named;
}

}  // namespace

finding make_finding(std::string_view rule_name, const subject& about, const onset& first,
                     wording words) {
  finding found;
  found.broken = &rule_named(rule_name);
  found.chip = about.chip;
  found.address = about.address;
  found.bus = about.bus;
  found.time = first.time;
  found.origin = first.origin.where;
  found.moment = first.origin.moment;
  found.what = std::move(words.what);
  found.fix = words.fix.empty() ? std::string(found.broken->fix) : std::move(words.fix);
  return found;
}

void finding_log::record(std::string_view rule_name, const subject& about, picoseconds time,
                         const describer& describe) {
  if (!count_again(rule_name, about, time)) {
    add(make_finding(rule_name, about, {time, current_cause()}, describe()), about.detail);
  }
}

void finding_log::record_since(std::string_view rule_name, const subject& about, const onset& first,
                               const describer& describe) {
  if (!count_again(rule_name, about, first.time)) {
    add(make_finding(rule_name, about, first, describe()), about.detail);
  }
}

void finding_log::record_unless_probe(std::string_view rule_name, const subject& about,
                                      picoseconds time, const describer& describe) {
  const bool already_held =
      std::any_of(present_->held.begin(), present_->held.end(), [&](const held_read& held) {
        return held.rule_name == rule_name && held.about.chip == about.chip;
      });
  if (already_held) {
    return;
  }
  if (find(rule_name, about) != nullptr) {
    present_->held.push_back({rule_name, about, {time}, {}});
  } else {
    present_->held.push_back({rule_name, about, {time, current_cause()}, describe()});
  }
}

void finding_log::mark(std::string_view rule_name, picoseconds time) const {
  if (context_.on_occurrence) {
    announce(rule_named(rule_name), time);
  }
}

void finding_log::begin_transaction(picoseconds begin) {
  present_->is_open = true;
  present_->number = ++transactions_;
  present_->begin = begin;
  present_->origin.reset();
}

void finding_log::settle_held_reads(bool was_probe) {
  if (!was_probe) {
    for (held_read& held : present_->held) {
      record_since(held.rule_name, held.about, held.at, [&] { return std::move(held.words); });
    }
  }
  present_->held.clear();
}

site finding_log::current_site() {
  if (!context_.current_site) {
    return no_site;
  }
  if (!present_->is_open || !present_->origin) {
    present_->origin = context_.current_site(bus_index_);
  }
  return *present_->origin;
}

bookmark finding_log::current_bookmark() const {
  if (!context_.make_bookmark) {
    return nullptr;
  }
  return context_.make_bookmark(present_->is_open || looks_ahead_ ? bus_index_ : std::nullopt);
}

std::vector<finding> finding_log::findings() const {
  std::vector<finding> all;
  all.reserve(entries_.size());
  for (const entry& each : entries_) {
    all.push_back(each.found);
  }
  return all;
}

finding_log::entry* finding_log::find(std::string_view rule_name, const subject& about) {
  for (entry& each : entries_) {
    if (each.found.chip == about.chip && each.found.address == about.address &&
        each.found.bus == about.bus && each.detail == about.detail &&
        each.found.broken->name == rule_name) {
      return &each;
    }
  }
  return nullptr;
}

bool finding_log::count_again(std::string_view rule_name, const subject& about, picoseconds time) {
  entry* known = find(rule_name, about);
  if (known == nullptr) {
    return false;
  }
  if (!present_->is_open || known->last_transaction != present_->number) {
    known->last_transaction = present_->number;
    ++known->found.count;
    announce(*known->found.broken, time);
  }
  return true;
}

void finding_log::add(finding found, int detail) {
  announce(*found.broken, found.time);
  entries_.push_back({std::move(found), detail, present_->number});
}

void finding_log::announce(const rule& broken, picoseconds time) const {
  if (context_.on_occurrence) {
    context_.on_occurrence(broken, time);
  }
}

onset onset_sampler::at(picoseconds time) {
  if (!log_.in_transaction() || sampled_transaction_ != log_.transaction_number()) {
    if (spent_until_ - time >= site_allowance) {
      return {time, {no_site, log_.current_bookmark()}};
    }
    spent_until_ = std::max(spent_until_, time) + cost_of_a_site;
    sampled_transaction_ = log_.transaction_number();
  }
  return {time, log_.current_cause()};
}

}  // namespace is31sim::rules
