/* A child is served too, even one that is started with an environment of its own. */
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

static const char* const needed[] = {"LD_PRELOAD", IS31SIM_SOCKET_VARIABLE, IS31SIM_BUS_VARIABLE,
                                     IS31SIM_LIBRARY_VARIABLE, IS31SIM_CLOCKS_VARIABLE};
enum { needed_count = sizeof needed / sizeof needed[0] };

/* All on the stack, since this may run between vfork and exec. */
struct added_entries {
  char text[needed_count][PATH_MAX];
};

static size_t size_of(char* const* environment) {
  size_t size = 0;
  while (environment != NULL && environment[size] != NULL) {
    ++size;
  }
  return size;
}

static size_t place_of(const char* variable, char* const* entries, size_t size) {
  const size_t length = strlen(variable);
  size_t place = 0;
  while (place < size &&
         (strncmp(entries[place], variable, length) != 0 || entries[place][length] != '=')) {
    ++place;
  }
  return place;
}

static char** complete(char* const* given, char** entries, struct added_entries* added) {
  size_t size = size_of(given);
  for (size_t index = 0; index < size; ++index) {
    entries[index] = given[index];
  }
  for (size_t index = 0; index < needed_count; ++index) {
    const bool is_preload = index == 0;
    const char* value = board_setting(is_preload ? IS31SIM_LIBRARY_VARIABLE : needed[index]);
    const size_t place = place_of(needed[index], entries, size);
    if (place == size) {
      snprintf(added->text[index], PATH_MAX, "%s=%s", needed[index], value);
      entries[size++] = added->text[index];
    } else if (is_preload && strstr(entries[place], value) == NULL) {
      snprintf(added->text[index], PATH_MAX, "%s:%s", entries[place], value);
      entries[place] = added->text[index];
    }
  }
  entries[size] = NULL;
  return entries;
}

#define DEFINE_START(name, parameters, ...)                                 \
  EXPORTED int name parameters {                                            \
    char* entries[size_of(environment) + needed_count + 1];                 \
    struct added_entries added;                                             \
    return REAL(name)(__VA_ARGS__, complete(environment, entries, &added)); \
  }

DEFINE_START(execve, (const char* path, char* const* words, char* const* environment), path, words)
DEFINE_START(execvpe, (const char* file, char* const* words, char* const* environment), file, words)
DEFINE_START(posix_spawn,
             (pid_t * child, const char* path, const posix_spawn_file_actions_t* actions,
              const posix_spawnattr_t* attributes, char* const* words, char* const* environment),
             child, path, actions, attributes, words)
DEFINE_START(posix_spawnp,
             (pid_t * child, const char* file, const posix_spawn_file_actions_t* actions,
              const posix_spawnattr_t* attributes, char* const* words, char* const* environment),
             child, file, actions, attributes, words)

EXPORTED int execv(const char* path, char* const* words) { return execve(path, words, environ); }

EXPORTED int execvp(const char* file, char* const* words) { return execvpe(file, words, environ); }
