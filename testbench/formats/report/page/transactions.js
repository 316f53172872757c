// The transactions, decoded into the names of the registers that they reached.

// The page is -1 where a capture has not yet shown which it is.
function registerName({chip, page, address}, offset) {
  const at = (address + offset) & 255;
  return chip.pages[page]?.registers[at] ?? `register ${hex(at)}`;
}

// A part with frames has the same registers in each.
const frameText = ({chip, page, address}) =>
    chip.pages[page]?.name === 'frame' && address !== chip.pageSelect ? ` on page ${page}` : '';

function spanText(span) {
  const {chip, address, isRead, values} = span;
  const verb = isRead ? 'read ' : '';
  if (values.length === 1) {
    const page = address === chip.pageSelect && chip.pages[values[0]]?.name;
    return `${verb}${registerName(span, 0)}${frameText(span)} = ${hex(values[0])}${page ? ` (${page})` : ''}`;
  }
  const [first, last] = [registerName(span, 0), registerName(span, values.length - 1)];
  const [shared] = first.match(/^.* of /) ?? [''];
  const range = first === last ? first : `${first} to ${last.replace(shared, '')}`;
  const isFill = values.every((value) => value === values[0]);
  return `${verb}${range}${frameText(span)}${isFill ? ` = ${hex(values[0])}` : ''} (${values.length} bytes)`;
}

// Undefined if there is none, or if several share the address.
function deviceAt(bus, address) {
  const found = (bus?.devices ?? []).filter((one) => address >= one.address && address < one.address + one.span);
  return found.length === 1 ? found[0] : undefined;
}

// What a transaction that reached no register was for.
function bareText({bus, messages}) {
  const [first] = messages;
  if (!first) {
    return 'START';
  }
  if (!first.acknowledged) {
    return '';
  }
  if (first.length === 0) {
    return 'probe';
  }
  if (!first.isRead && deviceAt(bus, first.address)?.isSwitch &&
      first.length === first.data.length) {
    const channels = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => first.data.at(-1) >> bit & 1);
    return channels.length > 0 ? `selects channel ${channels.join(', ')}` : 'selects no channel';
  }
  const [chip] = first.chips;
  return chip && first.length === 1 && !first.isRead ? `pointer set to ${hex(first.data[0])}` : '';
}

// Chips that share an address hear the same bytes, so what they all made of them is said once.
function decodedText({spans}) {
  const chips = [...new Set(spans.map((span) => span.chip))];
  const texts =
      chips.map((chip) => spans.filter((span) => span.chip === chip).map(spanText).join('; '));
  return new Set(texts).size <= 1 ?
      texts[0] :
      texts.map((text, at) => `${chips[at].name}: ${text}`).join('; ');
}

function addresseeText({bus, messages}) {
  const names = messages.flatMap(({address, chips}) => {
    const other = deviceAt(bus, address)?.name ?? hex(address);
    return chips.length > 0 ? chips.map((chip) => chip.name) : [other];
  });
  return [...new Set(names)].join(', ');
}

function problemsOf({messages, spans, faulted, lost, tries}) {
  if (lost) {
    return [tries > 1 ? `${lost} (${tries} tries)` : lost];
  }
  return [
    ...new Set([
      ...spans.map((span) => span.outcome),
      messages.some((message) => !message.acknowledged) && 'address not acknowledged',
      messages.some((message) => message.dataNacked) && 'data not acknowledged',
      faulted && 'hit by an injected fault',
    ])
  ].filter(Boolean);
}

// As a scenario would have it.
function wireText({messages}) {
  return messages
      .map(
          ({address, isRead, length, data}) => [`${isRead ? 'r' : 'w'}${length}@${hex(address)}`,
                                                ...Array.from(data, hex),
                                                length > data.length ? '…' : '']
                                                   .join(' ')
                                                   .trim())
      .join('  ');
}

function byteText(span, offset) {
  const address = hex((span.address + offset) & 255);
  const arrow = span.isRead ? '→' : '←';
  return `${address} ${arrow} ${hex(span.values[offset])} ${registerName(span, offset)}${frameText(span)}`;
}

// The bytes that went to an LED's own registers. These have the same names in every frame.
function writesTo({spans, lost}, chip, led) {
  const {pwm, on, engine} = chip.leds[led];
  return spans.filter((span) => span.chip === chip && !span.isRead).flatMap((span) => {
    const names = [pwm, on, engine].filter(Boolean).map(
        ([page, address]) => chip.pages[page < 0 ? span.page : page]?.registers[address]);
    const outcome = lost || span.outcome ? ` (${lost || span.outcome})` : '';
    return [...span.values.keys()]
        .filter((offset) => names.includes(registerName(span, offset)))
        .map((offset) => byteText(span, offset) + outcome);
  });
}

// Every register of every burst, in lower case.
function searchText({spans}) {
  return spans
      .flatMap(
          (span) => Array.from(
              span.values,
              (_, offset) => `${hex((span.address + offset) & 255)} ${registerName(span, offset)}`))
      .join('\n')
      .toLowerCase()
      .replaceAll('global current', 'gcc global current');
}

// Each as [chip, led]. A name is taken whole, so that SW1.CS1 does not find SW1.CS10, but * stands
// for any part of it, and it may be spelt as in a board file or a datasheet.
function ledsNamedBy(words, chips) {
  const pattern = new RegExp(
      `^${words.split('*').map((part) => part.split(/[ ._-]/).map(escapedPattern).join('[ ._-]')).join('.*')}$`,
      'i');
  return chips.flatMap(
      (chip) => chip.leds.flatMap(
          ({name}, led) => (pattern.test(name) || pattern.test(`${chip.name} ${name}`) ? [[chip, led]] : [])));
}

function byteList(transaction) {
  const isShared = new Set(transaction.spans.map((span) => span.chip)).size > 1;
  const whose = (span) => (isShared ? `${span.chip.name} ` : '');
  const lines = transaction.spans.flatMap(
      (span) => Array.from(span.values, (_, offset) => whose(span) + byteText(span, offset)));
  return element('ul', 'bytes', ...(lines.length > 0 ? lines : [
                                  wireText(transaction)
                                ]).map((line) => element('li', '', line)));
}

class TransactionList {
  constructor(run, player) {
    Object.assign(this, {run, player, node: byId('transactions'), current: null});
    this.rows = run.transactions.map((transaction) => this.addRow(transaction));
    this.tabStop = null;
    if (this.rows.length > 0) {
      this.setTabStop(this.rows[0]);
    }
    this.node.addEventListener('keydown', (event) => this.onKey(event));
    byId('filter').addEventListener('input', (event) => this.filter(event.target.value));
  }

  addRow(transaction) {
    const skipped = transaction.skippedBefore;
    if (skipped > 0) {
      this.node.append(element('p', 'gap', `${skipped} transactions are left out here`));
    }
    const decoded = decodedText(transaction) || bareText(transaction);
    const bus = this.run.buses.length > 1 && transaction.bus ? `bus ${transaction.bus.number}: ` : '';
    const summary = element(
        'summary', '', element('span', 'when', formatMoment(transaction.begin)),
        element('span', '', bus + addresseeText(transaction)),
        element(
            'span', '', decoded, transaction.isCut ? '; and more, left out ' : ' ',
            element('span', 'problem', problemsOf(transaction).join('; '))),
        element('code', 'wire', wireText(transaction)));
    const row = this.node.appendChild(element('details', '', summary));
    summary.tabIndex = -1;
    summary.addEventListener('click', () => {
      if (row.children.length === 1) {
        row.append(byteList(transaction));
      }
      this.player.goToTransaction(transaction);
    });
    return row;
  }

  setTabStop(row) {
    moveTabStop(this.tabStop, row.firstChild);
    this.tabStop = row.firstChild;
  }

  clearFilter() {
    if (byId('filter').value) {
      byId('filter').value = '';
      this.filter('');
    }
  }

  filter(words) {
    const wanted = words.trim().toLowerCase().replace(/^([0-9a-f]{2})h$/, '0x$1');
    const leds = ledsNamedBy(wanted, this.run.chips);
    const matches = (transaction, row) => {
      if (leds.length > 0) {
        return leds.some(([chip, led]) => writesTo(transaction, chip, led).length > 0);
      }
      const cells = Array.from(row.firstChild.children, (cell) => cell.textContent);
      return cells.join(' ').toLowerCase().includes(wanted) ||
          (transaction.searchText ??= searchText(transaction)).includes(wanted);
    };
    this.rows.forEach((row, index) => (row.hidden = !matches(this.run.transactions[index], row)));
    this.node.classList.toggle('filtered', wanted !== '');
    const first = this.rows.find((row) => !row.hidden);
    byId('no-match').textContent = first ? '' : `No transaction matches “${words.trim()}”.` +
            (this.run.isMissingTransactions ? ' This page leaves some transactions out.' : '');
    if (first) {
      this.setTabStop(first);
    }
  }

  onKey(event) {
    const shown = this.rows.filter((row) => !row.hidden);
    const at = shown.indexOf(event.target.parentNode);
    const row =
        shown[{ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: shown.length - 1}[event.key]];
    if (row) {
      event.preventDefault();
      this.setTabStop(row);
      row.firstChild.focus();
    }
  }

  show(time, isBookmarked) {
    const index = this.player.transactionIndex;
    const [last, next] = this.run.transactions.slice(index, index + 2);
    const isInGap = !isBookmarked && next && next.skippedBefore > 0 && time > last.end;
    const row = isInGap ? undefined : this.rows[index];
    const label = isBookmarked ? 'Transaction' : 'Last on the bus';
    if (row === this.current && label === this.label) {
      return;
    }
    this.current?.classList.remove('current');
    Object.assign(this, {current: row, label});
    row?.classList.add('current');
    const cells = Array.from(row?.firstChild.children ?? [], (cell) => cell.cloneNode(true));
    byId('last-transaction').classList.toggle('whole', isBookmarked);
    byId('last-transaction').replaceChildren(...(row ? [element('b', '', label), ...cells] : []));
    this.revealCurrent();
  }

  // Scrolls the list alone, never the page.
  revealCurrent() {
    const row = this.current;
    if (row && !row.hidden) {
      this.setTabStop(row);
      const offset = row.offsetTop - this.node.scrollTop;
      if (offset < 0 || offset > this.node.clientHeight - row.firstChild.offsetHeight) {
        this.node.scrollTop = row.offsetTop - this.node.clientHeight / 2;
      }
    }
  }
}
