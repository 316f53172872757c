// A Zephyr overlay and, after a line of three dashes, a binding for it.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "testbench/platforms/zephyr/devicetree/tree.h"

namespace {

// The readers take paths.
class scratch_folder {
 public:
  scratch_folder() {
    if (mkdtemp(path_.data()) == nullptr) {
      std::abort();
    }
  }
  ~scratch_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }
  std::string write(const std::string& name, const std::string& contents) const {
    std::string file = path_ + "/" + name;
    std::filesystem::remove(file);  // truncating it would wait for the disk
    std::ofstream{file, std::ios::binary} << contents;
    return file;
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "is31sim-overlay-XXXXXX";
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace devicetree = is31sim::devicetree;
  static const scratch_folder folder;
  const std::string text{data, data + size};
  const std::size_t dashes = std::min(text.find("\n---\n"), size);
  folder.write("example,leds.yaml", text.substr(std::min(dashes + 5, size)));
  try {
    devicetree::tree devices =
        devicetree::read_overlay(folder.write("app.dts", text.substr(0, dashes)));
    devicetree::apply_bindings(devices, {folder.path()});
    devicetree::header_for(devices);
    devicetree::source_for(devices);
  } catch (const is31sim::text::input_error&) {
    // Refusing the input is a right answer.
  }
  return 0;
}
