// The board's supply current over time, against its budget.

const PLOT = {
  left: 68,
  right: 16,
  top: 12,
  bottom: 22
};

// Round values from 0 up to `highest`, about `count` of them.
function ticksUpTo(highest, count) {
  const magnitude = 10 ** Math.floor(Math.log10(highest / count));
  const step =
      magnitude * [1, 2, 5, 10].find((factor) => factor * magnitude * count >= highest * 0.999);
  return Array.from({length: Math.floor(highest / step + 1e-9) + 1}, (_, index) => index * step);
}

class Chart {
  // `marks` is the findings to show, as { time, kind }.
  constructor(run, player, marks) {
    Object.assign(this, {run, player, marks, node: byId('chart'), end: run.end || 1});
    new ResizeObserver(() => this.draw()).observe(this.node);
    const seek = (event) => {
      if (event.buttons === 1) {
        const x = event.clientX - this.node.getBoundingClientRect().left;
        player.goTo((this.end * (x - PLOT.left)) / this.width);
      }
    };
    this.node.addEventListener('pointerdown', seek);
    this.node.addEventListener('pointermove', seek);
    byId('chart-note').textContent =
        `Supply current: the board's highest average current in every ${formatTime(run.supply.slice)}.` +
        (run.maxIsBound ?
             ' It is at most this where chips breathe on separate oscillators, which drift.' :
             '');
    this.draw();
  }

  add(tag, attributes, text = '') {
    const shape = document.createElementNS(this.node.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
    shape.textContent = text;
    return this.node.appendChild(shape);
  }

  x(time) {
    return PLOT.left + (this.width * Math.min(time, this.end)) / this.end;
  }

  y(milliamps) {
    return PLOT.top + this.height * (1 - milliamps / this.topMa);
  }

  draw() {
    const {supply, budgetMa} = this.run;
    this.width = Math.max(1, this.node.clientWidth - PLOT.left - PLOT.right);
    this.height = Math.max(1, this.node.clientHeight - PLOT.top - PLOT.bottom);
    this.topMa = 1.1 * Math.max(budgetMa ?? 0, ...supply.highestMa) || 1;
    this.node.replaceChildren();
    this.drawAxes();

    this.add('path', {class: 'area', d: this.areaAbove(0)});
    if (budgetMa !== null) {
      this.add('path', {class: 'excess', d: this.areaAbove(budgetMa)});
    }
    this.add(
        'path',
        {class: 'trace', d: `M${PLOT.left},${this.y(supply.highestMa[0] ?? 0)}${this.steps(0)}`});
    if (budgetMa !== null) {
      const y = this.y(budgetMa);
      this.add('line', {class: 'budget', x1: PLOT.left, x2: this.x(this.end), y1: y, y2: y});
      this.add(
          'text', {class: 'budget-label', x: PLOT.left + 8, y: y - 5},
          `budget ${formatCurrent(budgetMa)}`);
    }
    for (const {time, kind} of this.marks) {
      this.add('path', {class: `marker ${kind}`, d: `M${this.x(time)},9l-5,-8h10z`});
    }
    this.cursor = this.add('line', {class: 'cursor', y1: 0, y2: this.y(0)});
    this.show(this.player.time);
  }

  drawAxes() {
    for (const milliamps of ticksUpTo(this.topMa, 5)) {
      const y = this.y(milliamps);
      this.add('line', {class: 'grid', x1: PLOT.left, x2: this.x(this.end), y1: y, y2: y});
      this.add(
          'text', {x: PLOT.left - 8, y: y + 4, 'text-anchor': 'end'}, formatCurrent(milliamps));
    }
    for (const time of ticksUpTo(this.end, Math.max(2, this.width / 90))) {
      const anchor = this.x(this.end) - this.x(time) < 6 ? 'end' : 'middle';
      this.add(
          'text', {x: this.x(time), y: this.y(0) + 16, 'text-anchor': anchor}, formatTime(time));
    }
  }

  steps(floorMa) {
    const {slice, highestMa} = this.run.supply;
    return highestMa
        .map(
            (milliamps, index) =>
                `V${this.y(Math.max(milliamps, floorMa))}H${this.x((index + 1) * slice)}`)
        .join('');
  }

  areaAbove(floorMa) {
    return `M${PLOT.left},${this.y(floorMa)}${this.steps(floorMa)}V${this.y(floorMa)}z`;
  }

  show(time) {
    this.cursor.setAttribute('transform', `translate(${this.x(time)})`);
  }
}
