// Plays the part of a logic analyser: writes given traffic in each format. It shares no code with
// the readers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace is31sim::tests {

struct wire_message {
  int address = 0;
  bool is_read = false;
  std::vector<int> data;
  bool answered = true;
};

enum class capture_format { vcd, sigrok, raw_csv, analyser_export, data_table };
inline constexpr capture_format all_capture_formats[] = {
    capture_format::vcd, capture_format::sigrok, capture_format::raw_csv,
    capture_format::analyser_export, capture_format::data_table};

class capture_writer {
 public:
  // In nanoseconds. These suit fast mode.
  struct wire_timing {
    std::int64_t low = 1500, high = 1000, data_hold = 250;
  };
  struct levels {
    std::int64_t ns;
    bool scl, sda;
  };

  wire_timing timing;
  std::string scl_name = "SCL", sda_name = "SDA";

  explicit capture_writer(std::int64_t first_ns = 0);

  capture_writer& send(const std::vector<wire_message>& transaction);
  capture_writer& wait(std::int64_t ns);
  // Lines of a scenario: transactions as --record writes them, `wait`s and `bus`. Others are
  // skipped. A read gives the bytes of its "# read:" comment, or else zeros.
  capture_writer& play(const std::string& scenario);

  // As an analyser sees it that takes a sample every `period_ns`, its times rounded to 1 ns.
  void resample(double period_ns);
  // As if it had been started late, or stopped early. Only for the formats that have edges.
  void keep(std::int64_t from_ns, std::int64_t to_ns);

  const std::vector<levels>& edges() const { return edges_; }
  std::string write(capture_format format) const;

 private:
  struct symbol {
    std::int64_t ns;
    std::string type;  // as in Logic 2's table
    wire_message message;
    int byte;
    bool acknowledged;
  };

  void set(std::int64_t after, bool scl, bool sda);
  void clock(bool sda);
  void send_byte(const char* type, const wire_message& message, int byte, bool acknowledged);
  std::string vcd() const;
  std::string sigrok() const;
  std::string raw_csv() const;
  std::string analyser_export() const;
  std::string data_table() const;

  std::int64_t now_;
  std::vector<levels> edges_;
  std::vector<symbol> symbols_;
};

}  // namespace is31sim::tests
