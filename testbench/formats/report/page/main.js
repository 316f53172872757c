// Puts the page together.

function setUpTheme() {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const root = document.documentElement;
  const apply = (isDark) => {
    root.style.colorScheme = isDark ? 'dark' : 'light';
    byId('theme').textContent = isDark ? 'Light theme' : 'Dark theme';
  };
  byId('theme').addEventListener('click', () => apply(root.style.colorScheme !== 'dark'));
  prefersDark.addEventListener('change', () => apply(prefersDark.matches));
  apply(prefersDark.matches);
}

// These rules date a finding by the beginning of its transaction, which is often also the end of
// the one before.
const DATED_BY_BEGINNING = [
  'audible-pwm', 'burst-repeated', 'bursts-overlap', 'electrical-limit', 'frame-short',
  'no-deghost', 'over-budget', 'row-not-scanned', 'over-temperature'
];

function timeToShow({transactions}, rule, time) {
  const begins =
      DATED_BY_BEGINNING.includes(rule) && transactions.some(({begin}) => begin === time);
  return begins ? time + 2 * HAIR : time;
}

// `stage` is null for a run with no chip.
function setUpFindings(player, stage, list) {
  for (const button of document.querySelectorAll('.jump')) {
    const card = button.closest('.finding');
    card.addEventListener('click', (event) => {
      const isSelectingText = event.target !== button && !getSelection().isCollapsed;
      if (!isSelectingText) {
        document.querySelector('.finding.chosen')?.classList.remove('chosen');
        card.classList.add('chosen');
        const text = card.querySelector('p').textContent;
        list.clearFilter();
        const title = card.querySelector('h3').textContent;
        player.goTo(
            timeToShow(player.run, title, Number(button.dataset.time)),
            Number(button.dataset.line));
        stage?.holdNamed(Number(button.dataset.chip), text);
        byId('chosen-card').replaceChildren(element('b', '', title), ' ', text);
        byId('chosen-card').hidden = false;
        byId(stage ? 'board' : 'bus').scrollIntoView({block: 'start'});
        stage?.revealChosen();
      }
    });
  }
  player.onMove(() => (byId('chosen-card').hidden = true));
}

function setUpBoard(run, player) {
  const marks = Array.from(
      document.querySelectorAll('.finding:not(.note, .allowed) .jump'),
      (button) => ({
        time: Number(button.dataset.time),
        kind: button.closest('.warning') ? 'warning' : 'error'
      }));
  const stage = new Stage(run, (lamp, moments, isHeld) => {
    inspect(lamp, moments);
    if (isHeld) {
      byId('inspector').append(heldReading(lamp, run, player));
    }
  });
  const chart = new Chart(run, player, marks);
  player.onMove((moments, time) => {
    const supplyMa = moments.reduce((sum, moment) => sum + moment.supplyMa(), 0);
    byId('supply-now').textContent = formatCurrent(supplyMa);
    byId('supply-now').classList.toggle('over', supplyMa > (run.budgetMa ?? Infinity));
    stage.show(moments);
    chart.show(time);
  });
  return stage;
}

// The end of the run, unless that is dark and an earlier moment is not.
function openingTime(run) {
  const isLit = (time) =>
      run.at(time).some((moment) => moment.chip.leds.some((_, led) => moment.shiningMa(led) > 0));
  const {slice, highestMa} = run.supply;
  const brightest = highestMa.indexOf(Math.max(...highestMa));
  return [run.end, (brightest + 1) * slice, brightest * slice].find(isLit) ?? run.end;
}

function main() {
  const run = new Run(JSON.parse(byId('run-data').textContent));
  const hasChips = run.chips.length > 0;
  byId('theme').hidden = false;
  byId('board').hidden = !hasChips;
  byId('bus').hidden = run.transactions.length === 0;
  setUpTheme();

  const player = new Player(run);
  const list = new TransactionList(run, player);
  setUpFindings(player, hasChips ? setUpBoard(run, player) : null, list);
  player.onMove((_, time) => list.show(time));
  player.goTo(hasChips ? openingTime(run) : 0);
}

main();
