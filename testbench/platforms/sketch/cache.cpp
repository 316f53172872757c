#include "testbench/platforms/sketch/cache.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "testbench/platforms/sketch/project.h"
#include "testbench/support/os/output_file.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

using std::chrono::system_clock;

system_clock::time_point time_saved(const std::string& path) {
  struct stat status {};
  stat(path.c_str(), &status);
  return system_clock::from_time_t(status.st_mtim.tv_sec) +
         std::chrono::nanoseconds{status.st_mtim.tv_nsec};
}

bool make_folders(const std::string& path) {
  std::error_code ignored;
  std::filesystem::create_directories(path, ignored);
  return access(path.c_str(), W_OK | X_OK) == 0;
}

std::string absolute_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && value[0] == '/' ? value : "";
}

std::string cache_root() {
  const std::string chosen = absolute_variable("XDG_CACHE_HOME");
  const std::string home = absolute_variable("HOME");
  std::string usual = (chosen.empty() ? home + "/.cache" : chosen) + "/is31sim/sketches";
  if (!(chosen + home).empty() && make_folders(usual)) {
    return usual;
  }
  // Programs are run from it, so in a shared place it must be ours alone.
  const std::string temporary = absolute_variable("TMPDIR");
  std::string spare =
      fmt::format("{}/is31sim-sketches-{}", temporary.empty() ? "/tmp" : temporary, getuid());
  mkdir(spare.c_str(), S_IRWXU);
  struct stat status {};
  if (lstat(spare.c_str(), &status) == 0 && status.st_uid == getuid() &&
      status.st_mode == (S_IFDIR | S_IRWXU)) {
    return spare;
  }
  throw text::output_error(fmt::format(
      "cannot write {}; set XDG_CACHE_HOME to a folder of your own", text::printable(usual)));
}

}  // namespace

std::string digest_of(std::string_view bytes) {
  return fmt::format("{:016x}", std::hash<std::string_view>{}(bytes));
}

cache_folder::cache_folder(const std::string& name) : path_(cache_root() + "/" + name) {
  make_folders(path_);
  lock_ =
      os::descriptor(open(file("lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!lock_.is_open() || flock(lock_.number(), LOCK_EX) != 0) {
    throw text::output_error(
        fmt::format("cannot use {}: {}", text::printable(path_), std::strerror(errno)));
  }
  futimens(lock_.number(), nullptr);
}

void cache_folder::remove_old_files() const {
  namespace fs = std::filesystem;
  const auto is_older = [](const fs::path& path, std::chrono::hours age) {
    return fs::exists(path) && time_saved(path) < system_clock::now() - age;
  };
  std::error_code ignored;
  for (const fs::path& entry : fs::directory_iterator(path_, ignored)) {
    if (entry.extension() == ".program" && is_older(entry, std::chrono::hours{1})) {
      fs::remove(entry, ignored);
    }
  }
  for (const fs::path& entry : fs::directory_iterator(fs::path(path_).parent_path(), ignored)) {
    if (is_older(entry / "lock", std::chrono::hours{24 * 30})) {
      fs::remove_all(entry, ignored);
    }
  }
}

std::optional<std::set<std::string>> unchanged_inputs(const std::string& path,
                                                      const std::string& recipe) {
  const std::vector<std::string> fields = text::unpack(contents_of(path));
  if (fields.size() % 2 != 1 || fields.front() != recipe) {
    return std::nullopt;
  }
  std::set<std::string> inputs;
  for (std::size_t at = 1; at < fields.size(); at += 2) {
    if (access(fields[at].c_str(), R_OK) != 0 ||
        digest_of(contents_of(fields[at])) != fields[at + 1]) {
      return std::nullopt;
    }
    inputs.insert(fields[at]);
  }
  return inputs;
}

void write_stamp(const std::string& path, const stamp& made, system_clock::time_point started) {
  std::vector<std::string> fields{made.recipe};
  for (const std::string& input : made.inputs) {
    fields.push_back(input);
    fields.push_back(digest_of(contents_of(input)));
    if (const auto saved = time_saved(input); saved > started && saved <= system_clock::now()) {
      return;
    }
  }
  write_file(path, text::pack(fields));
}

void write_file(const std::string& path, std::string_view contents) {
  os::output_file file(path);
  file.write(contents);
  file.commit();
}

std::string size_and_time_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) != 0
             ? ""
             : fmt::format("{} {}.{}", status.st_size, status.st_mtim.tv_sec,
                           status.st_mtim.tv_nsec);
}

}  // namespace is31sim::sketch
