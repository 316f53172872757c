// The timing of open and short detection: some frames of unbroken scan after its trigger.
#pragma once

#include "models/chips/common/status.h"

namespace is31sim::model {

inline bool is_open(const led_load& load) {
  return !load.populated || load.fault == led_fault::open;
}
inline bool is_shorted(const led_load& load) {
  return load.populated && load.fault == led_fault::shorted;
}

inline void request_detection(detection_status& detection, picoseconds time, std::uint8_t gcc) {
  detection = {detection_status::stage::waiting_for_scan, time, time, never, gcc};
}

inline void interrupt_detection(detection_status& detection) {
  if (detection.progress == detection_status::stage::running) {
    detection.progress = detection_status::stage::waiting_for_scan;
    detection.ready = never;
  }
}

inline void offer_scan(detection_status& detection, picoseconds time, picoseconds length) {
  if (detection.progress == detection_status::stage::waiting_for_scan) {
    detection.progress = detection_status::stage::running;
    detection.began = time;
    detection.ready = time + length;
  }
}

inline picoseconds detection_due(const detection_status& detection) {
  return detection.progress == detection_status::stage::running ? detection.ready : never;
}

}  // namespace is31sim::model
