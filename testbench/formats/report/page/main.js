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

function setUpBoard(run, player) {
  const marks = Array.from(
      document.querySelectorAll('.finding:not(.note, .allowed) .jump'),
      (button) => ({
        time: Number(button.dataset.time),
        kind: button.closest('.warning') ? 'warning' : 'error'
      }));
  const stage = new Stage(run, (lamp, moments, isHeld) => inspect(lamp, moments, isHeld ? heldReading(lamp, run, player) : ''));
  const chart = new Chart(run, player, marks);
  byId('highest').hidden = run.highestBookmark === null;
  byId('highest').addEventListener('click', () => {
    const {time, bookmark} = run.findHighestSupply();
    player.goTo(time, bookmark);
  });
  player.onMove((moments, time, bookmark) => {
    const supplyMa = supplyOf(moments);
    // A burst can pass through a higher current than the one that it leaves.
    const passedMa = time <= bookmark?.transaction?.end ? bookmark.highestMa : 0;
    byId('supply-passed').textContent =
        passedMa > 1.01 * supplyMa ? `(${formatCurrent(passedMa)} during this write)` : '';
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
  setUpCards(player, hasChips ? setUpBoard(run, player) : null, list);
  player.onMove((_, time, bookmark) => list.show(time, Boolean(bookmark)));
  player.goTo(hasChips ? openingTime(run) : 0);
}

main();
