/* Where the program is, for a finding: its Python frames or its call stack, and its command line.
 */
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "testbench/platforms/linux/preload/preload.h"
#include "testbench/platforms/linux/protocol.h"

enum { deepest_stack = 48, longest_command = 160 };

struct place_list {
  char* text;
  size_t room;
  size_t size;
};

static void add_place(struct place_list* list, char kind, unsigned long number, const char* text) {
  const size_t left = list->room - list->size;
  const int length = snprintf(list->text + list->size, left, "%c%lu %s", kind, number, text);
  if (length >= 0 && (size_t)length < left) {
    list->size += length + 1;
  }
}

/* These are null unless the program is a Python interpreter, 3.9 or later. */
OPTIONAL void PyGILState_Release(int state);
OPTIONAL void* PyEval_GetFrame(void);
OPTIONAL void* PyFrame_GetBack(void* frame);
OPTIONAL void* PyFrame_GetCode(void* frame);
OPTIONAL int PyFrame_GetLineNumber(void* frame);
OPTIONAL void* PyObject_GetAttrString(void* object, const char* name);
OPTIONAL const char* PyUnicode_AsUTF8(void* text);
OPTIONAL void PyErr_Clear(void);
OPTIONAL void Py_IncRef(void* object);
OPTIONAL void Py_DecRef(void* object);

static void add_python_frame(struct place_list* list, void* frame) {
  void* code = PyFrame_GetCode(frame);
  void* name = PyObject_GetAttrString(code, "co_filename");
  const char* file = name != NULL ? PyUnicode_AsUTF8(name) : NULL;
  if (file == NULL) {
    PyErr_Clear();
  } else if (strstr(file, "/lib/python") == NULL && strncmp(file, "<frozen", 7) != 0) {
    add_place(list, IS31SIM_PLACE_LINE, PyFrame_GetLineNumber(frame), file);
  }
  Py_DecRef(name);
  Py_DecRef(code);
}

static void add_python_frames(struct place_list* list) {
  const int lock = PyGILState_Ensure();
  void* frame = PyEval_GetFrame();
  Py_IncRef(frame);
  for (int depth = 0; frame != NULL && depth < deepest_stack; ++depth) {
    add_python_frame(list, frame);
    void* caller = PyFrame_GetBack(frame);
    Py_DecRef(frame);
    frame = caller;
  }
  Py_DecRef(frame);
  PyGILState_Release(lock);
}

static void add_call_stack(struct place_list* list) {
  char executable[PATH_MAX] = "";
  if (readlink("/proc/self/exe", executable, sizeof executable - 1) < 0) {
    return;
  }
  void* returns[deepest_stack];
  const int depth = backtrace(returns, deepest_stack);
  for (int index = 0; index < depth; ++index) {
    Dl_info symbol;
    struct link_map* module = NULL;
    if (dladdr1(returns[index], &symbol, (void**)&module, RTLD_DL_LINKMAP) != 0 &&
        strcmp(module->l_name, board_setting(IS31SIM_LIBRARY_VARIABLE)) != 0) {
      /* A return address may already belong to the next line. */
      add_place(list, IS31SIM_PLACE_CODE, (uintptr_t)returns[index] - 1 - module->l_addr,
                module->l_name[0] != '\0' ? module->l_name : executable);
    }
  }
}

static void add_command(struct place_list* list) {
  char command[longest_command] = "";
  const int file = open("/proc/self/cmdline", O_RDONLY | O_CLOEXEC);
  const ssize_t size = file < 0 ? 0 : read(file, command, sizeof command - 1);
  close(file);
  for (ssize_t index = 0; index + 1 < size; ++index) {
    command[index] = command[index] == '\0' ? ' ' : command[index];
  }
  add_place(list, IS31SIM_PLACE_COMMAND, 0, command);
}

size_t describe_places(char* places, size_t room) {
  struct place_list list = {places, room, 0};
  add_command(&list);
  if (PyFrame_GetBack != NULL && Py_IsInitialized()) {
    add_python_frames(&list);
  } else {
    add_call_stack(&list);
  }
  return list.size;
}
