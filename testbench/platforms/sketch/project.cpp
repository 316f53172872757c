#include "testbench/platforms/sketch/project.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "testbench/platforms/sketch/outline.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/line_reader.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

namespace fs = std::filesystem;

bool has_extension(const fs::path& file, std::initializer_list<std::string_view> extensions) {
  const std::string own = text::lower_case(file.extension().string());
  return std::find(extensions.begin(), extensions.end(), own) != extensions.end();
}

bool is_tab(const fs::path& file) { return has_extension(file, {".ino", ".pde"}); }
bool is_source(const fs::path& file) { return has_extension(file, {".c", ".cc", ".cpp", ".cxx"}); }
bool is_header(const fs::path& file) { return has_extension(file, {".h", ".hh", ".hpp", ".hxx"}); }

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

// In order, with no hidden ones: editors and macOS leave those about.
std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().filename().string().front() != '.') {
      entries.push_back(entry.path());
    }
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

enum class depth { flat, whole_tree };

void add_files(library& files, const fs::path& folder, depth reach) {
  for (const fs::path& entry : entries_of(folder)) {
    if (is_file(entry) && (is_source(entry) || is_header(entry))) {
      (is_source(entry) ? files.sources : files.headers).push_back(entry);
    } else if (reach == depth::whole_tree && is_folder(entry) && !fs::is_symlink(entry)) {
      add_files(files, entry, reach);
    }
  }
}

// The 1.5 layout has src/, PlatformIO adds include/, and the 1.0 layout is flat but for utility/.
library library_in(const fs::path& root) {
  library found;
  const auto add = [&](const fs::path& folder, depth reach) {
    if (is_folder(folder)) {
      found.include_folders.push_back(folder);
      add_files(found, folder, reach);
    }
  };
  add(root / "src", depth::whole_tree);
  add(root / "include", depth::whole_tree);
  if (found.sources.empty()) {
    add(root, depth::flat);
    add(root / "utility", depth::flat);
  }
  return found;
}

fs::path existing(const std::string& path, const text::source_location& where) {
  std::error_code error;
  fs::path found = fs::canonical(path, error);
  if (error) {
    throw text::input_error(
        where, fmt::format("cannot open {}: {}", text::printable(path), error.message()));
  }
  return found;
}

struct candidate {
  std::string name;
  library files;
  bool chosen = false;
};

std::vector<candidate> candidates_in(const std::vector<std::string>& folders) {
  std::vector<candidate> candidates;
  std::set<fs::path> seen;
  const auto add = [&](const fs::path& root, bool chosen) {
    library files = library_in(root);
    const bool is_library = !files.headers.empty();
    if (is_library && seen.insert(root).second) {
      candidates.push_back({root.filename(), std::move(files), chosen});
    }
    return is_library;
  };
  for (const std::string& folder : folders) {
    const fs::path root = existing(folder, {"--lib"});
    bool any = add(root, true);
    if (!any) {
      for (const fs::path& entry : entries_of(root)) {
        any = (is_folder(entry) && add(fs::canonical(entry), false)) || any;
      }
    }
    if (!any) {
      throw text::input_error(
          {"--lib"}, fmt::format("{} holds no library; give a folder with headers in it or in "
                                 "its src/, or a folder of such folders",
                                 text::printable(folder)));
    }
  }
  return candidates;
}

// Of those that have the header: one already chosen, else one named after it, else the first.
candidate* provider_of(const std::string& header, std::vector<candidate>& candidates) {
  candidate* best = nullptr;
  int best_rank = 0;
  const std::string stem = text::lower_case(stem_of(header));
  for (candidate& each : candidates) {
    const std::string name = text::lower_case(each.name);
    const int rank = each.chosen                            ? 4
                     : name == stem                         ? 3
                     : name.find(stem) != std::string::npos ? 2
                                                            : 1;
    const auto& folders = each.files.include_folders;
    if (rank > best_rank &&
        std::any_of(folders.begin(), folders.end(), [&](const std::string& folder) {
          return is_file(fs::path(folder) / header);
        })) {
      best = &each;
      best_rank = rank;
    }
  }
  return best;
}

// Follows every #include, whatever its #if: one library too many only lengthens the include path.
std::vector<library> included_libraries(const project& sketch, std::vector<candidate> candidates,
                                        const std::string& core_folder) {
  std::vector<fs::path> unread;
  const auto plan = [&](const std::vector<std::string>& files) {
    unread.insert(unread.end(), files.begin(), files.end());
  };
  const auto choose = [&](candidate& each) {
    each.chosen = true;
    plan(each.files.headers);
    plan(each.files.sources);
  };
  plan(sketch.sources);
  plan(sketch.neighbours.headers);
  plan(sketch.neighbours.sources);
  for (const tab& each : sketch.tabs) {
    unread.emplace_back(each.path);
  }
  for (candidate& each : candidates) {
    if (each.chosen) {
      choose(each);
    }
  }

  const auto is_left = [](const candidate& each) { return !each.chosen; };
  for (std::size_t next = 0;
       next < unread.size() && std::any_of(candidates.begin(), candidates.end(), is_left); ++next) {
    const fs::path file = unread[next];
    const std::string source = contents_of(file);
    for (const std::string& header : outline_of(source).includes) {
      const bool is_known =
          is_file(file.parent_path() / header) || is_file(fs::path(core_folder) / header);
      if (candidate* provider = is_known ? nullptr : provider_of(header, candidates);
          provider != nullptr && !provider->chosen) {
        choose(*provider);
      }
    }
  }

  std::vector<library> chosen;
  for (candidate& each : candidates) {
    if (each.chosen) {
      chosen.push_back(std::move(each.files));
    }
  }
  return chosen;
}

tab read_tab(const fs::path& path) {
  tab read{path, ""};
  text::line_reader reader(path);
  for (std::string_view line; reader.next(line);) {
    read.text.append(line).push_back('\n');
  }
  return read;
}

fs::path main_file_of(const std::string& path) {
  fs::path file = existing(path, {"sketch"});
  if (is_folder(file)) {
    file /= file.filename().string() + ".ino";
    if (!is_file(file)) {
      throw text::input_error({path},
                              fmt::format("this folder has no {}; name the sketch's main file",
                                          text::printable(file.filename().string())));
    }
  }
  if (!is_file(file) || !has_extension(file, {".ino", ".pde", ".cc", ".cpp", ".cxx"})) {
    throw text::input_error({path}, "this is not a sketch; give a .ino or .cpp file");
  }
  return file;
}

}  // namespace

std::string contents_of(const std::string& path) {
  return os::drain(open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

std::string stem_of(const std::string& path) { return fs::path(path).stem(); }

project find_project(const std::string& path, const std::vector<std::string>& library_folders,
                     const std::string& core_folder) {
  const fs::path main_file = main_file_of(path);
  const fs::path folder = main_file.parent_path();
  project sketch{main_file, folder, {}, {}, {}, {}};
  add_files(sketch.neighbours, folder, depth::flat);
  add_files(sketch.neighbours, folder / "src", depth::whole_tree);

  const bool owns_folder = is_tab(main_file) && main_file.stem() == folder.filename();
  sketch.tabs.push_back(read_tab(main_file));
  for (const fs::path& other : entries_of(folder)) {
    if (other != main_file && is_tab(main_file) && is_tab(other) && is_file(other) &&
        (owns_folder || !is_program(outline_of(contents_of(other))))) {
      sketch.tabs.push_back(read_tab(other));
    }
  }
  auto& beside = sketch.neighbours.sources;
  beside.erase(std::remove(beside.begin(), beside.end(), sketch.main_file), beside.end());
  if (owns_folder) {
    sketch.sources.swap(sketch.neighbours.sources);
  }
  sketch.libraries = included_libraries(sketch, candidates_in(library_folders), core_folder);
  return sketch;
}

}  // namespace is31sim::sketch
