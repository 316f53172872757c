/* What single cores add to the Arduino language. */
#pragma once

#include <Arduino.h>

#if defined(IS31SIM_CORE_AVR)
#include <avr/io.h>
#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3
#elif defined(__cplusplus)
extern "C++" {
#include <algorithm>
#include <utility>
}
#endif

#if defined(IS31SIM_CORE_AVR) || defined(IS31SIM_CORE_ESP32) || defined(IS31SIM_CORE_TEENSY4)
#define cli() noInterrupts()
#define sei() interrupts()
#endif

#if defined(IS31SIM_CORE_SAMD) || defined(IS31SIM_CORE_TEENSY4)
/* NOLINTBEGIN(bugprone-reserved-identifier): ARM's own names. */
#define __disable_irq() noInterrupts()
#define __enable_irq() interrupts()
/* NOLINTEND(bugprone-reserved-identifier) */
#endif

#if defined(IS31SIM_CORE_RP2040) || defined(IS31SIM_CORE_TEENSY4)
#define digitalWriteFast digitalWrite
#define digitalReadFast digitalRead
#endif

#ifdef IS31SIM_CORE_RP2040
#define sleep_ms(milliseconds) delay(milliseconds)
#define sleep_us(microseconds) delayMicroseconds(microseconds)
#endif

#ifdef IS31SIM_CORE_ESP32
#define IRAM_ATTR
#define DRAM_ATTR
#define RTC_DATA_ATTR
#define ARDUINO_ISR_ATTR
#define ONLOW LOW

typedef uint32_t TickType_t;
#define portTICK_PERIOD_MS 1
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)(milliseconds))
#define vTaskDelay(ticks) delay(ticks)
#define xTaskGetTickCount() ((TickType_t)millis())
#define esp_timer_get_time() ((int64_t)micros())
#define esp_random() ((uint32_t)random(0x10000) << 16 | (uint32_t)random(0x10000))

typedef int esp_err_t;
#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_TIMEOUT 0x107

/* With one task, a mutex is always free. */
typedef int BaseType_t;
typedef void* SemaphoreHandle_t;
#define pdFALSE 0
#define pdTRUE 1
#define pdPASS pdTRUE
#define portMAX_DELAY 0xFFFFFFFFU
#define xSemaphoreCreateMutex() malloc(1)
#define vSemaphoreDelete(mutex) free(mutex)
#define xSemaphoreTake(mutex, ticks) ((void)(ticks), (BaseType_t)((mutex) != NULL))
#define xSemaphoreGive(mutex) xSemaphoreTake(mutex, 0)

/* The core's default debug level prints nothing. */
#define log_e(...) ((void)0)
#define log_w(...) ((void)0)
#define log_i(...) ((void)0)
#define log_d(...) ((void)0)
#define log_v(...) ((void)0)
#define ESP_LOGE log_e
#define ESP_LOGW log_w
#define ESP_LOGI log_i
#define ESP_LOGD log_d
#define ESP_LOGV log_v
#endif

#ifdef IS31SIM_CORE_TEENSY4
#define DMAMEM
#define FASTRUN
#define FLASHMEM

#ifdef __cplusplus
extern "C++" {
template <unsigned long (*Clock)()>
class is31sim_stopwatch {
 public:
  is31sim_stopwatch(unsigned long elapsed = 0) : start_(Clock() - elapsed) {}
  operator unsigned long() const { return Clock() - start_; }
  is31sim_stopwatch& operator+=(unsigned long span) { return *this = *this + span; }
  is31sim_stopwatch& operator-=(unsigned long span) { return *this = *this - span; }

 private:
  unsigned long start_;
};
using elapsedMillis = is31sim_stopwatch<millis>;
using elapsedMicros = is31sim_stopwatch<micros>;
}
#endif
#endif
