include(platforms.cmake)

# Every platform is built on the runtime, and sketches on Arduino.
foreach(folder runtime arduino avr avr_runner sketch qmk zephyr stm32 linux serve python)
  add_subdirectory(${folder})
endforeach()
