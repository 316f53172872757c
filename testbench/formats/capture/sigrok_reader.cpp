#include "testbench/formats/capture/sigrok_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <map>

#include "testbench/formats/capture/capture_time.h"
#include "testbench/formats/capture/foreign_formats.h"
#include "testbench/formats/capture/sigrok_metadata.h"
#include "testbench/formats/capture/zip_archive.h"
#include "testbench/support/text/strings.h"

namespace is31sim::capture {
namespace {

constexpr std::size_t max_metadata_bytes = 1 << 20;
constexpr std::size_t sample_buffer_bytes = 64 << 10;

// The first place from `at` on where a byte differs from the one `stride` before it, or `end`.
std::size_t first_difference(const char* bytes, std::size_t at, std::size_t end,
                             std::size_t stride) {
  constexpr std::size_t run = 16;
  while (at + run <= end && std::memcmp(bytes + at, bytes + at - stride, run) == 0) {
    at += run;
  }
  while (at < end && bytes[at] == bytes[at - stride]) {
    ++at;
  }
  return at;
}

class sigrok_reader final : public level_reader {
 public:
  sigrok_reader(const capture_file& file, std::optional<double> sample_hz)
      : file_(file), archive_(file) {
    const std::vector<zip_entry> entries = archive_.entries();
    metadata_ = read_sigrok_metadata({file.name(), unpack_metadata(entries)});
    if (sample_hz) {
      metadata_.sample_hz = *sample_hz;
      metadata_.levels.times_are_made_up = false;
    }
    unit_ = metadata_.unit_bytes;
    find_chunks(entries);
    check_size();
  }

  const level_header& header() const override { return metadata_.levels; }

  void select(const std::vector<int>& channels, std::uint64_t /*resting_low*/) override {
    for (const int channel : channels) {
      selected_bits_.push_back(metadata_.channel_bits[channel]);
    }
  }

  bool next(level_change& change) override {
    while (at_ + unit_ <= filled_ || refill()) {
      const std::uint64_t levels = levels_at(at_);
      const std::uint64_t sample = (bytes_before_ + at_) / unit_;
      const std::size_t different = first_difference(buffer_.data(), at_ + unit_, filled_, unit_);
      at_ = different - different % unit_;
      if (reported_ != levels) {
        reported_ = levels;
        change = {time_of(sample), levels};
        return true;
      }
    }
    change.time = time_of(bytes_before_ / unit_);
    return false;
  }

 private:
  std::string unpack_metadata(const std::vector<zip_entry>& entries) {
    const auto entry = std::find_if(entries.begin(), entries.end(),
                                    [](const zip_entry& each) { return each.name == "metadata"; });
    if (entry == entries.end()) {
      std::optional<std::string> advice;
      for (const zip_entry& each : entries) {
        advice = advice ? advice : advice_on_zip_member(each.name);
      }
      throw file_.error((advice ? advice : advice_on_file_name(file_.name()))
                            .value_or("this zip archive has no 'metadata', so it is no sigrok "
                                      "session; unpack it if it holds a capture"));
    }
    if (entry->size > max_metadata_bytes) {
      throw file_.error(
          fmt::format("the metadata is larger than the limit of {} MiB", max_metadata_bytes >> 20));
    }
    archive_.open(*entry);
    std::string metadata;
    while (const std::size_t count = archive_.read(buffer_.data(), buffer_.size())) {
      metadata.append(buffer_, 0, count);
    }
    return metadata;
  }

  // They are "logic-1-1", "logic-1-2" and so on, or in old files one "logic-1".
  void find_chunks(const std::vector<zip_entry>& entries) {
    const std::string stem = metadata_.capture_file + "-";
    std::map<std::uint64_t, zip_entry> numbered;
    for (const zip_entry& entry : entries) {
      if (entry.name == metadata_.capture_file) {
        chunks_ = {entry};
        return;
      }
      const char* const end = entry.name.data() + entry.name.size();
      std::uint64_t number = 0;
      if (text::starts_with(entry.name, stem) &&
          std::from_chars(entry.name.data() + stem.size(), end, number).ptr == end) {
        numbered[number] = entry;
      }
    }
    do {
      const auto chunk = numbered.find(chunks_.size() + 1);
      if (chunk == numbered.end()) {
        throw file_.error(fmt::format("the samples in {} are missing; save the session again",
                                      text::quote(stem + std::to_string(chunks_.size() + 1))));
      }
      chunks_.push_back(chunk->second);
    } while (chunks_.size() < numbered.size());
  }

  void check_size() const {
    long double bytes = 0;
    for (const zip_entry& chunk : chunks_) {
      bytes += chunk.size;
    }
    if (bytes > max_unpacked_bytes) {
      throw file_.error(fmt::format(
          "its samples unpack to more than the limit of {} GiB; save a part of it, or export a VCD",
          max_unpacked_bytes >> 30));
    }
    if (bytes / unit_ / metadata_.sample_hz > model::to_seconds(model::longest_run)) {
      throw time_past_limit().at({file_.name(), 0});
    }
  }

  // A sample may lie across two chunks, so what is left of the buffer is kept.
  bool refill() {
    std::memmove(buffer_.data(), buffer_.data() + at_, filled_ - at_);
    bytes_before_ += at_;
    filled_ -= std::exchange(at_, 0);
    while (filled_ < unit_) {
      const std::size_t count = archive_.read(buffer_.data() + filled_, buffer_.size() - filled_);
      filled_ += count;
      if (count == 0) {
        if (next_chunk_ == chunks_.size()) {
          return false;
        }
        archive_.open(chunks_[next_chunk_++]);
      }
    }
    return true;
  }

  std::uint64_t levels_at(std::size_t at) const {
    std::uint64_t levels = 0;
    for (std::size_t place = 0; place < selected_bits_.size(); ++place) {
      const unsigned bit = selected_bits_[place];
      const std::uint64_t byte = static_cast<unsigned char>(buffer_[at + bit / 8]);
      levels |= (byte >> bit % 8 & 1U) << place;
    }
    return levels;
  }

  picoseconds time_of(std::uint64_t sample) const {
    return picoseconds{std::llround(sample * 1e12L / metadata_.sample_hz)};
  }

  const capture_file& file_;
  zip_archive archive_;
  sigrok_metadata metadata_;
  std::size_t unit_ = 1;
  std::vector<zip_entry> chunks_;
  std::size_t next_chunk_ = 0;
  std::vector<unsigned> selected_bits_;

  std::string buffer_ = std::string(sample_buffer_bytes, '\0');
  std::size_t at_ = 0;
  std::size_t filled_ = 0;
  std::uint64_t bytes_before_ = 0;
  std::optional<std::uint64_t> reported_;
};

}  // namespace

std::unique_ptr<level_reader> open_sigrok(const capture_file& file,
                                          std::optional<double> sample_hz) {
  return std::make_unique<sigrok_reader>(file, sample_hz);
}

}  // namespace is31sim::capture
