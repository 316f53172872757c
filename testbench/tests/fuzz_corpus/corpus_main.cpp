// Stands in for libFuzzer: gives each file named to the fuzz target, once.
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int count, char** words) {
  if (count < 2) {
    std::fputs("the corpus is empty\n", stderr);
    return 1;
  }
  for (int word = 1; word < count; ++word) {
    std::fprintf(stderr, "%s\n", words[word]);
    std::ifstream file(words[word], std::ios::binary);
    if (!file) {
      return 1;
    }
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
  }
  return 0;
}
