// The chosen lamp: each LED's current and registers, and why it is dark.

function tableOf(rows) {
  return element(
      'table', '',
      ...rows.map(
          ([name, value]) => element('tr', '', element('th', '', name), element('td', '', value))));
}

function engineText({engine, breath}) {
  if (engine === 0) {
    return 'none';
  }
  return `${engine}: ${breath ? `${breath.phase}, level ${breath.level}` : 'B_EN is 0'}`;
}

function scaleText(scale, steps) {
  const step = Math.round(scale * steps);
  if (step === steps) {
    return '1';
  }
  return steps % step === 0 ? `1/${steps / step}` : `${step}/${steps}`;
}

function placeText([page, address, bit]) {
  return `${page < 0 ? '' : `page ${page}, `}${hex(address)}${bit < 0 ? '' : ` bit ${bit}`}`;
}

// A part's buffered cells follow those that have reached its outputs.
function registerRows(moment, led) {
  const {cellCount, isBuffered, scaleSteps} = moment.chip;
  const live = led.cells.map((index) => moment.cell(index));
  const buffered = isBuffered ? led.cells.map((index) => moment.cell(index + cellCount)) : live;
  const both = (textOf) =>
      textOf(live) + (textOf(buffered) === textOf(live) ? '' : ` (buffered: ${textOf(buffered)})`);
  const each = (textOf) => both((cells) => {
    const texts = cells.map(textOf);
    return new Set(texts).size === 1 ? texts[0] : texts.join(', ');
  });
  // A part with frames has these registers once in each.
  const at = ([page, ...rest]) =>
      `(${placeText([moment.status.shownPage ?? page, ...rest])}${live.length > 1 ? '…' : ''})`;
  return [
    [`PWM ${at(led.pwm)}`, both((cells) => cells.map((cell) => cell.pwm).join(', '))],
    led.on && [`Switch ${at(led.on)}`, each((cell) => (cell.on ? 'on' : 'off'))],
    led.engine && live.some((cell) => cell.engine > 0) &&
        [`Engine ${at(led.engine)}`, each(engineText)],
    scaleSteps && ['Scale', each((cell) => scaleText(cell.scale, scaleSteps))],
  ].filter(Boolean);
}

function ledReading(moment, led, heading) {
  const {chip} = moment;
  const {name} = chip.leds[led];
  const swatch = element('span', 'swatch');
  if (chip.colours[led] !== null) {
    swatch.style.background = `#${chip.colours[led].toString(16).padStart(6, '0')}`;
  }
  const title = `${chip.name} ${name}`;
  const reason = moment.whyDark(led);
  const reading = element(
      'div', 'reading',
      element(
          'div', 'reading-head', swatch, title === heading ? 'Average current' : title,
          element('span', 'current', formatCurrent(moment.milliamps(led)))),
      element('p', 'reason', reason && `Dark: ${reason}`),
      tableOf(registerRows(moment, chip.leds[led])));
  reading.dataset.subject = [chip.index, led];
  return reading;
}

function chipReading(moment) {
  const {chip, status} = moment;
  const rows = [
    ['State', status.state.replace('-', ' ')],
    chip.hasGcc && ['Global current (GCC)', `${status.gcc}`],
    ['PWM frequency', formatHertz(status.hertz)],
    ['Pins', `SDB ${status.sdb}` + (chip.hasIntb ? `, INTB ${status.intb}` : '')],
    status.isAssumed && ['Unseen registers', 'assumed'],
  ];
  const reading = element(
      'div', 'reading',
      element(
          'div', 'reading-head', `${chip.name}, ${chip.part}`,
          element('span', 'current', formatCurrent(moment.supplyMa()))),
      tableOf(rows.filter(Boolean)));
  reading.dataset.subject = chip.index;
  return reading;
}

const MOST_WRITES_LISTED = 8;

// The latest writes to a held lamp's registers, up to the transaction on show.
function heldReading({leds}, run, player) {
  const writes = [];
  for (let index = player.transactionIndex; index >= 0 && writes.length < MOST_WRITES_LISTED;
       index--) {
    const transaction = run.transactions[index];
    const underWay = transaction.end > player.time + hairAt(player.time) ? ' (under way)' : '';
    for (const text of leds.flatMap(([chip, led]) => writesTo(transaction, run.chips[chip], led))
             .reverse()) {
      const button =
          element('button', 'write', `${formatMoment(transaction.begin)}: ${text}${underWay}`);
      button.addEventListener('click', () => player.goToTransaction(transaction));
      writes.push(button);
    }
    if (transaction.skippedBefore > 0 && !writes.at(-1)?.matches('.reason')) {
      writes.push(element('p', 'reason', 'Transactions are left out here, and may have set it.'));
    }
  }
  return element(
      'div', 'reading', element('div', 'reading-head', 'Held. Its latest writes'),
      ...(writes.length > 0 ? writes : ['None so far.']));
}

// Marks the reading of the LED or chip that a card names. Scrolls the inspector alone.
function revealReading(subject) {
  const inspector = byId('inspector');
  const reading =
      inspector.querySelector(`[data-subject="${subject?.led ?? subject?.chip?.index}"]`);
  reading?.classList.add('named');
  inspector.scrollTop = reading ?
      Math.min(reading.offsetTop, reading.offsetTop + reading.offsetHeight - inspector.clientHeight) :
      0;
}

function inspect(lamp, moments, writes) {
  const chips = [...new Set(lamp.leds.map(([chip]) => chip))];
  byId('inspector')
      .replaceChildren(
          element('h3', '', lamp.name),
          ...lamp.leds.map(([chip, led]) => ledReading(moments[chip], led, lamp.name)), writes,
          ...chips.map((chip) => chipReading(moments[chip])));
}
