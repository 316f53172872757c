// Numbers as text, and small helpers that the other scripts share.

const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const hex = (byte) => '0x' + byte.toString(16).padStart(2, '0');
const escapedPattern = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const rounded = (value, digits = 4) => String(Number(value.toPrecision(digits)));

// `scales` is [size, name] pairs, the largest first.
function withUnit(value, scales, digits) {
  const [size, name] = scales.find(([limit]) => value >= limit * 0.99995) ?? scales.at(-1);
  return `${rounded(value / size, digits)} ${name}`;
}

const TIME_UNITS = [[1, 's'], [1e-3, 'ms'], [1e-6, 'µs'], [1e-9, 'ns']];
const formatTime = (seconds) => seconds === 0 ? '0 s' : withUnit(seconds, TIME_UNITS);

// With as many digits as tell it from each of `others`.
function formatTimeAmong(seconds, others) {
  const text = (time, digits) => withUnit(time, TIME_UNITS, digits);
  const isClear = (digits) =>
      others.every((other) => other === seconds || text(other, digits) !== text(seconds, digits));
  return seconds === 0 ? '0 s' : text(seconds, [4, 5, 6, 7, 8, 9, 10, 11].find(isClear) ?? 12);
}

const SECONDS_IN = {ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86400};

// NaN unless it is 0, or a number and a unit. As in a scenario, 1,5 is 1.5 and 1,500 is unclear.
function parseTime(text) {
  const plain = text.trim().toLowerCase().replace(/[\u00b5\u03bc]/, 'u').replace(/^0$/, '0s');
  const [, number, unit] = plain.match(/^(\d*\.?\d+|\d+,(?!\d{3}(?!\d))\d+) *([a-z]+)$/) ?? [];
  return Number((number?.replace(',', '.') * SECONDS_IN[unit]).toPrecision(15));
}

const formatCurrent = (ma) => (ma === 0 ? '0 mA' : withUnit(ma, [[1, 'mA'], [1e-3, 'µA']]));
const formatHertz = (hertz) => withUnit(hertz, [[1e3, 'kHz']]);

// To the microsecond, which tells one transaction from the next however late it comes.
const formatMoment = (seconds) =>
    seconds < 1 ? `${(seconds * 1e3).toFixed(3)} ms` : `${seconds.toFixed(6)} s`;

// Strings among `children` become text, never markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

// The index of the last item whose key is at most `limit`, or -1. The keys must not fall.
function lastUpTo(items, limit, keyOf) {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (keyOf(items[middle]) <= limit) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

// A group of many controls is one stop for the Tab key.
function moveTabStop(from, to) {
  if (from) {
    from.tabIndex = -1;
  }
  to.tabIndex = 0;
}
