// The list of races, and which of them the detail view shows.

const ORDERS = {
  found: (a, b) => a.firstSeen - b.firstSeen,
  frequent: (a, b) => b.count - a.count || a.firstSeen - b.firstSeen,
  recent: (a, b) => b.lastSeen - a.lastSeen,
};

const raceList = { length: PAGE, selected: null, shown: null };

function raceRow(race, when, showService) {
  const node = link('a.race', `#race/${race.id}`,
    el('div.title', brief(race.variable), race.count > 1 && el('span.count', `${compact(race.count)}×`)),
    race.accesses.map(access => el('div.line', el(`span.op.${kind(access)}`, kind(access)), brief(access.site))),
    showService && el('div.line.muted', el('span.service', race.service), el('span', when)));
  node.dataset.id = race.id;
  return node;
}

function raceNames(race) {
  return [race.variable, race.service, race.fingerprint, ...race.accesses.flatMap(access => [access.thread, access.site])];
}

/** `linked` is the race that the address names. Without one, the view stays on its race or takes the first. */
function drawRaces(board, linked) {
  const query = byId('filter').value.trim();
  const races = board.races.filter(race => matches(query, raceNames(race))).sort(ORDERS[byId('order').value]);
  const showService = board.live || board.traces.length > 1;
  const rows = races.map(race => [raceRow, race, board.live && ago(race.lastSeen), showService]);
  reconcile(byId('list'), paged(rows, raceList, draw));
  fill(byId('matches'), query !== '' && `${number(races.length)} of ${count(board.races.length, 'race')}`);

  raceList.selected = linked ?? (races.find(race => race.id === raceList.selected) ?? races[0])?.id;
  for (const row of byId('list').children) row.ariaCurrent = row.dataset.id && row.dataset.id === raceList.selected ? 'true' : null;
  byId('races').className = board.races.length === 1 && !board.live ? 'only' : linked ? 'opened' : '';
  drawDetail(board, board.races.find(race => race.id === raceList.selected));
}

async function drawDetail(board, entry) {
  const view = byId('detail');
  if (!entry) {
    raceList.shown = null;
    const why = raceList.selected ? 'This race is not on the page.' : 'No race matches the filter.';
    fill(view, link('a.back', '#races', '← All races'), el('p.muted', why));
    return;
  }
  if (raceList.shown !== entry.id) {
    const detail = await loadDetail(entry.id);
    if (raceList.selected !== entry.id) return;
    raceList.shown = detail && entry.id;
    fill(view, detail ? detailNodes(detail) : el('p.muted', 'This race could not be loaded.'));
    view.scrollTop = 0;
    if (!detail) return;
  }
  reconcile(view.querySelector('.facts-slot'), [[factsNode, entry, board.live]]);
}
