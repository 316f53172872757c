// Leads from a finding's card to its moment, its transaction and what it names.

// The first chip that `text` names, and for choice one that an LED's name follows.
function chipNamedIn(text, chips) {
  const find = (tail) => chips
                             .map((chip) => ({
                                    chip,
                                    at: text.search(new RegExp(
                                        `(?<![\\w-])${escapedPattern(chip.name)}${tail}`, 'i'))
                                  }))
                             .filter(({at}) => at >= 0)
                             .sort((a, b) => a.at - b.at || b.chip.name.length - a.chip.name.length);
  return (find('["\']?[ .][a-z]+\\d')[0] ?? find('(?![\\w-])')[0])?.chip;
}

function ledNamedIn(text, {leds}) {
  const words = text.toUpperCase().match(/[A-Z]+\d+(_\d+|\.[A-Z]+\d+)?/g) ?? [];
  return words.map((word) => leds.findIndex(({name}) => name === word)).find((led) => led >= 0);
}

// The chip, the LED as [chip, led] and the pixel, each if the card names one.
function subjectOf(card, {chips, pixels}) {
  const text = card.querySelector('p').textContent;
  const chip = chips[card.querySelector('.jump').dataset.chip] ?? chipNamedIn(text, chips);
  const owner = chip ?? (chips.length === 1 ? chips[0] : undefined);
  // An expectation's own pattern comes first, and then the LED that failed it.
  const outcome = text.replace(/^expect .*?: /, '');
  const led = owner && (ledNamedIn(outcome, owner) ?? ledNamedIn(text, owner));
  // A keyboard's LEDs are its pixels, in QMK's order.
  const pixel = pixels?.[text.match(/\bLED (\d+)\b/)?.[1]];
  return {chip, led: led === undefined ? undefined : [owner.index, led], pixel};
}

// A failed check shows what it saw. A finding may be dated well after its cause, as when a breath
// passes the budget, and a chip that has changed since then is shown as it is at that time.
function bookmarkOf(card, run) {
  const {moment, time} = card.querySelector('.jump').dataset;
  const bookmark = run.bookmark(moment);
  if (bookmark && !card.matches('.failed')) {
    bookmark.frames =
        bookmark.frames.map((frame) => (Number(time) <= frame.outdated ? frame : undefined));
  }
  return bookmark;
}

// `stage` is null for a run with no chip.
function setUpCards(player, stage, list) {
  const copy = byId('chosen-card');
  if (!stage) {
    byId('bus').prepend(copy);
  }
  let chosen = null;
  const goTo = (card) => {
    chosen?.classList.remove('chosen');
    chosen = card;
    card.classList.add('chosen');
    list.clearFilter();
    player.goTo(Number(card.querySelector('.jump').dataset.time), bookmarkOf(card, player.run));
    const place = card.querySelector('.about code')?.textContent.replace(/^.*\//, '') ?? '';
    copy.replaceChildren(
        element('b', '', card.querySelector('h3').textContent), ' ', element('code', '', place),
        ' ', card.querySelector('p').textContent);
    copy.hidden = false;
    copy.classList.remove('left-behind');
    const subject = stage && subjectOf(card, player.run);
    stage?.holdSubject(subject);
    byId(stage ? 'board' : 'bus').scrollIntoView({block: 'start'});
    stage?.revealChosen();
    revealReading(subject);
    list.revealCurrent();
  };
  const onClick = (node, cardOf) => node.addEventListener('click', ({target}) => {
    if (target.matches('.jump') || getSelection().isCollapsed) {  // else text is being selected
      goTo(cardOf());
    }
  });
  for (const button of document.querySelectorAll('.jump')) {
    onClick(button.closest('.finding'), () => button.closest('.finding'));
  }
  onClick(copy, () => chosen);
  // It stays, since the controls would otherwise jump from under the pointer.
  player.onMove(() => copy.classList.add('left-behind'));
}
