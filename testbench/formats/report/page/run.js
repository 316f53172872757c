// The recorded run: unpacks what html/*.cpp wrote, and says how things stand at any time.

const PHASES = ['idle', 'rise', 'hold', 'fall', 'off', 'finished'];
const DRAWS_CURRENT = 0x80;
const MOST_STEPS_FOLLOWED = 2000;
// In seconds: more than sums of times are rounded by, so far into a run.
const hairAt = (time) => Math.max(1e-10, time * 1e-15);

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
  for (const [number, time, outdated, status, pwm, settings, reasons, waves] of packed) {
    const last = frames.at(-1);
    frames.push({
      number,
      time,
      outdated: outdated ?? Infinity,
      status: status || last.status,
      pwm: pwm === 0 ? last.pwm : unpackBytes(pwm),
      settings: settings === 0 ? last.settings : unpackBytes(settings),
      reasons: reasons === 0 ? last.reasons : unpackBytes(reasons),
      waves: waves === 0 ? last.waves : waves.map(unpackWave),
    });
  }
  return frames;
}

// `lost` says why a transfer never reached the wire. Its bus may be one that the board lacks.
function unpackTransaction(packed, {chips, buses}) {
  const [number, begin, end, bus, faulted, isCut, messages, spans, lost, tries] = packed;
  return {
    number,
    bus: buses[bus],
    begin,
    end,
    faulted,
    isCut,
    lost,
    tries,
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
  const elapsed = Math.max(0, time - start) + hairAt(time);
  return steps[lastUpTo(steps, period ? elapsed % period : elapsed, (step) => step.offset)];
}

// When the wave next steps after `time`, or last stepped before it. Undefined if it does not.
function waveStepFrom(wave, time, direction) {
  const {start, period, steps} = wave;
  const from = direction > 0 ? time : time - 2 * hairAt(time);
  const step = waveAt(wave, from);
  const cycle = start + (period ? Math.floor((from - start + hairAt(time)) / period) * period : 0);
  const offset = direction > 0 ? steps[steps.indexOf(step) + 1]?.offset ?? period : step.offset;
  return offset === null || from < start ? undefined : cycle + offset;
}

// Where one transaction ends as the next begins, the time belongs to the one that ends.
const lastBegunBefore = (transactions, time) =>
    lastUpTo(transactions, time - hairAt(time), (one) => one.begin);

// One chip at one time. `engines` has each engine's step, and is empty while B_EN is clear.
class ChipMoment {
  constructor(chip, frame, engines, reasons, {isOutdated, isAhead} = {}) {
    Object.assign(this, {chip, frame, engines, reasons, isOutdated, isAhead, status: frame.status});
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

const supplyOf = (moments) => moments.reduce((sum, moment) => sum + moment.supplyMa(), 0);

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
    this.transactionsOfBus = new Map(buses.map(
        (bus) => [bus.number, this.transactions.filter((one) => one.bus === bus && !one.lost)]));
    this.isMissingTransactions = this.transactions.some((one) => one.skippedBefore > 0);
    this.packedBookmarks = data.moments;
    this.highestBookmark = data.highest;
    this.changes = this.listChanges();
    this.brightestMa = this.findBrightest();
  }

  // What a card points to: each chip's frame, a transaction and the highest supply during that.
  bookmark(index) {
    if (!this.packedBookmarks[index]) {
      return undefined;
    }
    const [frameNumbers, number, highestMa] = this.packedBookmarks[index];
    const frames = this.chips.map(
        ({frames}, chip) => frames[lastUpTo(frames, frameNumbers[chip], (one) => one.number)]);
    return {frames, highestMa, transaction: this.transactions.find((one) => one.number === number)};
  }

  // The index of the transaction under way at `time`, else of the last before it, else -1.
  transactionAt(time) {
    return lastBegunBefore(this.transactions, time);
  }

  // Frames hold whole transactions, so one under way is shown as it will end. A frame in `chosen`
  // stands in for that chip's.
  at(time, chosen = []) {
    return this.chips.map((chip) => {
      const onItsBus = this.transactionsOfBus.get(chip.bus);
      const last = onItsBus[lastBegunBefore(onItsBus, time)];
      const shown = Math.max(time, (last?.end ?? 0) - hairAt(time));
      const frame =
          chosen[chip.index] ?? chip.frames[lastUpTo(chip.frames, shown, (one) => one.time)];
      const engines = frame.waves.map((wave) => waveAt(wave, Math.max(time, frame.time)));
      const isOutdated = !chosen[chip.index] && frame.outdated <= shown;
      const isAhead = !chosen[chip.index] && frame.time > time;
      return new ChipMoment(chip, frame, engines, this.reasons, {isOutdated, isAhead});
    });
  }

  // A breath or a fade can lift the supply long after the last write, so its steps are followed.
  findHighestSupply() {
    const bookmark = this.bookmark(this.highestBookmark);
    const {slice, highestMa} = this.supply;
    const index = highestMa.indexOf(Math.max(...highestMa));
    let time = Math.max(...bookmark.frames.map((frame) => frame.time));
    let best = {time, ma: supplyOf(this.at(time, bookmark.frames))};
    const until = Math.min((index + 1) * slice, ...bookmark.frames.map((one) => one.outdated));
    time = Math.max(time, index * slice);
    for (let step = 0; step < MOST_STEPS_FOLLOWED && time < Math.min(until, this.end); step++) {
      const ma = supplyOf(this.at(time, bookmark.frames));
      best = ma > best.ma ? {time, ma} : best;
      time = this.changeFrom(time, 1);
    }
    return {time: best.time, bookmark};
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
