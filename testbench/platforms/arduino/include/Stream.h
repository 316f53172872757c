#pragma once

#include <Print.h>

class Stream : public Print {
 public:
  virtual int available() = 0;
  virtual int read() = 0;
  virtual int peek() = 0;

  // Each of the calls below waits this long for a byte.
  void setTimeout(unsigned long milliseconds) { _timeout = milliseconds; }
  unsigned long getTimeout() const { return _timeout; }

  size_t readBytes(void* buffer, size_t size);
  size_t readBytesUntil(char terminator, void* buffer, size_t size);
  String readString();
  String readStringUntil(char terminator);
  bool find(const char* wanted) { return findUntil(wanted, ""); }
  bool find(char wanted) { return find(String(wanted).c_str()); }
  bool findUntil(const char* wanted, const char* terminator);
  long parseInt();
  float parseFloat();

 protected:
  int timedRead();
  int timedPeek();

  unsigned long _timeout = 1000;

 private:
  String read_until(int terminator, size_t most);
  String read_number(const char* allowed);
};
