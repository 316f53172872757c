#include "testbench/platforms/sketch/builder.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <map>

#include "testbench/platforms/sketch/commands.h"
#include "testbench/platforms/sketch/outline.h"
#include "testbench/support/os/files.h"
#include "testbench/support/text/packing.h"
#include "testbench/support/text/strings.h"

namespace is31sim::sketch {
namespace {

void append_words(std::vector<std::string>& words, const std::vector<std::string>& more) {
  words.insert(words.end(), more.begin(), more.end());
}

struct unit {
  std::string object;
  command compile;
  std::set<std::string> inputs;
};

// A library's sources are compiled as they turn out to be wanted. Many libraries have files for
// hardware that is not simulated, and those need not compile unless the sketch uses them.
class builder {
 public:
  builder(const project& sketch, const toolchain& tools, const cache_folder& cache)
      : sketch_(sketch), tools_(tools), cache_(cache), sources_(sketch.sources) {
    sources_.push_back(cache.file("sketch.ino.cpp"));
    const std::string joined = join_tabs(sketch.tabs);
    if (contents_of(sources_.back()) != joined) {
      write_file(sources_.back(), joined);
    }
    // A new header can hide another, so the names count as well as the contents.
    std::vector<std::string> recipe{tools.compiler, size_and_time_of(tools.compiler)};
    append_words(recipe, tools.compile_options);
    append_words(recipe, sketch.neighbours.headers);
    for (const library& each : sketch.libraries) {
      append_words(recipe, each.headers);
    }
    compile_recipe_ = digest_of(text::pack(recipe));
  }

  built_program build() && {
    const std::string recipe = link_recipe();
    const std::string stamp_file = cache_.file("program.stamp");
    if (auto inputs = unchanged_inputs(stamp_file, recipe)) {
      result_.inputs = std::move(*inputs);
      result_.path = program_path(recipe);
      if (access(result_.path.c_str(), X_OK) == 0) {
        return std::move(result_);
      }
      result_ = {};
    }
    std::remove(stamp_file.c_str());
    cache_.remove_old_files();
    started_ = std::chrono::system_clock::now();
    if (compile_and_link()) {
      result_.path = program_path(recipe);
      std::rename(cache_.file("linking").c_str(), result_.path.c_str());
      write_stamp(stamp_file, {recipe, result_.inputs}, started_);
    }
    return std::move(result_);
  }

 private:
  std::string link_recipe() const {
    std::vector<std::string> recipe{compile_recipe_};
    append_words(recipe, sources_);
    append_words(recipe, sketch_.neighbours.sources);
    for (const library& each : sketch_.libraries) {
      append_words(recipe, each.sources);
    }
    for (const std::string& option : tools_.link_options) {
      recipe.push_back(option + size_and_time_of(option));
    }
    return digest_of(text::pack(recipe));
  }

  // A running program reads its own file for line numbers, so a new one takes a new name.
  std::string program_path(std::string contents) const {
    for (const std::string& input : result_.inputs) {
      contents += digest_of(contents_of(input));
    }
    return cache_.file(digest_of(contents) + ".program");
  }

  bool compile_and_link() {
    compile(sources_);
    if (!result_.errors.empty()) {
      return false;
    }
    command link{{}, cache_.file("link.log")};
    for (const bool everything : {false, true}) {
      const std::size_t compiled_before = units_.size();
      for (auto more = wanted_sources(everything); !more.empty();
           more = wanted_sources(everything)) {
        compile(more);
      }
      if (!everything || units_.size() > compiled_before) {
        link.words = link_words();
        run_commands({&link});
      }
      if (link.succeeded) {
        return true;
      }
    }
    if (result_.errors.empty()) {
      result_.errors = contents_of(link.log_file);
    }
    return false;
  }

  std::vector<std::string> link_words() const {
    std::vector<std::string> words{tools_.compiler, "-o", cache_.file("linking")};
    for (const auto& [source, each] : units_) {
      if (each.compile.succeeded) {
        words.push_back(each.object);
      }
    }
    append_words(words, tools_.link_options);
    return words;
  }

  bool is_included(const std::string& header) const { return result_.inputs.count(header) != 0; }

  std::vector<std::string> wanted_sources(bool everything) const {
    std::vector<std::string> wanted;
    add_wanted(wanted, sketch_.neighbours, everything, false);
    for (const library& each : sketch_.libraries) {
      if (std::any_of(each.headers.begin(), each.headers.end(),
                      [&](const std::string& header) { return is_included(header); })) {
        add_wanted(wanted, each, everything, true);
      }
    }
    return wanted;
  }

  // Unless `everything` is set, a source with a header of its name is left until that is included.
  void add_wanted(std::vector<std::string>& wanted, const library& files, bool everything,
                  bool wanted_without_header) const {
    std::map<std::string, bool> included_by_stem;
    for (const std::string& header : files.headers) {
      included_by_stem[stem_of(header)] |= is_included(header);
    }
    for (const std::string& source : files.sources) {
      const auto header = included_by_stem.find(stem_of(source));
      const bool is_due =
          everything || (header == included_by_stem.end() ? wanted_without_header : header->second);
      if (is_due && !is_included(source) && std::count(wanted.begin(), wanted.end(), source) == 0 &&
          !is_program(outline_of(contents_of(source)))) {
        wanted.push_back(source);
      }
    }
  }

  void compile(const std::vector<std::string>& sources) {
    std::vector<command*> stale;
    for (const std::string& source : sources) {
      unit& each = units_[source];
      each.object = cache_.file(stem_of(source).substr(0, 64) + "-" + digest_of(source) + ".o");
      each.compile = {compile_words(tools_, source, each.object), each.object + ".log"};
      auto inputs = unchanged_inputs(each.object + ".stamp", compile_recipe_);
      each.compile.succeeded = inputs && access(each.object.c_str(), R_OK) == 0;
      if (each.compile.succeeded) {
        each.inputs = std::move(*inputs);
      } else {
        std::remove((each.object + ".stamp").c_str());
        stale.push_back(&each.compile);
      }
    }
    run_commands(stale);
    for (const std::string& source : sources) {
      take_outcome(source, units_[source]);
    }
  }

  void take_outcome(const std::string& source, unit& each) {
    if (!each.compile.succeeded) {
      each.inputs = {source};
      result_.errors += contents_of(each.compile.log_file) + "\n";
      result_.left_out.push_back(source);
    } else if (each.inputs.empty()) {
      each.inputs = prerequisites_in(contents_of(each.object + ".d"));
      write_stamp(each.object + ".stamp", {compile_recipe_, each.inputs}, started_);
    }
    result_.inputs.insert(source);
    for (const std::string& input : each.inputs) {
      result_.inputs.insert(input);
      result_.inputs.insert(os::final_target(input));  // as a library lists it, with no ".."
    }
  }

  const project& sketch_;
  const toolchain& tools_;
  const cache_folder& cache_;
  std::vector<std::string> sources_;
  std::string compile_recipe_;
  std::chrono::system_clock::time_point started_;
  std::map<std::string, unit> units_;
  built_program result_;
};

}  // namespace

std::vector<std::string> compile_words(const toolchain& tools, const std::string& source,
                                       const std::string& object) {
  std::vector<std::string> words{tools.compiler};
  if (text::ends_with(source, ".c")) {
    append_words(words, {"-x", "c", "-std=gnu11"});
  } else if (!text::ends_with(source, ".S")) {
    append_words(words, {"-x", "c++"});
    append_words(words, tools.cpp_options);
  }
  append_words(words, tools.compile_options);
  append_words(words, {"-MMD", "-MT", "object", "-MF", object + ".d", "-c", source, "-o", object});
  return words;
}

built_program build(const project& sketch, const toolchain& tools, const cache_folder& cache) {
  return builder(sketch, tools, cache).build();
}

}  // namespace is31sim::sketch
