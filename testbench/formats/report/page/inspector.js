// The chosen lamp: each LED's current and registers, and why it is dark.

const DIRECT_PWM = 0x05;
const DIRECT_CONTROL = 0x2a;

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

function matrixRows(moment, indices) {
  const cells = indices.map((index) => moment.cell(index));
  const each = (textOf) => {
    const texts = cells.map(textOf);
    return new Set(texts).size === 1 ? texts[0] : texts.join(', ');
  };
  const [first] = indices;
  const more = indices.length > 1 ? '…' : '';
  return [
    [`PWM (page 1, ${hex(first)}${more})`, cells.map((cell) => cell.pwm).join(', ')],
    [
      `Switch (page 0, ${hex(first >> 3)} bit ${first & 7}${more})`,
      each((cell) => (cell.on ? 'on' : 'off'))
    ],
    ...(cells.some((cell) => cell.engine > 0) ?
            [[`Engine (page 2, ${hex(first)}${more})`, each(engineText)]] :
            []),
  ];
}

// A 3235A's buffered cells follow those that have reached its outputs.
function directRows(moment, [index]) {
  const live = moment.cell(index);
  const buffered = moment.cell(index + moment.chip.leds.length);
  const both = (textOf) =>
      textOf(live) + (textOf(buffered) === textOf(live) ? '' : ` (buffered: ${textOf(buffered)})`);
  return [
    [`PWM (${hex(DIRECT_PWM + index)})`, both((cell) => `${cell.pwm}`)],
    [`Switch (${hex(DIRECT_CONTROL + index)})`, both((cell) => (cell.on ? 'on' : 'off'))],
    ['Scale', both((cell) => (cell.divisor === 1 ? '1' : `1/${cell.divisor}`))],
  ];
}

function ledReading(moment, led, heading) {
  const {chip} = moment;
  const {name, cells} = chip.leds[led];
  const swatch = element('span', 'swatch');
  if (chip.colours[led] !== null) {
    swatch.style.background = `#${chip.colours[led].toString(16).padStart(6, '0')}`;
  }
  const title = `${chip.name} ${name}`;
  const reason = moment.whyDark(led);
  return element(
      'div', 'reading',
      element(
          'div', 'reading-head', swatch, title === heading ? 'Average current' : title,
          element('span', 'current', formatCurrent(moment.milliamps(led)))),
      element('p', 'reason', reason && `Dark: ${reason}`),
      tableOf(chip.isMatrix ? matrixRows(moment, cells) : directRows(moment, cells)));
}

function chipReading(moment) {
  const {chip, status} = moment;
  const rows = [
    ['State', status.state.replace('-', ' ')],
    chip.isMatrix && ['Global current (GCC)', `${status.gcc}`],
    ['PWM frequency', formatHertz(status.hertz)],
    ['Pins', `SDB ${status.sdb}` + (chip.isMatrix ? `, INTB ${status.intb}` : '')],
    status.isAssumed && ['Unseen registers', 'assumed'],
  ];
  return element(
      'div', 'reading',
      element(
          'div', 'reading-head', `${chip.name}, ${chip.part}`,
          element('span', 'current', formatCurrent(moment.supplyMa()))),
      tableOf(rows.filter(Boolean)));
}

function inspect(lamp, moments) {
  const chips = [...new Set(lamp.leds.map(([chip]) => chip))];
  byId('inspector')
      .replaceChildren(
          element('h3', '', lamp.name),
          ...lamp.leds.map(([chip, led]) => ledReading(moments[chip], led, lamp.name)),
          ...chips.map((chip) => chipReading(moments[chip])));
}
