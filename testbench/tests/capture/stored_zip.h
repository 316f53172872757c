// Writes a zip archive with no compression, and with any size stated that a test likes.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace is31sim::tests {

struct zip_member {
  std::string name;
  std::string contents;
  std::uint32_t stated_size = 0;  // 0 for the true one
};

inline std::uint32_t zip_checksum(const std::string& bytes) {
  static const auto table = [] {
    std::array<std::uint32_t, 256> made{};
    for (std::uint32_t byte = 0; byte < made.size(); ++byte) {
      made[byte] = byte;
      for (int bit = 0; bit < 8; ++bit) {
        made[byte] = made[byte] >> 1U ^ (made[byte] & 1U) * 0xedb88320U;
      }
    }
    return made;
  }();
  std::uint32_t sum = ~0U;
  for (const char byte : bytes) {
    sum = sum >> 8U ^ table[static_cast<std::uint8_t>(sum ^ byte)];
  }
  return ~sum;
}

inline std::string stored_zip(const std::vector<zip_member>& members) {
  const auto number = [](std::size_t value, int bytes) {
    std::string text;
    for (int byte = 0; byte < bytes; ++byte, value >>= 8U) {
      text += static_cast<char>(value);
    }
    return text;
  };
  std::string files;
  std::string directory;
  for (const zip_member& member : members) {
    const std::size_t size = member.contents.size();
    std::string header = number(10, 2) + number(0, 8) + number(zip_checksum(member.contents), 4);
    header += number(size, 4) + number(member.stated_size != 0 ? member.stated_size : size, 4);
    header += number(member.name.size(), 4);
    directory += "PK\1\2" + number(10, 2) + header + number(0, 10) + number(files.size(), 4);
    directory += member.name;
    files += "PK\3\4" + header + member.name + member.contents;
  }
  return files + directory + "PK\5\6" + number(0, 4) + number(members.size(), 2) +
         number(members.size(), 2) + number(directory.size(), 4) + number(files.size(), 6);
}

}  // namespace is31sim::tests
