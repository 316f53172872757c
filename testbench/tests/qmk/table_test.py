"""Mistakes planted in an LED table, and what only looks like one."""

import unittest

from small_tree import CONFIG, FIRST_ROW_LINE, ROWS, TreeTest, keyboard_json


def with_row(index, row, rows=ROWS):
    return [*rows[:index], row, *rows[index + 1:]]


class TableTest(TreeTest):
    def assert_finds(self, rule, row, *words):
        found = [each for each in self.check(status=1)["findings"] if each["severity"] != "note"]
        self.assertEqual([(each["rule"], each["file"], each["line"]) for each in found],
                         [(rule, "qmk/keyboards/maker/pad/pad.c", FIRST_ROW_LINE + row)])
        for word in words:
            self.assertIn(word, found[0]["message"])

    def test_two_keys_on_one_led(self):
        self.write_keyboard(with_row(2, "{0, SW2_CS3, SW1_CS3, SW3_CS1}"))
        self.assert_finds("led-table-duplicate", 2, "'W'", "'Esc'", "SW3.CS1", "line 4")
        self.check("--allow", "led-table-duplicate")
        self.check("--allow", "led-table-duplicate@u2", status=1)

    def test_one_led_for_two_colours(self):
        self.write_keyboard(with_row(1, "{0, SW2_CS2, SW2_CS2, SW3_CS2}"))
        self.assert_finds("led-table-duplicate", 1, "'Q'", "two colours")

    def test_red_and_green_swapped(self):
        self.write_keyboard(with_row(5, "{1, SW1_CS2, SW2_CS2, SW3_CS2}"))
        self.assert_finds("led-table-colour", 5, "'S'", "red on SW1", "SW2.CS2, SW1.CS2, SW3.CS2")
        self.check("--write-board", "board.toml", status=1)  # has the colours that really shine
        self.assertEqual((self.folder / "board.toml").read_text().count('red = ["SW2.CS1-4"]'), 2)

    def test_wrong_chip_lands_on_another_key(self):
        self.write_keyboard(with_row(6, "{0, SW2_CS3, SW1_CS3, SW3_CS3}"))
        self.assert_finds("led-table-duplicate", 6, "'D'", "'W'")

    def test_index_with_no_chip(self):
        for index in (2, 4):  # 4 is 0 in the driver's two bits
            self.write_keyboard(with_row(3, f"{{{index}, SW2_CS4, SW1_CS4, SW3_CS4}}"))
            self.assert_finds("led-table-range", 3, "'E'", f"chip {index}")

    def test_led_that_the_part_lacks(self):
        for led in ("SW13_CS1", "0xc0"):
            self.write_keyboard(with_row(0, f"{{0, SW2_CS1, {led}, SW3_CS1}}"))
            self.assert_finds("led-table-range", 0, "'Esc'", led)

    def test_missing_row(self):
        self.write_keyboard(ROWS[:2] + ROWS[3:])
        self.assert_finds("led-table-count", 6, "7 rows", "count is 8", "'Enter'")

    def test_gap_between_numbered_rows(self):
        self.write_keyboard([f"[{index}] = {row}" for index, row in enumerate(ROWS) if index != 2])
        self.assert_finds("led-table-count", 2, "no row for key 'W'")

    def test_count_too_high(self):
        self.write_keyboard(config=CONFIG + "#define RGB_MATRIX_LED_COUNT (4 + 5)\n")
        self.assert_finds("led-table-count", 7, "8 rows", "count is 9")

    def test_count_too_low(self):
        self.write_keyboard(settings=keyboard_json(led_count=7))
        self.assert_finds("led-table-count", 7, "8 rows", "count is 7", "'D'")

    def test_each_mistake_is_listed(self):
        rows = with_row(0, "{3, SW2_CS1, SW1_CS1, SW3_CS1}", with_row(7, "{2, 0, 1, 2}"))
        self.write_keyboard(rows)
        self.assertEqual([each["line"] for each in self.check(status=1)["findings"]], [4, 11])

    def test_one_led_twice_at_one_place_is_right(self):
        settings = keyboard_json()
        settings["rgb_matrix"]["layout"][3].update(x=100)
        self.write_keyboard(with_row(3, ROWS[2]), settings)
        self.assertEqual(self.check()["findings"], [])

    def test_indicators_on_spare_positions_are_right(self):
        rows = with_row(2, "{0, SW1_CS9, SW2_CS10, SW3_CS9}", with_row(7, "{1, 64, 64, 64}"))
        self.write_keyboard(rows)
        self.assertEqual(self.check()["findings"], [])

    def test_charlieplexed_colours(self):
        # Each common anode, CA2, CA1, CA3, CA5 and so on, leaves other cathodes for its colours.
        rows = ["{0, C1_1, C3_2, C4_2}", "{0, C2_1, C3_1, C4_1}", "{0, C1_2, C2_2, C4_3}",
                *(f"{{0, C1_{n}, C2_{n}, C3_{n}}}" for n in range(3, 8))]
        keyboard = dict(settings=keyboard_json(driver="is31fl3731"), chip="is31fl3731",
                        config="#define IS31FL3731_I2C_ADDRESS_1 0x74\n")
        self.write_keyboard(rows, **keyboard)
        self.check()
        self.write_keyboard(with_row(1, "{0, C3_1, C2_1, C4_1}", rows), **keyboard)
        self.assert_finds("led-table-colour", 1, "'Q'", "C2_1, C3_1, C4_1")

    def test_halves_of_a_split_keyboard_have_their_own_chips(self):
        rows = ROWS[:4] + ["{0, SW2_CS1, SW1_CS1, SW3_CS1}", *ROWS[1:4]]
        self.write_keyboard(rows, keyboard_json(split_count=[4, 4]), CONFIG.splitlines()[0])
        chips = self.check()["chips"]
        self.assertEqual([(chip["bus"], chip["address"]) for chip in chips], [(0, 0x50), (1, 0x50)])
        self.assertEqual([sum(led["final_ma"] > 0 for led in chip["leds"]) for chip in chips], [12, 12])


if __name__ == "__main__":
    unittest.main()
