// Every rule, errors first. The topics/ folder checks them.
#include <algorithm>

#include "testbench/engine/rules/finding.h"

namespace is31sim::rules {

std::string_view name_of(severity level) {
  if (level == severity::error) {
    return "error";
  }
  return level == severity::warning ? "warning" : "note";
}

const std::vector<rule>& all_rules() {
  static const std::vector<rule> table{
      {"no-ack", severity::error, "Nothing answers an address.",
       "A transaction goes to an address that nothing acknowledges, or to a chip that cannot "
       "answer just then. The message says so when the address looks shifted wrongly or made for "
       "other pin wiring. Exempt: probes, injected faults, `expect nack`, and another device that "
       "answers at other times.",
       "Use the 7-bit address of a chip on the board. If another device is meant, add it to the "
       "board's devices."},
      {"address-clash", severity::error, "Two devices answer one address.",
       "Through a switch, two devices with one address are connected at the same time, and a "
       "transaction goes to that address. Both take its writes, and a read gives the AND of their "
       "data.",
       "Select one channel at a time, and deselect the channels of other switches."},
      {"page-locked", severity::error, "A page is selected without the unlock.",
       "The page register is written while the chip is locked. One unlock is good for one page "
       "select. The page stays as it was, so the bytes that follow go to the wrong registers.",
       "Unlock the chip before every page select."},
      {"reserved-code", severity::error, "A field is given a reserved code.",
       "A page that the part lacks is selected, or a field such as PFS, T2, T4 or the loop end "
       "gets a code that its datasheet does not list.",
       "Use a code that the datasheet lists."},
      {"write-to-read-only", severity::error, "A read-only register is written.",
       "A register that can only be read, such as the open or short bits or the interrupt status, "
       "is written, which does nothing. Exempt: zeros in a burst that began before the register.",
       "Check that the right page is selected."},
      {"read-of-write-only", severity::error, "A write-only register is read.",
       "Most registers cannot be read, and on some parts none can. Exempt: probes, and reads of "
       "reserved addresses.",
       "Keep a copy of the register in the driver, and read that."},
      {"bus-too-fast", severity::error, "The clock is above the addressed part's limit.",
       "SCL runs above the limit that `is31sim parts` lists, in a transaction to that chip; or "
       "above 400 kHz in one to a switch, or to a chip behind it. The model still applies the "
       "bytes, and bus-timing says nothing more about them.",
       "Slow the I2C clock down."},
      {"bus-timing", severity::error, "An I2C time limit of the addressed part is broken.",
       "A transaction must meet all the limits of fast mode, or on a 1 MHz part all those of fast "
       "mode plus. Each broken limit is a finding of its own. Rise and fall times are checked "
       "where the board gives them.",
       "Adjust the controller's timing, or the pull-up resistors."},
      {"breath-t4-zero", severity::error, "An LED breathes with no off time at 26.7 kHz.",
       "The breath update gives an engine T4 = 0, and an LED breathes with it while PFS is 2. "
       "Exempt: the power-on zeros that an engine runs with until its timing and the update "
       "arrive.",
       "Give T4 a code of 1 or more."},
      {"detect-read-early", severity::error,
       "Open or short bits are read before the detection has finished.",
       "A detection takes two scan frames, and does not begin until the chip scans. Until it ends "
       "the bits are not its results.",
       "Wait two frames of a slow chip after setting OSD."},
      {"sync-two-masters", severity::error, "One SYNC wire has two masters.",
       "A chip is made a master while another on its wire is one. All matrix chips share a wire "
       "unless the board file says otherwise.",
       "Make one chip the master and the others slaves. If their SYNC pins are not joined, say so "
       "in the board file."},
      {"over-temperature", severity::error, "The junction is above its rating.",
       "The steady-state junction temperature stays above the part's rating for a second, or is "
       "above it when the run ends. Breathing and autoplay are followed step by step.",
       "Lower the current, or bring VCC nearer to the LEDs' Vf."},
      {"over-budget", severity::error, "The board draws more than its budget.",
       "The board's average current, over one scan, passes the board's `budget` at any moment, "
       "even in the middle of a burst. Each breath engine counts at its actual level.",
       "Lower the global current or the PWM values."},
      {"buffer-overflow", severity::error, "The platform's I2C buffer dropped bytes.",
       "A program queues more bytes for one transaction than its platform's buffer holds. The rest "
       "never reach the bus, and the call still reports success.",
       "Split the burst into pieces that fit the buffer, each with its own register address."},
      {"led-table-count", severity::error, "A QMK LED table's length is not the LED count.",
       "Under `is31sim qmk`, the table has more or fewer rows than the keyboard has LEDs, or "
       "leaves one out.",
       "Give the table one row for each LED, or correct the count."},
      {"led-table-range", severity::error, "A row of a QMK LED table names no real chip or LED.",
       "Under `is31sim qmk`, a row's chip index has no address in the configuration, or one of "
       "its values is no LED of the part.",
       "Correct the row against the schematic."},
      {"capture-mismatch", severity::warning,
       "The real chip in a capture and the model answer differently.",
       "An acknowledge or a byte read in a capture differs from what the model would have given. "
       "The capture is taken as the truth.",
       "Check that the board names the right part and address, and look at the real chip's supply, "
       "IICRST pin and LEDs."},
      {"unmapped-write", severity::warning, "A byte goes to an address with no register or no LED.",
       "A byte other than 0 is written to a reserved address, or to the PWM or breath mode of a "
       "cell that the part does not bond out. Exempt: fills.",
       "Check the register address, the selected page and the length of the burst against this "
       "part's register map."},
      {"reserved-bits", severity::warning, "Reserved bits of a control register are set.",
       "A control register is written with bits that the part does not have, such as PFS on a part "
       "without it. Exempt: the on/off bits of cells with no LED.",
       "Write reserved bits as 0."},
      {"page-after-reset", severity::warning,
       "A paged register is used after a reset with no new page select.",
       "No datasheet says which page is selected after the reset register has been read. The chip "
       "key reset_page runs either answer.",
       "Unlock and select the page again after every reset."},
      {"breath-not-updated", severity::warning,
       "New breath timing is written, but never latched by the update register.",
       "An LED breathes with an engine whose timing registers have been changed, and the breath "
       "update register is never written afterwards.",
       "Write the breath update register after the timing registers."},
      {"breath-not-enabled", severity::warning,
       "LEDs are assigned to a breath engine, but B_EN is never set.",
       "An LED is given to a breath engine, but B_EN stays clear for the whole run, so the LED "
       "follows its PWM byte.",
       "Set B_EN, keeping SSD set, then write the breath update register."},
      {"detect-not-started", severity::warning,
       "Open or short bits are read with no fresh detection.",
       "No detection has run since power-on or the last reset, or the configuration was last "
       "rewritten unchanged with OSD at 1, which starts nothing.",
       "Clear OSD, set it, and wait two frames before reading."},
      {"detect-wrong-gcc", severity::warning,
       "Open or short detection ran with the wrong global current.",
       "What counts is the global current at the moment that OSD was set.",
       "Set GCC as the datasheet says before setting OSD, and restore it once the detection has "
       "finished."},
      {"sync-order", severity::warning, "A chip becomes a slave after its master has started.",
       "A chip is made a SYNC slave while its wire already has a master. The datasheets configure "
       "the slaves first.",
       "Configure every slave first, and the master last."},
      {"sync-no-master", severity::warning, "A running SYNC slave has no master to clock it.",
       "A SYNC slave is out of shutdown while its master is missing, shut down or reset, for 100 "
       "ms or when the run ends.",
       "Make one chip on the wire the master, or turn SYNC off on this one."},
      {"update-missing", severity::warning,
       "Changes are written, but never latched by the update register.",
       "A chip with an update register ends the run with PWM or control bytes in its buffer that "
       "differ from those at its outputs. Or a change that would alter the light of a running chip "
       "waits there for a second, or is taken back unseen: after 100 ms, or three times over.",
       "Write the update register after changing PWM or control registers."},
      {"never-enabled", severity::warning, "A chip is given brightness but is never enabled.",
       "LEDs get a PWM value or an engine, and for the whole run the chip stays in shutdown or its "
       "global current stays 0. A chip that has run and is then put to sleep breaks no rule.",
       "Set SSD, drive SDB high, and write a global current above 0."},
      {"led-switched-off", severity::warning,
       "An LED is given brightness, and its on/off bit is never set.",
       "Where an LED has several cells, none of their bits is ever set. Exempt: drawing with the "
       "on/off bits, where every LED has brightness at once and some are on.",
       "Set the LED's on/off bit."},
      {"never-lit", severity::warning,
       "A program enables a chip, and none of its LEDs ever lights.",
       "Given only when no other finding says why, and only for whole programs: scenarios, "
       "captures and GoogleTests are exempt.",
       "Check that the program draws and flushes, and what its I2C calls return: a library may "
       "refuse a write longer than its buffer."},
      {"chip-unused", severity::warning, "A chip on the board is never addressed.",
       "No transaction of the run, not even a probe, carries the chip's address.",
       "Set the chip up in the firmware, or take it off the board."},
      {"led-not-populated", severity::warning, "A position that the board leaves empty is lit.",
       "The chip drives a position that the board file lists as empty. Exempt: brightness that "
       "came as a fill.",
       "Check the driver's LED table against the board file."},
      {"led-table-duplicate", severity::warning, "Two keys of a QMK LED table share an LED.",
       "Under `is31sim qmk`, two rows name one LED, or one row has it for just two colours. "
       "Exempt: rows at one place in the layout, or on different halves of a split keyboard.",
       "Check the chip index and the LEDs of each row against the schematic."},
      {"led-table-colour", severity::warning,
       "Two colours of a key are swapped in a QMK LED table.",
       "Under `is31sim qmk`, a row's three LEDs have one pin in common, and most of the chip's "
       "keys use its other three in another order.",
       "Put the row's LEDs in the order red, green, blue."},
      {"led-split", severity::warning, "The four cells of a lit LED disagree.",
       "When the run ends, a lit LED's cells differ in on/off bit or breath mode, or one cell has "
       "a PWM value above 1 and the other three have none.",
       "Write all four cells of each LED."},
      {"low-headroom", severity::warning, "VCC minus Vf leaves too little headroom to regulate.",
       "An LED's Vf leaves less of VCC than the part's switch and current source need, whether or "
       "not the run lights it. With `--current max` the datasheet's maximum headroom applies.",
       "Raise VCC, or use LEDs with a lower Vf."},
      {"electrical-limit", severity::warning,
       "REXT or a pull-up is too small for the datasheet's current limit.",
       "REXT is below the part's least. Or, on a part that names none, a lit cell's typical "
       "current passes the top of the datasheet's range. Or a pull-up to the lowest VCC on its bus "
       "passes 3 mA, or 20 mA if the bus ever runs above 400 kHz.",
       "Fit a larger resistor."},
      {"setup-lost", severity::warning, "A chip is drawn on after it has lost its set-up.",
       "A chip that was set up is reset or loses power, is given brightness, and 100 ms later is "
       "still in shutdown, has no global current, or has every LED switched off. Exempt: drawing "
       "while the driver keeps the chip asleep.",
       "Send the whole set-up again when the supply has dipped or a transfer has failed, or at "
       "regular times."},
      {"pin-undriven", severity::warning,
       "The firmware never drives a pin that is wired to SDB or IICRST.",
       "The board wires one of them to a pin that the firmware never makes an output; where a "
       "platform has no pin direction, a write counts. Only for firmware with GPIO: scenarios, "
       "captures, `exec` and tests are exempt.",
       "Make the pin an output, and drive SDB high and IICRST low."},
      {"bursts-overlap", severity::warning, "The bursts of one picture overwrite each other.",
       "Three or more bursts, less than 2 ms apart, start at one register. Either each is longer "
       "and zeroes what the last wrote, or their first data bytes step like register addresses. "
       "Exempt: redrawing a few LEDs, with chunks of under 6 bytes.",
       "Start each burst with the address of its own first register."},
      {"wrong-device", severity::warning,
       "Another device is sent an LED driver's unlock and page select.",
       "If a chip of the board is never addressed, less is enough: an unlock that leaves an EEPROM "
       "busy, the page select of a part with no lock, or a device in a capture that the board does "
       "not list.",
       "Give the driver its chip's address. If the device is an LED driver too, put it on the "
       "board as a chip."},
      {"never-configured", severity::warning,
       "A chip is written again and again, but its function page is never selected.",
       "Three or more transactions write more than zeros to its other pages, so it stays in "
       "shutdown. Exempt: captures that start late.",
       "Select the function page, and set the chip up there."},
      {"frame-not-cleared", severity::warning, "A frame is shown that was never written.",
       "Frames power up with anything in them. The chip shows or plays one, for 100 ms or to the "
       "end, in which an LED's light depends on a register that was never written. A shorter flash "
       "is `stale-picture`.",
       "Write the on/off bits, blink bits and PWM bytes of each frame before it is shown. Autoplay "
       "rests on the frame after its last."},
      {"frame-read-while-running", severity::warning, "A frame is read while the chip runs.",
       "Frames can be read only in software shutdown.",
       "Keep a copy of the frame in RAM, or shut the chip down around the read."},
      {"burst-repeated", severity::warning,
       "The same chunk of a page is sent repeatedly, and the others never.",
       "On a part whose picture spans two pages, the same burst goes to the start of a page just "
       "as "
       "many times as the page has chunks of that size.",
       "Advance the register address and the data for each chunk. Look for an inner variable, such "
       "as a retry counter, that hides the loop's offset."},
      {"breath-start-order", severity::note, "Breathing is not started in the datasheet's order.",
       "B_EN is set after the breath update and no other follows, or new timing is started with an "
       "update while B_EN stays set.",
       "Write the timing, clear B_EN, set B_EN, then write the breath update register."},
      {"tight-wait", severity::note,
       "A wait is long enough for a typical chip, but not for a slow one.",
       "Detection results are read, or the engines are touched after a breath program's end, at a "
       "time when a chip with the slowest oscillator would not have finished. Exempt: a driver "
       "that polls the interrupt status or answers INTB.",
       "Wait for as long as a slow chip needs, and check with `--corner all`."},
      {"audible-pwm", severity::note, "PWM runs below 20 kHz on a part that offers more.",
       "A part with a choice of PWM frequencies lights LEDs and is never set to its highest.",
       "Select the highest PWM frequency."},
      {"no-deghost", severity::note, "A matrix is lit with no de-ghosting resistors.",
       "Neither the SW pull-up nor the CS pull-down is ever selected.",
       "Select the pull resistors; the largest are the weakest pull."},
      {"redundant-writes", severity::note, "Much of the bus time changes nothing.",
       "At least half of the bytes sent to a chip, and at least 2000 of them, only repeat what its "
       "registers hold. Or one block of registers is sent again, unchanged, with at least 20 "
       "pictures and four in five of them all.",
       "Send only the bytes that changed, and select a page only when it differs."},
      {"frame-short", severity::note, "Pictures stop just short of the last LED.",
       "Three or more pictures cover every fitted LED of a page but the last one or two, which are "
       "switched on.",
       "Count the register address in the length of the burst."},
      {"fill-over-empty", severity::note, "A fill drives positions that the board leaves empty.",
       "A fill gives brightness to positions that the board lists as empty, and they are switched "
       "on while the chip runs.",
       "Switch on only the positions that have an LED."},
      {"stale-picture", severity::note, "A chip is woken with an old or undefined picture.",
       "The chip leaves shutdown and shows PWM values that were not written during it. Within 30 "
       "ms the driver begins to replace most of them with quite different ones. Or a frame "
       "is cleared only after it is shown.",
       "Clear or draw the picture first, and wake the chip last."},
      {"empty-position-on", severity::note, "A charlieplexed position with no LED is switched on.",
       "The board lists it as empty, and its on/off bit is set in a frame that is shown.",
       "Switch on only the LEDs that are fitted."},
      {"row-not-scanned", severity::note, "LEDs have brightness in a row that is not scanned.",
       "The run ends with the scan set to fewer rows, and a picture in the others. Exempt: a fill.",
       "Scan more rows, or check the LEDs' places."},
      {"sleep-disturbed", severity::note, "Other traffic wakes a sleeping chip.",
       "Any traffic on its bus ends a chip's sleep, and this one is then left in software "
       "shutdown.",
       "Put the chip to sleep last, or use SDB: only one chip of a bus can stay asleep."},
      {"audio-not-modelled", severity::note, "The chip is set to follow its audio input.",
       "Audio play and audio modulation are not modelled, so the run does not show their effect.",
       "Try that mode on a real chip."},
      {"dark-but-running", severity::note, "A chip runs for a minute with every LED dark.",
       "It draws its running current, and shutdown would save nearly all of that.",
       "Put the chip in software shutdown, or drive SDB low, while it has nothing to show."},
      {"write-after-reset", severity::note, "A chip is written within 200 µs of its reset.",
       "No datasheet asks for a wait, but a real keyboard has lost bytes without one. The chip key "
       "reset_time makes the model lose them too.",
       "Wait 1 ms after the reset."},
      {"trigger-not-zero", severity::note,
       "An update or reset register is not given the datasheet's value.",
       "Each such register is a finding of its own.", "Write the value that the datasheet gives."},
  };
  return table;
}

const rule* find_rule(std::string_view name) {
  const std::vector<rule>& table = all_rules();
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const rule& row) { return row.name == name; });
  return found == table.end() ? nullptr : &*found;
}

}  // namespace is31sim::rules
