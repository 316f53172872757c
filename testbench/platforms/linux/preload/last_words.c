/* What a process does when the run is over and it is about to be killed. */
#include <signal.h>
#include <stdio.h>

#include "testbench/platforms/linux/preload/preload.h"

OPTIONAL int PyRun_SimpleStringFlags(const char* code, void* flags);
OPTIONAL void* Perl_get_context(void);
OPTIONAL int Perl_PerlIO_flush(void* interpreter, void* stream);
OPTIONAL extern void* cpp_standard_output __asm__("_ZSt4cout");
OPTIONAL void* flush_cpp_stream(void* stream) __asm__("_ZNSo5flushEv");

static const char flush_python_files[] =
    "def _is31sim_flush():\n"
    "  import gc, io, sys\n"
    "  def flush(file):\n"
    "    try: file.flush()\n"
    "    except Exception: pass\n"
    "  flush(sys.stdout), flush(sys.stderr)\n"
    "  for each in gc.get_objects():\n"
    "    if issubclass(type(each), (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)): "
    "flush(each)\n"
    "_is31sim_flush()\n";

/* None of this is safe in a signal's handler, but nearly every process is blocked in a wait by
 * then, and one that hangs or crashes here is killed as it would have been. */
void flush_and_stop(void) {
  fflush(stdout);
  if (&cpp_standard_output != NULL && flush_cpp_stream != NULL && cpp_standard_output != NULL) {
    flush_cpp_stream(&cpp_standard_output);
  }
  if (PyRun_SimpleStringFlags != NULL && Py_IsInitialized()) {
    PyGILState_Ensure();
    PyRun_SimpleStringFlags(flush_python_files, NULL);
  }
  if (Perl_PerlIO_flush != NULL && Perl_get_context != NULL && Perl_get_context() != NULL) {
    Perl_PerlIO_flush(Perl_get_context(), NULL);
  }
  fflush(NULL);
  raise(SIGSTOP);
}
