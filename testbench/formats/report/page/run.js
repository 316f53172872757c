// The recorded run: unpacks what html/*.cpp wrote, and says how things stand at any time.

const PHASES = ['idle', 'rise', 'hold', 'fall', 'off', 'finished'];
const DRAWS_CURRENT = 0x80;
const HAIR = 1e-10;  // in seconds: more than sums of times are rounded by

const unpackBytes = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

function unpackWave({start, period, levels, runs}) {
  const bytes = unpackBytes(levels);
  const steps = [];
  let offset = 0;
  for (const [phase, length, count] of runs) {
    for (let step = 0; step < count; step++, offset += length) {
      steps.push({offset, phase: PHASES[phase], level: bytes[steps.length]});
    }
  }
  return {start, period, steps};
}

// A field that is 0 repeats the frame before.
function unpackFrames(packed) {
  const frames = [];
  for (const [time, status, pwm, settings, reasons, waves, outdated, seenBy] of packed) {
    const last = frames.at(-1);
    frames.push({
      time,
      outdated: outdated ?? Infinity,
      seenBy,
      status: status || last.status,
      pwm: pwm === 0 ? last.pwm : unpackBytes(pwm),
      settings: settings === 0 ? last.settings : unpackBytes(settings),
      reasons: reasons === 0 ? last.reasons : unpackBytes(reasons),
      waves: waves === 0 ? last.waves : waves.map(unpackWave),
    });
  }
  return frames;
}

function unpackTransaction([number, bus, begin, end, faulted, isCut, messages, spans], run) {
  const {chips, buses} = run;
  return {
    number,
    bus: buses[bus],
    begin,
    end,
    faulted,
    isCut,
    messages:
        messages.map(([address, reached, isRead, acknowledged, dataNacked, length, data]) => ({
                       address,
                       chips: reached.map((chip) => chips[chip]),
                       isRead,
                       acknowledged,
                       dataNacked,
                       length,
                       data: unpackBytes(data)
                     })),
    spans: spans.map(
        ([chip, page, address, isRead, outcome, values]) =>
            ({chip: chips[chip], page, address, isRead, outcome, values: unpackBytes(values)})),
  };
}

// They are recorded as they end, which on several buses is not the order in which they begin.
function inOrderOfBeginning(transactions) {
  transactions.forEach((transaction, index) => {
    transaction.skippedBefore = transaction.number - (transactions[index - 1]?.number ?? 0) - 1;
  });
  return transactions.sort((left, right) => left.begin - right.begin);
}

function waveAt({start, period, steps}, time) {
  const elapsed = Math.max(0, time - start) + HAIR;
  return steps[lastUpTo(steps, period ? elapsed % period : elapsed, (step) => step.offset)];
}

// When the wave next steps after `time`, or last stepped before it. Undefined if it does not.
function waveStepFrom(wave, time, direction) {
  const {start, period, steps} = wave;
  const from = direction > 0 ? time : time - 2 * HAIR;
  const step = waveAt(wave, from);
  const cycle = start + (period ? Math.floor((from - start + HAIR) / period) * period : 0);
  const offset = direction > 0 ? steps[steps.indexOf(step) + 1]?.offset ?? period : step.offset;
  return offset === null || from < start ? undefined : cycle + offset;
}

// Where one transaction ends as the next begins, the time belongs to the one that ends.
const lastBegunBefore = (transactions, time) =>
    lastUpTo(transactions, Math.max(0, time - HAIR), (one) => one.begin);

// One chip at one time. `engines` has each engine's step, and is empty while B_EN is clear.
class ChipMoment {
  constructor(chip, frame, engines, reasons) {
    Object.assign(this, {chip, frame, engines, reasons, status: frame.status});
  }

  cell(index) {
    const {settings} = this.frame;
    const {scaleSteps} = this.chip;
    const bits = settings[index];
    const engine = bits >> 1;
    const pwm = this.frame.pwm[index];
    const breath = this.engines[engine - 1];
    return {
      pwm,
      engine,
      breath,
      on: bits & 1,
      scale: scaleSteps ? settings[settings.length / 2 + index] / scaleSteps : 1,
      level: breath?.level ?? pwm
    };
  }

  milliamps(led) {
    if (!(this.frame.reasons[led] & DRAWS_CURRENT)) {
      return 0;
    }
    let steps = 0;
    for (const index of this.chip.leds[led].cells) {
      const {on, level, scale} = this.cell(index);
      steps += on * level * scale;
    }
    return steps * this.status.stepMa;
  }

  // Empty if the LED gives light.
  whyDark(led) {
    const recorded = this.reasons[this.frame.reasons[led] & ~DRAWS_CURRENT];
    return recorded || (this.milliamps(led) > 0 ? '' : 'its breath engine is at level 0');
  }

  shiningMa(led) {
    return this.frame.reasons[led] === DRAWS_CURRENT ? this.milliamps(led) : 0;
  }

  supplyMa() {
    return this.chip.leds.reduce((sum, _, led) => sum + this.milliamps(led), this.status.idleMa);
  }
}

class Run {
  constructor(data) {
    const {end, budgetMa, maxIsBound, supply, reasons, buses} = data;
    Object.assign(this, {end, budgetMa, maxIsBound, supply, reasons, buses});
    this.chips = data.chips.map(
        (chip, index) =>
            ({...chip, ...data.parts[chip.part], index, frames: unpackFrames(data.frames[index])}));
    this.pixels = data.pixels?.map(
        ([label, x, y, width, height, leds]) => ({label, x, y, width, height, leds}));
    this.transactions =
        inOrderOfBeginning(data.transactions.map((packed) => unpackTransaction(packed, this)));
    this.transactionsOfBus = new Map(
        buses.map((bus) => [bus.number, this.transactions.filter((one) => one.bus === bus)]));
    this.changes = this.listChanges();
    this.brightestMa = this.findBrightest();
  }

  // The index of the transaction under way at `time`, else of the last before it, else -1.
  transactionAt(time) {
    return lastBegunBefore(this.transactions, time);
  }

  // Frames hold whole transactions, so one under way is shown as it will end. With `line`, it is
  // what the expectation on that line saw.
  at(time, line) {
    return this.chips.map((chip) => {
      const onItsBus = this.transactionsOfBus.get(chip.bus);
      const shown = Math.max(time, (onItsBus[lastBegunBefore(onItsBus, time)]?.end ?? 0) - HAIR);
      const wasSeen = (one) => one.seenBy?.some((by) => by[0] === line && by[1] === time);
      const frame = (line >= 0 && chip.frames.find(wasSeen)) ||
          chip.frames[lastUpTo(chip.frames, shown, (one) => one.time)];
      const engines = frame.waves.map((wave) => waveAt(wave, time));
      return new ChipMoment(chip, frame, engines, this.reasons);
    });
  }

  // The nearest change after `time` or before it, be it a write or a step of a breath in use.
  changeFrom(time, direction) {
    const {changes} = this;
    const index = lastUpTo(changes, time, (one) => one);
    const isBetween = direction < 0 && changes[index] < time;
    const times = [changes[clamp(isBetween ? index : index + direction, 0, changes.length - 1)]];
    for (const moment of this.at(time)) {
      const inUse = new Set(
          moment.chip.leds.flatMap(({cells}) => cells.map((cell) => moment.cell(cell).engine)));
      times.push(...moment.frame.waves.filter((_, engine) => inUse.has(engine + 1))
                     .map((wave) => waveStepFrom(wave, time, direction)));
    }
    return (direction > 0 ? Math.min : Math.max)(...times.filter((one) => one !== undefined));
  }

  listChanges() {
    const times = this.chips.flatMap((chip) => chip.frames.map((frame) => frame.time));
    return [...new Set([0, ...times, this.end])].sort((left, right) => left - right);
  }

  findBrightest() {
    let brightest = 0;
    for (const chip of this.chips) {
      for (const frame of chip.frames) {
        const atFull = frame.waves.map(() => ({level: 255}));
        const moment = new ChipMoment(chip, frame, atFull, this.reasons);
        chip.leds.forEach((_, led) => (brightest = Math.max(brightest, moment.shiningMa(led))));
      }
    }
    return brightest;
  }
}
