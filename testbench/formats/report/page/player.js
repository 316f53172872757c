// The time that the page shows, and the controls that move it.

const SPEEDS = [0.0001, 0.001, 0.01, 0.1, 0.25, 1, 4, 10, 100, 1000, 10000, 100000];

class Player {
  constructor(run) {
    this.run = run;
    this.time = 0;
    this.listeners = [];
    this.animation = null;
    this.slider = byId('slider');
    this.speed = byId('speed');
    this.offerSpeeds();

    this.slider.addEventListener(
        'input', () => this.goTo((run.end * this.slider.valueAsNumber) / Number(this.slider.max)));
    byId('play').addEventListener('click', () => this.toggle());
    byId('previous').addEventListener('click', () => this.step(-1));
    byId('next').addEventListener('click', () => this.step(1));
    byId('typed-time').addEventListener('change', () => this.goToTypedTime());
    byId('typed-time').addEventListener('keydown', ({key}) => key === 'Enter' && this.goToTypedTime());
    document.addEventListener('keydown', (event) => this.onKey(event));
  }

  // Real time, unless the run would then be over at a glance or outlast the viewer.
  offerSpeeds() {
    const lasts = (speed) => this.run.end / speed;
    const chosen = lasts(1) > 120 ?
        SPEEDS.find((speed) => lasts(speed) <= 120) :
        SPEEDS.findLast((speed) => speed <= 1 && lasts(speed) >= 1.5) ?? SPEEDS[0];
    for (const speed of SPEEDS.filter((one) => one <= 1 || lasts(one) >= 1)) {
      this.speed.add(new Option(`${speed}×`, speed, false, speed === chosen));
    }
  }

  goToTypedTime() {
    const field = byId('typed-time');
    const time = parseTime(field.value);
    field.setCustomValidity(
        Number.isNaN(time) && field.value ? 'Type a time with its unit, such as 1.5 s or 20 ms.' : '');
    field.reportValidity();
    if (!Number.isNaN(time)) {
      this.goTo(time);
    }
  }

  onKey(event) {
    const isTyping = event.target.matches('input[type=search], input[type=text], select');
    if (!isTyping && !event.ctrlKey && !event.metaKey && !event.altKey) {
      const actions = {j: () => this.step(-1), k: () => this.toggle(), l: () => this.step(1)};
      actions[event.key.toLowerCase()]?.();
    }
  }

  // `listener` is given each chip's moment, the time and the bookmark, if any.
  onMove(listener) {
    this.listeners.push(listener);
  }

  // A bookmark settles what the time leaves open: which `transaction` and which `frames` to show.
  goTo(time, bookmark) {
    this.pause();
    this.show(time, bookmark);
  }

  goToTransaction(transaction) {
    this.goTo((transaction.begin + transaction.end) / 2, {transaction});
  }

  show(time, bookmark) {
    this.time = clamp(time, 0, this.run.end);
    this.transactionIndex = bookmark ? this.run.transactions.indexOf(bookmark.transaction) :
                                       this.run.transactionAt(this.time);
    this.slider.value = Math.round((Number(this.slider.max) * this.time) / (this.run.end || 1));
    const isPlaying = this.animation !== null;
    const neighbours = isPlaying ? [] : [-1, 1].map((way) => this.run.changeFrom(this.time, way));
    const clock = formatTimeAmong(this.time, neighbours);
    this.slider.setAttribute('aria-valuetext', clock);
    byId('clock').textContent = clock;
    const moments = this.run.at(this.time, bookmark?.frames);
    const old =
        moments.filter(({isOutdated}) => isOutdated).map(({frame}) => frame.outdated);
    const isAhead = !isPlaying && !bookmark && moments.some((moment) => moment.isAhead);
    byId('outdated').textContent = old.length > 0 ?
        `thinned: LEDs as before ${formatMoment(Math.min(...old))}` :
        (isAhead ? 'LEDs as at the end of this write' : '');
    this.listeners.forEach((listener) => listener(moments, this.time, bookmark));
  }

  step(direction) {
    this.goTo(this.run.changeFrom(this.time, direction));
  }

  toggle() {
    if (this.animation === null) {
      this.play();
    } else {
      this.pause();
    }
  }

  play() {
    if (this.time >= this.run.end) {
      this.show(0);
    }
    byId('play').textContent = 'Pause';
    let before = null;
    const advance = (now) => {
      this.show(this.time + ((now - (before ?? now)) / 1000) * Number(this.speed.value));
      before = now;
      if (this.time < this.run.end) {
        this.animation = requestAnimationFrame(advance);
      } else {
        this.pause();
      }
    };
    this.animation = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.animation);
    this.animation = null;
    byId('play').textContent = 'Play';
  }
}
