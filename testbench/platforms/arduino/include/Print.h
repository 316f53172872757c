#pragma once

#include <WString.h>
#include <stdint.h>

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

class Print;

class Printable {
 public:
  virtual ~Printable() = default;
  virtual size_t printTo(Print& out) const = 0;
};

class Print {
 public:
  virtual size_t write(uint8_t value) = 0;
  virtual size_t write(const uint8_t* data, size_t size);
  size_t write(const char* text);
  size_t write(const char* data, size_t size);
  virtual int availableForWrite() { return 0; }
  virtual void flush() {}

  int getWriteError() const { return write_error_; }
  void clearWriteError() { write_error_ = 0; }

  size_t print(const char* text);
  size_t print(const __FlashStringHelper* text);
  size_t print(const String& text);
  size_t print(const Printable& value);
  size_t print(char c);
  size_t print(unsigned char value, int base = DEC);
  size_t print(int value, int base = DEC);
  size_t print(unsigned value, int base = DEC);
  size_t print(long value, int base = DEC);
  size_t print(unsigned long value, int base = DEC);
  size_t print(long long value, int base = DEC);
  size_t print(unsigned long long value, int base = DEC);
  size_t print(double value, int decimals = 2);

  size_t println();
  size_t println(const String& text);
  size_t println(const Printable& value);
  template <typename Value, typename = decltype(+Value())>
  size_t println(Value value) {
    const size_t count = print(value);
    return count + println();
  }
  template <typename Value>
  size_t println(Value value, int format) {
    const size_t count = print(value, format);
    return count + println();
  }

  size_t printf(const char* format, ...);

 protected:
  void setWriteError(int error = 1) { write_error_ = error; }

 private:
  int write_error_ = 0;
};
