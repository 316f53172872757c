#include "testbench/platforms/linux/executable.h"

#include <elf.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "testbench/support/os/files.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::linux_exec {
namespace {

constexpr int deepest_interpreter = 4;
constexpr std::size_t longest_header = 256;

std::string bytes_at(const os::descriptor& file, std::size_t offset, std::size_t size) {
  std::string bytes(size, '\0');
  const ssize_t found = pread(file.number(), bytes.data(), size, static_cast<off_t>(offset));
  bytes.resize(found < 0 ? 0 : found);
  return bytes;
}

template <typename record>
record record_at(const os::descriptor& file, std::size_t offset) {
  record found{};
  const std::string bytes = bytes_at(file, offset, sizeof found);
  std::memcpy(&found, bytes.data(), bytes.size());
  return found;
}

os::descriptor open_to_read(const std::string& path) {
  return os::descriptor{open(path.c_str(), O_RDONLY | O_CLOEXEC)};
}

// Empty if there is none.
std::string elf_obstacle(const os::descriptor& file) {
  const auto header = record_at<ElfW(Ehdr)>(file, 0);
  const auto own = record_at<ElfW(Ehdr)>(open_to_read("/proc/self/exe"), 0);
  if (header.e_ident[EI_CLASS] != own.e_ident[EI_CLASS] || header.e_machine != own.e_machine) {
    return "is built for another processor; build it for this machine";
  }
  std::string loader;
  for (std::size_t index = 0; index < header.e_phnum; ++index) {
    const auto segment = record_at<ElfW(Phdr)>(file, header.e_phoff + index * header.e_phentsize);
    if (segment.p_type == PT_INTERP) {
      loader = bytes_at(file, segment.p_offset, longest_header);
    } else if (segment.p_type == PT_NOTE && bytes_at(file, segment.p_offset + sizeof(ElfW(Nhdr)),
                                                     3) == std::string{'G', 'o', '\0'}) {
      return "is a Go program, which calls the kernel past the C library; record its traffic as "
             "a scenario instead";
    }
  }
  if (loader.empty()) {
    return "is linked statically; link it dynamically (without -static)";
  }
  return loader.find("ld-musl") != std::string::npos ? "uses musl; build it against glibc" : "";
}

void check_servable(const std::string& path, int depth) {
  const os::descriptor file = open_to_read(path);
  const std::string start = bytes_at(file, 0, longest_header);
  struct stat status {};
  std::string obstacle;
  if (text::starts_with(start, "#!") && depth < deepest_interpreter) {
    const std::string line = start.substr(2, start.find('\n') - 2);
    if (text::ends_with(line, "\r")) {
      obstacle = "has Windows line endings, which Linux cannot run; save it with LF";
    } else {
      const std::string_view interpreter = text::trim(line);
      check_servable(std::string{interpreter.substr(0, interpreter.find_first_of(" \t"))},
                     depth + 1);
    }
  } else if (stat(path.c_str(), &status) != 0) {
    obstacle = "does not exist";
  } else if ((status.st_mode & (S_ISUID | S_ISGID)) != 0) {
    obstacle = "changes its user or group; leave it out, since the simulated bus needs no root";
  } else if (text::starts_with(start, ELFMAG)) {
    obstacle = elf_obstacle(file);
  }
  if (!obstacle.empty()) {
    throw text::input_error(
        fmt::format("{} cannot be given the simulated bus: it {}", text::quote(path), obstacle));
  }
}

bool is_executable(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         access(path.c_str(), X_OK) == 0;
}

std::string locate(const std::string& command) {
  if (command.find('/') != std::string::npos) {
    if (!is_executable(command)) {
      throw text::input_error(
          fmt::format("{} {}", text::quote(command),
                      access(command.c_str(), F_OK) == 0
                          ? "is not an executable file; chmod +x it, or name its interpreter first"
                          : "does not exist"));
    }
    return command;
  }
  const char* search_path = std::getenv("PATH");
  for (const std::string_view folder :
       text::split(search_path != nullptr ? search_path : "", ':')) {
    std::string path = fmt::format("{}/{}", folder.empty() ? "." : folder, command);
    if (is_executable(path)) {
      return path;
    }
  }
  struct stat status {};
  const bool is_here = stat(command.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  throw text::input_error(
      fmt::format("the command {} is not on PATH{}", text::quote(command),
                  is_here ? fmt::format("; did you mean './{}'?", text::printable(command)) : ""));
}

}  // namespace

std::string find_servable(const std::string& command) {
  std::string path = locate(command);
  check_servable(path, 0);
  return path;
}

}  // namespace is31sim::linux_exec
