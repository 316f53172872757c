"""The benchmark's traffic. A chip is an IS31FL3733 unless the name says otherwise."""

from traffic import NS_PER_S, Traffic, Work

LEDS = 192

# Keeps each chip off the PWM ticks of the others, so that no two share a stamp in the VCD.
STAGGER_NS = 31

# Three endless breaths of different lengths.
BREATH_PROGRAMS = [0x00, 0x02, 0, 0, 0x20, 0x02, 0, 0, 0x22, 0x24, 0, 0]


def picture(number: int, leds: int = LEDS) -> list[int]:
    """PWM bytes that differ from their neighbours, and from those of the picture before."""
    return [1 + (37 * led + 11 * number) % 255 for led in range(leds)]


def light(traffic: Traffic) -> None:
    for chip in range(traffic.chips):
        traffic.select(chip, 0)
        traffic.send(chip, 0x00, [0xFF] * 24)
        traffic.select(chip, 1)
        traffic.send(chip, 0x00, picture(chip))
        traffic.select(chip, 3)
        traffic.send(chip, 0x0F, [0x07, 0x07])
        traffic.send(chip, 0x01, [0xFF])
        traffic.send(chip, 0x00, [0x01])
        traffic.scan_begins_ns = traffic.writes[-1][0]
        if chip + 1 < traffic.chips:
            traffic.wait_until(traffic.now_ns + STAGGER_NS)


def breathe(traffic: Traffic) -> None:
    """Every LED follows one of the three engines, and each chip starts after the one before."""
    light(traffic)
    for chip in range(traffic.chips):
        traffic.select(chip, 2)
        traffic.send(chip, 0x00, [1 + led % 3 for led in range(LEDS)])
        traffic.select(chip, 3)
        traffic.send(chip, 0x02, BREATH_PROGRAMS)
        traffic.send(chip, 0x00, [0x03])
        traffic.send(chip, 0x0E, [0x00])


def select_pwm_pages(traffic: Traffic) -> None:
    for chip in range(traffic.chips):
        traffic.select(chip, 1)


def left_alone(traffic: Traffic, name: str, seconds: float) -> Work:
    traffic.wait_until(round(seconds * NS_PER_S))
    return traffic.work(f"{name}-{seconds:g}s")


def steady(seconds: float, chips: int = 1) -> Work:
    traffic = Traffic(chips)
    light(traffic)
    return left_alone(traffic, f"steady-{chips}-chips", seconds)


def breathing(seconds: float) -> Work:
    traffic = Traffic()
    breathe(traffic)
    return left_alone(traffic, "breathing", seconds)


def steady_3731(seconds: float, frames: int = 1) -> Work:
    """More than one frame is played without end, 11 ms each, which is the chip's fastest."""
    traffic = Traffic(part="IS31FL3731", first_address=0x74)
    for frame in range(frames):
        traffic.send(0, 0xFD, [frame])
        traffic.send(0, 0x00, [0xFF] * 18 + [0x00] * 18 + picture(frame, 144))
    traffic.send(0, 0xFD, [0x0B])
    if frames > 1:
        traffic.send(0, 0x00, [0x08, 0x00, frames % 8, 0x01])
    traffic.send(0, 0x0A, [0x01])
    return left_alone(traffic, f"3731-{frames}-frames", seconds)


def steady_3741(seconds: float) -> Work:
    traffic = Traffic(part="IS31FL3741", first_address=0x30)
    pwm = picture(0, 351)
    for page, values in enumerate([pwm[:180], pwm[180:], [0xFF] * 180, [0xFF] * 171]):
        traffic.select(0, page)
        traffic.send(0, 0x00, values)
    traffic.select(0, 4)
    traffic.send(0, 0x00, [0x01, 0x80, 0x77])
    return left_alone(traffic, "3741", seconds)


def updates(seconds: float) -> Work:
    """60 whole pictures a second."""
    traffic = Traffic()
    light(traffic)
    select_pwm_pages(traffic)
    traffic.begin_loop()
    first_write, began_ns = len(traffic.writes), traffic.now_ns
    pictures, period_ns = 6, NS_PER_S // 10
    for number in range(1, pictures + 1):
        traffic.send(0, 0x00, picture(number))
        traffic.wait_until(began_ns + period_ns * number // pictures)
    one_pass = traffic.writes[first_write:]
    for shift in range(period_ns, round(seconds * NS_PER_S), period_ns):
        traffic.writes += [(time + shift, page, at, value) for time, page, at, value in one_pass]
    traffic.end_loop_after(seconds)
    return traffic.work(f"updates-{seconds:g}s")


def saturated(seconds: float, chips: int = 1, burst: int = LEDS) -> Work:
    """New pictures back to back at 1 MHz, `burst` PWM bytes to a transaction."""
    traffic = Traffic(chips, clock_ns=1000)
    light(traffic)
    select_pwm_pages(traffic)
    traffic.begin_loop()
    for number in range(1, 5):
        for chip in range(chips):
            for first in range(0, LEDS, burst):
                traffic.send(chip, first, picture(chip + number)[first : first + burst])
    traffic.end_loop_after(seconds)
    return traffic.work(f"saturated-{chips}-chips-{burst}-bytes-{seconds:g}s")


def bursts_while_breathing(passes: int, chips: int) -> Work:
    """A pass sends two pictures to each chip, and rests for 5 ms."""
    traffic = Traffic(chips)
    breathe(traffic)
    select_pwm_pages(traffic)
    traffic.begin_loop()
    for number in 1, 2:
        for chip in range(chips):
            traffic.send(chip, 0x00, picture(number))
    traffic.wait_until(traffic.now_ns + 5_000_000)
    traffic.end_loop(passes)
    return traffic.work(f"bursts-to-{chips}-breathing-{passes}-passes")


def four_buses(seconds: float, chips: int) -> Work:
    """Each chip gets a picture every 32 ms, at 1 MHz. The four buses send at the same time."""
    traffic = Traffic(chips, buses=4, clock_ns=1000)
    light(traffic)
    select_pwm_pages(traffic)
    traffic.begin_loop()
    for number in 1, 2:
        began_ns = traffic.now_ns
        for chip in range(chips):
            is_last_bus = chip % traffic.buses == traffic.buses - 1
            write = traffic.send if is_last_bus else traffic.start
            write(chip, 0x00, picture(chip + number))
        traffic.wait_until(began_ns + 32_000_000)
    traffic.end_loop_after(seconds)
    return traffic.work(f"four-buses-{chips}-chips-{seconds:g}s")


def breathing_for_minutes(minutes: int, expecting: bool) -> Work:
    """It waits, or expects a current that never comes."""
    traffic = Traffic()
    breathe(traffic)
    step = "expect u1 supply > 5A within" if expecting else "wait"
    traffic.lines.append(f"{step} {minutes}min")
    traffic.now_ns += minutes * 60 * NS_PER_S
    return traffic.work(f"{step.split()[0]}-{minutes}min", int(expecting))


def failing(count: int) -> Work:
    """So many lines expect a lit LED to be off, each at a time of its own."""
    traffic = Traffic()
    light(traffic)
    for number in range(count):
        traffic.wait_until(traffic.now_ns + 10_000)
        traffic.lines.append(f"expect u1 SW{1 + number // 16 % 12}.CS{1 + number % 16} off")
    return traffic.work(f"{count}-failures", count)
