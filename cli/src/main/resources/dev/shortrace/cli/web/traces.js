// The services and their traces.

/** A running trace has no current rate once it has been silent for this long, and for three of its usual intervals. */
const QUIET_MILLIS = 30_000;

const traceList = { length: PAGE, toggled: new Map() };

function traceState(trace, live) {
  if (trace.state !== 'running') return trace.state;
  if (!live) return 'unfinished';
  return Date.now() - trace.lastSeen > Math.max(QUIET_MILLIS, 3 * trace.interval) ? 'quiet' : 'running';
}

const currentRate = trace => (traceState(trace, true) === 'running' ? trace.rates.at(-1) ?? 0 : 0);

function sparkline(rates) {
  const top = Math.max(1, ...rates);
  return el('span.spark', rates.map(rate => styled(el('i'), { height: `${Math.max(6, (100 * rate) / top)}%` })));
}

function tableNode({ heads, rows }) {
  const last = ({ text, bar }) => (bar > 0 ? el('div.share', el('span', text), el('div', styled(el('div.bar'), { width: `${100 * bar}%` }))) : code(text));
  return rows.length > 0 && el('table',
    el('tr', heads.map((head, i) => el(i === heads.length - 1 ? 'th.wide' : 'th', head))),
    rows.map(row => el('tr', row.numbers.map(value => el('td', value)), el('td.wide', last(row)))));
}

function traceBody(trace, state) {
  const bullets = lines => lines.length > 0 && el('ul', lines.map(line => el('li', line)));
  const sofar = trace.losses.length || trace.gaps ? 'So far incomplete: races may be missing.' : 'No loss reported so far.';
  const headline = state === 'unfinished' ? 'The report ends before this trace does: races may be missing.'
    : trace.state === 'running' ? sofar : trace.headline;
  const unlisted = trace.gaps + trace.rejected - trace.incidents.length;
  return el('div.trace-body',
    el('div',
      el('p', el('b', headline)),
      bullets([...trace.warnings, ...trace.losses, ...trace.notes]),
      trace.incidents.length > 0 && [el('p.muted', unlisted > 0 ? `The latest, after ${number(unlisted)} more:` : 'Interruptions:'), bullets(trace.incidents)],
      trace.detector !== '' && el('p.muted', `Detector ${trace.detector}, window ${trace.window ? number(trace.window) : 'all'}.`)),
    el('div', trace.tables.map(tableNode)));
}

function traceRow(trace, state, when, openAtFirst) {
  const figure = (value, label) => el('span.figure', el('b', value), ` ${label}`);
  const counted = (value, noun) => figure(compact(value), value === 1 ? noun : `${noun}s`);
  const node = el('details.trace',
    el('summary',
      el('span.name', code(trace.id || '(no trace id)')),
      el('span', el(`span.state.${state}`, state === 'complete' && trace.fromAgent ? 'analysed' : state)),
      counted(trace.events, 'event'),
      el('span.rate', state === 'running' && trace.rates.length > 0 && [sparkline(trace.rates), figure(compact(trace.rates.at(-1)), '/s')]),
      figure(compact(trace.racyEvents), 'racy'),
      el('span', counted(trace.gaps, 'gap'), trace.rejected > 0 && [', ', figure(compact(trace.rejected), 'rejected')]),
      el('span.muted', when)),
    traceBody(trace, state));
  node.open = traceList.toggled.get(trace.id) ?? openAtFirst;
  node.firstChild.onclick = () => traceList.toggled.set(trace.id, !node.open);
  return node;
}

function serviceHeading(service, traces, bugs, rate) {
  const showBugs = link('a', '#races', count(bugs, 'finding'));
  showBugs.onclick = () => {
    byId('filter').value = plain(service);
  };
  return el('h2.service-name', code(service),
    el('span.muted', count(traces, 'trace'), rate > 0 && ` · ${compact(rate)} events/s`, ' · ', bugs ? showBugs : 'no finding'));
}

function drawTraces(board) {
  const services = new Map();
  const running = trace => Number(trace.state === 'running');
  for (const trace of board.traces.filter(({ id }) => matches(byId('trace-filter').value.trim(), [id]))) {
    const service = board.live && trace.service !== trace.id ? trace.service : '';
    services.set(service, [...(services.get(service) ?? []), trace]);
  }
  const heading = () => el('h2.service-name', 'Other traces');
  const items = [...services].sort(([a], [b]) => !a - !b || a.localeCompare(b)).flatMap(([service, traces]) => {
    if (board.live) traces.sort((a, b) => running(b) - running(a) || (running(a) ? a.id.localeCompare(b.id) : b.lastSeen - a.lastSeen));
    const bugs = board.bugs.filter(bug => bug.service === service).length;
    const rows = traces.map(trace =>
      [traceRow, trace, traceState(trace, board.live), board.live && ago(trace.lastSeen), board.traces.length === 1]);
    if (service) return [[serviceHeading, service, traces.length, bugs, sum(traces.map(currentRate))], ...rows];
    return services.size > 1 ? [[heading], ...rows] : rows;
  });
  const none = () => el('p.muted', board.traces.length ? 'No trace matches the filter.' : 'No trace yet.');
  reconcile(byId('services'), items.length ? paged(items, traceList, draw) : [[none]]);
}
