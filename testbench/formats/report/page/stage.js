// Draws the LEDs: as the board's pixels, or as each chip's grid. A lamp is one thing that shines,
// and may hold several LEDs, as an RGB key does.

const GAMMA = 2.2;
const UNLIT = [27, 31, 39];
const DIMMEST = 0.16;  // so that the faintest light can be told from none
const MOST_GLOWING_LAMPS = 800;
const SMALLEST_LAMP_PX = 7;
const LEAST_COLUMNS = 16;  // that a chip's place has room for, so that small chips stay small
const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
};

const linearColour = (rgb) => [16, 8, 0].map((shift) => (((rgb >> shift) & 255) / 255) ** GAMMA);

// Light adds up linearly, and the eye sees it through the display's gamma.
function mixLight(leds, moments, brightestMa) {
  const light = [0, 0, 0];
  for (const [chip, led] of leds) {
    const level = moments[chip].shiningMa(led) / (brightestMa || 1);
    linearColour(moments[chip].chip.colours[led] ?? 0)
        .forEach((share, channel) => (light[channel] += level * share));
  }
  const strongest = Math.max(...light);
  if (strongest === 0) {
    return {rgb: UNLIT, strength: 0};
  }
  const strength = DIMMEST + (1 - DIMMEST) * Math.min(strongest, 1) ** (1 / GAMMA);
  const rgb = light.map(
      (value, channel) => Math.round(
          255 * strength * (value / strongest) ** (1 / GAMMA) + UNLIT[channel] * (1 - strength)));
  return {rgb, strength};
}

// A box of `width` by `height` units, in which things are placed by those units.
class Field {
  constructor(width, height, unit = 1) {
    Object.assign(this, {width, height, node: element('div', 'field')});
    this.node.style.aspectRatio = `${width} / ${height}`;
    this.node.style.setProperty('--unit', `${(100 * unit) / width}cqw`);
  }

  place(node, x, y, width = 1, height = 1) {
    Object.assign(node.style, {
      left: `${(100 * x) / this.width}%`,
      top: `${(100 * y) / this.height}%`,
      width: `${(100 * width) / this.width}%`,
      height: `${(100 * height) / this.height}%`,
    });
    this.node.append(node);
  }
}

class Stage {
  constructor(run, onChoose) {
    Object.assign(this, {run, onChoose, node: byId('stage'), moments: null});
    const choose = (event) => this.choose(this.lampOf.get(event.target));
    this.node.addEventListener('pointermove', (event) => this.heldLamp() || choose(event));
    this.node.addEventListener('focusin', choose);
    this.node.addEventListener('click', (event) => {
      const lamp = this.lampOf.get(event.target);
      this.held = lamp && lamp !== this.heldLamp() ? {leds: lamp.leds, led: lamp.leds[0]} : undefined;
      this.choose(lamp ?? this.chosen);
    });
    this.node.addEventListener('keydown', (event) => this.onKey(event));

    const hasLayout = run.pixels?.length > 0;
    byId('views').hidden = !hasLayout;
    for (const button of byId('views').children) {
      button.addEventListener('click', () => this.build(this.preferredView = button.dataset.view));
    }
    byId('stage-note').textContent =
        (run.brightestMa > 0 ? `Full brightness is ${formatCurrent(run.brightestMa)}.` :
                               'None ever lights.') +
        (run.pixels === null ? ' The layout is too large for this page.' : '') +
        ' Point at one to inspect it, or click to hold it.';
    this.build(this.preferredView = hasLayout ? 'layout' : 'chips');
  }

  build(view) {
    Object.assign(this, {view, lampOf: new Map(), captions: [], chosen: null});
    for (const button of byId('views').children) {
      button.setAttribute('aria-pressed', button.dataset.view === view);
    }
    this.node.replaceChildren(
        ...(view === 'layout' ? [this.buildLayout()] :
                                this.run.chips.map((chip) => this.buildChip(chip))));
    this.node.classList.toggle('crowded', this.lampOf.size > MOST_GLOWING_LAMPS);
    if (this.moments) {
      this.show(this.moments);
    }
  }

  addLamp(name, leds) {
    const node = element('button', 'lamp');
    node.tabIndex = -1;
    node.setAttribute('aria-label', name);
    node.setAttribute('aria-describedby', 'inspector');
    node.classList.toggle(
        'empty', leds.every(([chip, led]) => this.run.chips[chip].colours[led] === null));
    this.lampOf.set(node, {node, name, leds, colour: ''});
    return node;
  }

  buildLayout() {
    const {pixels, chips} = this.run;
    const least = (valueOf) => Math.min(...pixels.map(valueOf));
    const [left, top] = [least((pixel) => pixel.x), least((pixel) => pixel.y)];
    const width = -least((pixel) => -pixel.x - pixel.width) - left;
    const height = -least((pixel) => -pixel.y - pixel.height) - top;
    const unit = least((pixel) => Math.min(pixel.width, pixel.height));
    const field = new Field(width, height, unit);
    const margin = unit * 0.08;
    for (const pixel of pixels) {
      const names =
          pixel.leds.map(([chip, led]) => `${chips[chip].name} ${chips[chip].leds[led].name}`);
      const lamp = this.addLamp(pixel.label || names.join(', '), pixel.leds);
      lamp.classList.add('key');
      lamp.textContent = pixel.label;
      field.place(
          lamp, pixel.x - left + margin, pixel.y - top + margin, pixel.width - 2 * margin,
          pixel.height - 2 * margin);
    }
    field.node.style.maxWidth = `${Math.min((72 * width) / unit, (440 * width) / height)}px`;
    return field.node;
  }

  buildChip(chip) {
    const count = this.run.chips.length;
    const {columns} = chip.grid;
    const rows = chip.grid.rowLabels.length;
    const [left, top] = count > 4 ? [0, 0] : [1.6, 1];
    const field = new Field(columns + left, rows + top);
    if (left > 0) {
      this.addAxes(field, chip.grid, left);
    }
    chip.leds.forEach(
        ({name}, led) => field.place(
            this.addLamp(`${chip.name} ${name}`, [[chip.index, led]]), left + (led % columns),
            top + Math.floor(led / columns)));

    this.captions[chip.index] = element('span', 'stopped');
    const place = chip.place && `${count > 4 ? '' : 'on '}${chip.place} `;
    const part = (count > 4 ? ' ' : ` ${chip.part} at ${hex(chip.address)} `) + place;
    const caption =
        element('figcaption', '', element('b', '', chip.name), part, this.captions[chip.index]);
    const figure = element('figure', 'chip', caption, field.node);
    const abreast = Math.ceil(Math.sqrt(count));
    const allColumns =
        this.run.chips.reduce((sum, {grid}) => sum + Math.max(LEAST_COLUMNS, grid.columns), 0);
    const share = count === 1 ? 1 : field.width / (allColumns / count + left);
    figure.style.width = `calc((100% / ${abreast} - var(--gap)) * ${share})`;
    figure.style.minWidth = `${SMALLEST_LAMP_PX * field.width}px`;
    figure.style.maxWidth = `${Math.min(46, 370 / field.height) * field.width}px`;
    return figure;
  }

  addAxes(field, {columns, rowLabels, columnPrefix}, left) {
    rowLabels.forEach(
        (label, row) => field.place(element('span', 'axis', label), 0, row + 1, left));
    for (let column = 0; column < columns && columnPrefix !== null; column++) {
      const label = `${column === 0 ? columnPrefix : ''}${column + 1}`;
      field.place(element('span', 'axis', label), left + column, 0);
    }
  }

  show(moments) {
    this.moments = moments;
    let brightest = {strength: -1};
    for (const lamp of this.lampOf.values()) {
      const {rgb, strength} = mixLight(lamp.leds, moments, this.run.brightestMa);
      brightest = strength > brightest.strength ? {lamp, strength} : brightest;
      if (lamp.colour !== rgb.join()) {
        lamp.colour = rgb.join();
        const isPale = 0.3 * rgb[0] + 0.59 * rgb[1] + 0.11 * rgb[2] > 130;
        lamp.node.style.setProperty('--light', `rgb(${lamp.colour})`);
        lamp.node.style.setProperty('--glow', `rgba(${lamp.colour},${0.7 * strength})`);
        lamp.node.style.setProperty('--ink', isPale ? '#000c' : strength > 0 ? '#fffe' : '#8d97a9');
      }
    }
    this.captions.forEach((caption, chip) => {
      const {state} = moments[chip].status;
      caption.textContent = state === 'running' ? '' : state.replace('-', ' ');
    });
    this.choose(this.chosen ?? this.heldLamp() ?? brightest.lamp);
  }

  // `held` is the `leds` of a pixel, or else an `led` that finds its lamp in either view.
  heldLamp() {
    const {leds, led} = this.held ?? {};
    const lamps = this.held ? [...this.lampOf.values()] : [];
    return lamps.find((lamp) => lamp.leds === leds) ??
        lamps.find((lamp) => lamp.leds.some((one) => one[0] === led?.[0] && one[1] === led[1]));
  }

  // Holds the pixel or the LED, else chooses an LED of the chip. The view changes if it lacks them.
  holdSubject({chip, led, pixel}) {
    this.held = pixel || led ? {leds: pixel?.leds, led: led ?? pixel.leds[0]} : undefined;
    const isOfChip = ({leds}) => !chip || leds.some(([one]) => one === chip.index);
    const find = () =>
        (this.held ? this.heldLamp() : [this.chosen, ...this.lampOf.values()].find(isOfChip));
    const view = pixel ? 'layout' : this.preferredView;
    if (view !== this.view) {
      this.build(view);
    }
    if (!find()) {
      this.build('chips');
    }
    this.choose(find());
  }

  // Scrolls the stage alone, never the page.
  revealChosen() {
    const [lamp, stage] = [this.chosen.node, this.node].map((node) => node.getBoundingClientRect());
    this.node.scrollTop += lamp.top - stage.top - stage.height / 2;
  }

  choose(lamp) {
    if (lamp) {
      this.chosen?.node.classList.remove('chosen', 'held');
      moveTabStop(this.chosen?.node, lamp.node);
      this.chosen = lamp;
      lamp.node.classList.add('chosen');
      const isHeld = lamp === this.heldLamp();
      lamp.node.classList.toggle('held', isHeld);
      this.onChoose(lamp, this.moments, isHeld);
    }
  }

  // Moves to the nearest lamp in the arrow's direction, whatever the layout.
  onKey(event) {
    const arrow = ARROWS[event.key];
    if (!arrow) {
      return;
    }
    event.preventDefault();
    const centreOf = (node) => {
      const box = node.getBoundingClientRect();
      return [box.x + box.width / 2, box.y + box.height / 2];
    };
    const from = centreOf(event.target);
    let nearest = {cost: Infinity};
    for (const node of this.lampOf.keys()) {
      const [dx, dy] = centreOf(node).map((value, axis) => value - from[axis]);
      const ahead = dx * arrow[0] + dy * arrow[1];
      const cost = ahead + Math.abs(dx * arrow[1]) + 8 * Math.abs(dy * arrow[0]);
      nearest = ahead > 1 && cost < nearest.cost ? {node, cost} : nearest;
    }
    nearest.node?.focus();
  }
}
