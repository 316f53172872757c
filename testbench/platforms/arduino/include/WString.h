// Arduino's String. It keeps clear of <string>, which declares `time` and more.
#pragma once

#include <stddef.h>

class __FlashStringHelper;  // NOLINT(bugprone-reserved-identifier)
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper*>(text))
#ifndef IS31SIM_BUILDING_PLATFORM  // fmt has a type F
#define F(text) FPSTR(text)
#endif

class String {
 public:
  String(const char* text = "");
  String(const char* text, unsigned length);
  String(const __FlashStringHelper* text);
  String(const String& other);
  explicit String(char c);
  explicit String(unsigned char value, unsigned char base = 10);
  explicit String(int value, unsigned char base = 10);
  explicit String(unsigned value, unsigned char base = 10);
  explicit String(long value, unsigned char base = 10);
  explicit String(unsigned long value, unsigned char base = 10);
  explicit String(long long value, unsigned char base = 10);
  explicit String(unsigned long long value, unsigned char base = 10);
  explicit String(double value, unsigned char decimals = 2);
  ~String();

  String& operator=(const String& other);
  template <typename Value>
  String& operator=(Value value) {
    *this = String(value);
    return *this;
  }

  const char* c_str() const { return text_; }
  unsigned length() const { return length_; }
  bool isEmpty() const { return length_ == 0; }
  bool reserve(unsigned /*size*/) { return true; }
  explicit operator bool() const { return true; }
  char* begin() { return text_; }
  char* end() { return text_ + length_; }
  const char* begin() const { return text_; }
  const char* end() const { return text_ + length_; }

  bool concat(const char* text, unsigned length);
  template <typename Value>
  bool concat(Value value) {
    const String tail(value);
    return concat(tail.text_, tail.length_);
  }
  template <typename Value>
  String& operator+=(Value value) {
    concat(value);
    return *this;
  }
  template <typename Value>
  String operator+(Value value) const {
    return String(*this) += value;
  }
  friend String operator+(const char* left, const String& right) { return String(left) += right; }
  friend String operator+(char left, const String& right) { return String(left) += right; }
  friend String operator+(const __FlashStringHelper* left, const String& right) {
    return String(left) += right;
  }

  int compareTo(const String& other) const;
  bool equals(const String& other) const { return compareTo(other) == 0; }
  bool equalsIgnoreCase(const String& other) const;
  bool startsWith(const String& start, unsigned offset = 0) const;
  bool endsWith(const String& end) const;
  friend bool operator==(const String& a, const String& b) { return a.compareTo(b) == 0; }
  friend bool operator!=(const String& a, const String& b) { return a.compareTo(b) != 0; }
  friend bool operator<(const String& a, const String& b) { return a.compareTo(b) < 0; }
  friend bool operator>(const String& a, const String& b) { return a.compareTo(b) > 0; }
  friend bool operator<=(const String& a, const String& b) { return a.compareTo(b) <= 0; }
  friend bool operator>=(const String& a, const String& b) { return a.compareTo(b) >= 0; }

  char charAt(unsigned at) const { return at < length_ ? text_[at] : '\0'; }
  void setCharAt(unsigned at, char c) { (*this)[at] = c; }
  char operator[](unsigned at) const { return charAt(at); }
  char& operator[](unsigned at);
  void toCharArray(char* buffer, unsigned size, unsigned from = 0) const;
  void getBytes(unsigned char* buffer, unsigned size, unsigned from = 0) const;

  int indexOf(char c, unsigned from = 0) const { return indexOf(String(c), from); }
  int indexOf(const String& wanted, unsigned from = 0) const;
  int lastIndexOf(char c, unsigned from = ~0U) const { return lastIndexOf(String(c), from); }
  int lastIndexOf(const String& wanted, unsigned from = ~0U) const;
  String substring(unsigned from, unsigned to = ~0U) const;

  void replace(char old_char, char new_char) { replace(String(old_char), String(new_char)); }
  void replace(const String& old_text, const String& new_text);
  void remove(unsigned from, unsigned count = ~0U);
  void clear() { remove(0); }
  void toLowerCase();
  void toUpperCase();
  void trim();

  long toInt() const;
  float toFloat() const { return static_cast<float>(toDouble()); }
  double toDouble() const;

 private:
  char* text_ = nullptr;
  unsigned length_ = 0;
};
