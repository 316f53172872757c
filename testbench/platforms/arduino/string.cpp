// String, and the number conversions of avr-libc.
#include <Arduino.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>
#include <utility>

namespace {

std::string_view view_of(const String& text) { return {text.c_str(), text.length()}; }

String string_from(std::string_view text) {
  return {text.data(), static_cast<unsigned>(text.size())};
}

int position_or_none(size_t at) { return at == std::string_view::npos ? -1 : static_cast<int>(at); }

template <typename Integer>
String digits_of(Integer value, int base) {
  char digits[66];
  const auto end =
      std::to_chars(digits, std::end(digits), value, base < 2 || base > 36 ? 10 : base);
  return {digits, static_cast<unsigned>(end.ptr - digits)};
}

// Only decimal numbers have a sign; the others show the 32 bits of a microcontroller's long.
String signed_digits_of(long value, int base) {
  return base == 10 || value >= 0 ? digits_of(value, base)
                                  : digits_of(static_cast<uint32_t>(value), base);
}

char* copy_out(const String& number, char* text) { return strcpy(text, number.c_str()); }

}  // namespace

char* itoa(int value, char* text, int base) { return ltoa(value, text, base); }
char* utoa(unsigned value, char* text, int base) { return ultoa(value, text, base); }
char* ltoa(long value, char* text, int base) { return copy_out(String(value, base), text); }
char* ultoa(unsigned long value, char* text, int base) {
  return copy_out(String(value, base), text);
}

char* dtostrf(double value, signed char width, unsigned char decimals, char* text) {
  sprintf(text, "%*.*f", width, decimals, value);
  return text;
}

String::String(const char* text, unsigned length) { concat(text, length); }
String::String(const char* text) : String(text, text == nullptr ? 0 : strlen(text)) {}
String::String(const __FlashStringHelper* text) : String(reinterpret_cast<const char*>(text)) {}
String::String(const String& other) : String(other.text_, other.length_) {}
String::String(char c) : String(&c, 1) {}
String::String(unsigned char value, unsigned char base) : String(digits_of(+value, base)) {}
String::String(int value, unsigned char base) : String(signed_digits_of(value, base)) {}
String::String(unsigned value, unsigned char base) : String(digits_of(value, base)) {}
String::String(long value, unsigned char base) : String(signed_digits_of(value, base)) {}
String::String(unsigned long value, unsigned char base) : String(digits_of(value, base)) {}
String::String(long long value, unsigned char base) : String(digits_of(value, base)) {}
String::String(unsigned long long value, unsigned char base) : String(digits_of(value, base)) {}
String::String(double value, unsigned char decimals)
    : String(string_from(fmt::format("{:.{}f}", value, int{decimals}))) {}
String::~String() { delete[] text_; }

String& String::operator=(const String& other) {
  String copy(other);
  std::swap(text_, copy.text_);
  std::swap(length_, copy.length_);
  return *this;
}

bool String::concat(const char* text, unsigned length) {
  char* joined = new char[size_t{length_} + length + 1]();
  std::string(view_of(*this)).append(text, length).copy(joined, size_t{length_} + length);
  delete[] std::exchange(text_, joined);
  length_ += length;
  return true;
}

int String::compareTo(const String& other) const { return strcmp(text_, other.text_); }

bool String::equalsIgnoreCase(const String& other) const {
  return strcasecmp(text_, other.text_) == 0;
}

bool String::startsWith(const String& start, unsigned offset) const {
  return offset <= length_ && view_of(*this).substr(offset, start.length_) == view_of(start);
}

bool String::endsWith(const String& end) const {
  return end.length_ <= length_ && startsWith(end, length_ - end.length_);
}

char& String::operator[](unsigned at) {
  static char outside;
  outside = '\0';
  return at < length_ ? text_[at] : outside;
}

void String::toCharArray(char* buffer, unsigned size, unsigned from) const {
  if (size > 0) {
    snprintf(buffer, size, "%s", substring(from).c_str());
  }
}

void String::getBytes(unsigned char* buffer, unsigned size, unsigned from) const {
  toCharArray(reinterpret_cast<char*>(buffer), size, from);
}

int String::indexOf(const String& wanted, unsigned from) const {
  return position_or_none(view_of(*this).find(view_of(wanted), from));
}

int String::lastIndexOf(const String& wanted, unsigned from) const {
  return position_or_none(view_of(*this).rfind(view_of(wanted), from));
}

String String::substring(unsigned from, unsigned to) const {
  const unsigned first = std::min({from, to, length_});
  return string_from(view_of(*this).substr(first, std::max(from, to) - first));
}

void String::replace(const String& old_text, const String& new_text) {
  if (old_text.isEmpty()) {
    return;
  }
  String result;
  unsigned from = 0;
  for (int at = indexOf(old_text); at >= 0; at = indexOf(old_text, from)) {
    result += substring(from, at) + new_text;
    from = at + old_text.length_;
  }
  *this = result + substring(from);
}

void String::remove(unsigned from, unsigned count) {
  if (from < length_) {
    *this = string_from(std::string(view_of(*this)).erase(from, count));
  }
}

void String::toLowerCase() {
  std::transform(begin(), end(), begin(), [](unsigned char c) { return tolower(c); });
}

void String::toUpperCase() {
  std::transform(begin(), end(), begin(), [](unsigned char c) { return toupper(c); });
}

void String::trim() {
  constexpr const char* blanks = " \t\n\v\f\r";
  remove(view_of(*this).find_last_not_of(blanks) + 1);
  remove(0, view_of(*this).find_first_not_of(blanks));
}

long String::toInt() const { return strtol(text_, nullptr, 10); }
double String::toDouble() const { return strtod(text_, nullptr); }
