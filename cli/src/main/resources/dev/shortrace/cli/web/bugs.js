// The list of bugs, and which of them the detail view shows.

const ORDERS = {
  found: (a, b) => a.firstSeen - b.firstSeen,
  frequent: (a, b) => b.count - a.count || a.firstSeen - b.firstSeen,
  recent: (a, b) => b.lastSeen - a.lastSeen,
};

const bugList = { length: PAGE, selected: null, shown: null };

const tagNodes = bug => bug.tags.map(tag => el(`span.tag.is-${bug.kind}`, tag));

function bugRow(bug, when, showService) {
  const node = link(bug.folded ? 'a.bug.folded' : 'a.bug', `#race/${bug.id}`,
    el('div.title', brief(bug.subject), bug.count > 1 && el('span.count', `${compact(bug.count)}×`)),
    !bug.folded && [
      bug.threads.slice(0, 3).map(({ action, site }) => el('div.line', el(`span.op.${action}`, action), brief(site))),
      showService && el('div.line.muted', el('span.service', bug.service), el('span', when)),
    ]);
  node.dataset.id = bug.id;
  return node;
}

const groupHeading = (group, size) => el('h2.group', group, el('span.count', number(size)));

function bugNames(bug) {
  return [bug.subject, bug.service, bug.fingerprint, bug.group, ...bug.tags, ...bug.threads.flatMap(({ thread, site }) => [thread, site])];
}

/** `linked` is the bug that the address names. Without one, the view stays on its bug or takes the first. */
function drawBugs(board, linked) {
  const query = byId('filter').value.trim();
  const order = ORDERS[byId('order').value];
  const bugs = board.bugs.filter(bug => matches(query, bugNames(bug))).sort((a, b) => a.rank - b.rank || order(a, b));
  const showService = board.live || board.traces.length > 1;
  const grouped = board.bugs.some(bug => bug.group !== board.bugs[0].group || bug.kind !== 'race' || bug.folded);
  const rows = bugs.flatMap((bug, i) => [
    ...(grouped && bug.group !== bugs[i - 1]?.group ? [[groupHeading, bug.group, bugs.filter(({ group }) => group === bug.group).length]] : []),
    [bugRow, bug, board.live && ago(bug.lastSeen), showService],
  ]);
  reconcile(byId('list'), paged(rows, bugList, draw));
  fill(byId('matches'), query !== '' && `${number(bugs.length)} of ${count(board.bugs.length, 'finding')}`);

  bugList.selected = linked ?? (bugs.find(bug => bug.id === bugList.selected) ?? bugs[0])?.id;
  for (const row of byId('list').children) row.ariaCurrent = row.dataset.id && row.dataset.id === bugList.selected ? 'true' : null;
  byId('bugs').className = board.bugs.length === 1 && !board.live ? 'only' : linked ? 'opened' : '';
  drawDetail(board, board.bugs.find(bug => bug.id === bugList.selected));
}

async function drawDetail(board, entry) {
  const view = byId('detail');
  if (!entry) {
    bugList.shown = null;
    fill(view, backLink(), el('p.muted', bugList.selected ? 'This finding is not on the page.' : 'No finding matches the filter.'));
    return;
  }
  const version = `${entry.id} ${entry.revision} ${entry.tags}`;
  if (bugList.shown !== version) {
    const detail = await loadDetail(entry.id);
    if (bugList.selected !== entry.id) return;
    if (!bugList.shown?.startsWith(entry.id)) view.scrollTop = 0;
    bugList.shown = detail && version;
    fill(view, detail ? detailNodes(detail, entry) : el('p.muted', 'This finding could not be loaded.'));
    if (!detail) return;
  }
  reconcile(view.querySelector('.facts-slot'), [[factsNode, entry, board.live]]);
}
