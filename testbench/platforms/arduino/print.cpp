// Print and Stream.
#include <Arduino.h>

namespace {

size_t print_in_capitals(Print& out, String number) {
  number.toUpperCase();
  return out.print(number);
}

template <typename Integer>
size_t print_integer(Print& out, Integer value, int base) {
  return base == 0 ? out.write(static_cast<uint8_t>(value))
                   : print_in_capitals(out, String(value, base));
}

}  // namespace

size_t Print::write(const uint8_t* data, size_t size) {
  size_t count = 0;
  while (count < size && write(data[count]) != 0) {
    ++count;
  }
  return count;
}

size_t Print::write(const char* text) { return text == nullptr ? 0 : write(text, strlen(text)); }

size_t Print::write(const char* data, size_t size) {
  return write(reinterpret_cast<const uint8_t*>(data), size);
}

size_t Print::print(const char* text) { return write(text); }
size_t Print::print(const __FlashStringHelper* text) { return print(String(text)); }
size_t Print::print(const String& text) { return write(text.c_str(), text.length()); }
size_t Print::print(const Printable& value) { return value.printTo(*this); }
size_t Print::print(char c) { return write(static_cast<uint8_t>(c)); }
size_t Print::print(unsigned char value, int base) { return print_integer(*this, value, base); }
size_t Print::print(int value, int base) { return print_integer(*this, value, base); }
size_t Print::print(unsigned value, int base) { return print_integer(*this, value, base); }
size_t Print::print(long value, int base) { return print_integer(*this, value, base); }
size_t Print::print(unsigned long value, int base) { return print_integer(*this, value, base); }
size_t Print::print(long long value, int base) { return print_integer(*this, value, base); }
size_t Print::print(unsigned long long value, int base) {
  return print_integer(*this, value, base);
}
size_t Print::print(double value, int decimals) { return print(String(value, decimals)); }
size_t Print::println() { return write("\r\n"); }

size_t Print::println(const String& text) { return print(text + "\r\n"); }

size_t Print::println(const Printable& value) {
  const size_t count = print(value);
  return count + println();
}

size_t Print::printf(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char* formatted = nullptr;
  const int length = vasprintf(&formatted, format, arguments);
  va_end(arguments);
  if (length < 0) {
    return 0;
  }
  const String text(formatted, length);
  free(formatted);
  return print(text);
}

int Stream::timedPeek() {
  const unsigned long start = millis();
  int next = peek();
  while (next < 0 && millis() - start < _timeout) {
    delay(1);
    next = peek();
  }
  return next;
}

int Stream::timedRead() { return timedPeek() < 0 ? -1 : read(); }

String Stream::read_until(int terminator, size_t most) {
  String text;
  while (text.length() < most) {
    const int next = timedRead();
    if (next < 0 || next == terminator) {
      break;
    }
    text += static_cast<char>(next);
  }
  return text;
}

size_t Stream::readBytes(void* buffer, size_t size) {
  const String text = read_until(-1, size);
  memcpy(buffer, text.c_str(), text.length());
  return text.length();
}

size_t Stream::readBytesUntil(char terminator, void* buffer, size_t size) {
  const String text = read_until(static_cast<uint8_t>(terminator), size);
  memcpy(buffer, text.c_str(), text.length());
  return text.length();
}

String Stream::readString() { return read_until(-1, SIZE_MAX); }

String Stream::readStringUntil(char terminator) {
  return read_until(static_cast<uint8_t>(terminator), SIZE_MAX);
}

bool Stream::findUntil(const char* wanted, const char* terminator) {
  String seen;
  while (!seen.endsWith(wanted)) {
    const int next = *terminator != '\0' && seen.endsWith(terminator) ? -1 : timedRead();
    if (next < 0) {
      return false;
    }
    seen += static_cast<char>(next);
  }
  return true;
}

String Stream::read_number(const char* allowed) {
  String number;
  for (int next = timedPeek(); next >= 0; next = timedPeek()) {
    const bool fits =
        next == '-' ? number.isEmpty() : next != 0 && strchr(allowed, next) != nullptr;
    if (fits) {
      number += static_cast<char>(next);
    } else if (!number.isEmpty()) {
      break;
    }
    read();
  }
  return number;
}

long Stream::parseInt() { return read_number("0123456789").toInt(); }
float Stream::parseFloat() { return read_number("0123456789.").toFloat(); }
