// Where the data comes from, and the frame around the views. A report file carries its data; the live page polls.

const POLL_MILLIS = 1000;
const REQUEST_MILLIS = 30_000;

const embedded = JSON.parse(byId('data').textContent);
const app = { board: embedded?.board, tag: null, connected: true };

const request = (path, headers) => fetch(`internal/${path}`, { headers, signal: AbortSignal.timeout(REQUEST_MILLIS) });

/** Null if the server cannot be reached or has dropped the bug. */
async function loadDetail(id) {
  if (embedded) return embedded.details[id];
  return request(`bugs/${id}`).then(response => (response.ok ? response.json() : null)).catch(() => null);
}

async function poll() {
  try {
    const response = await request('board', app.tag ? { 'If-None-Match': app.tag } : {});
    if (response.ok) {
      app.board = await response.json();
      app.tag = response.headers.get('ETag');
    }
    app.connected = response.ok || response.status === 304;
  } catch {
    app.connected = false;
  }
  setTimeout(poll, POLL_MILLIS);
  draw();
}

function isIncomplete(trace, live) {
  return trace.state === 'running' ? !live || trace.gaps > 0 || trace.losses.length > 0 : trace.state !== 'complete';
}

function drawHeader({ live, found, bugs, traces, omittedTraces }, view) {
  const whole = traces.length > 0 && !traces.some(trace => isIncomplete(trace, live));
  const [label, tone] = live ? (app.connected ? ['Live', 'running'] : ['Disconnected', 'failed'])
    : !whole ? ['Incomplete', 'incomplete'] : omittedTraces ? ['Partly shown', 'incomplete']
      : traces.some(trace => trace.warnings.length > 0) ? ['See the warning', 'incomplete']
        : [traces.some(trace => trace.fromAgent) ? 'Analysed' : 'Complete', 'complete'];
  if (byId('status').textContent !== label) fill(byId('status'), label).className = `state ${tone}`;
  const rate = live && app.connected ? sum(traces.map(currentRate)) : 0;
  const gaps = sum(traces.map(trace => trace.gaps));
  fill(byId('totals'), count(sum(traces.map(trace => trace.events)), 'event'),
    rate > 0 && ` · ${compact(rate)}/s`, gaps > 0 && ` · ${count(gaps, 'gap')}`);
  fill(byId('bug-count'), number(bugs.length)).classList.toggle('some', bugs.length > 0);
  fill(byId('trace-count'), number(traces.length));
  for (const tab of ['bugs', 'traces']) byId(`${tab}-tab`).ariaCurrent = tab === view ? 'page' : null;
  document.title = `${found || 'No race'} · shortrace`;
}

function drawNotices(board) {
  const notice = text => el('p.notice', text);
  const all = board.live ? 'The reports command prints them all.' : '--format jsonl has them all.';
  const bugs = board.live ? `dropped the ${count(board.omittedBugs, 'finding')} seen longest ago`
    : `leaves out ${count(board.omittedBugs, 'more report')}`;
  reconcile(byId('notices'), [
    !app.connected && 'The server does not answer. This is its last known state; the page keeps trying.',
    board.omittedBugs && `This page is full and ${bugs}. ${all}`,
    ...new Set(board.traces.flatMap(trace => [...trace.warnings, trace.mode])),
    board.omittedTraces && `This page is full and dropped ${count(board.omittedTraces, 'older trace')}, so its counts may be low. ${all}`,
    board.skippedRecords && `Skipped ${count(board.skippedRecords, 'record')} on the reports topic. The last: ${board.skipCause}.`,
  ].filter(Boolean).map(text => [notice, text]));
}

function emptyNode({ live, traces, events, incomplete, hidden, whole, limits }) {
  if (traces === 0) {
    return live
      ? el('div', el('h2', 'Waiting for the first trace'), el('p', 'Start a service under the agent, or send a recorded trace with ', el('code', 'shortrace publish'), '.'))
      : el('div.unsure', el('h2', 'No trace was analysed'));
  }
  return el(incomplete ? 'div.unsure' : 'div.clean',
    el('h2', `No ${hidden ? 'new ' : ''}race ${live ? 'so far' : 'found'}`),
    el('p', `${count(events, 'event')} in ${count(traces, 'trace')}.`, hidden > 0 && ` Suppressed: ${count(hidden, 'event')}.`),
    limits.map(text => el('p', text)),
    el('p', incomplete ? `Races may be missing from ${count(incomplete, 'trace')}. ` : whole && 'The result is complete for this detector and window. ',
      link('a', '#traces', incomplete ? 'See why' : 'See the traces')));
}

function draw() {
  const { board } = app;
  if (!board) return;
  const view = location.hash === '#traces' ? 'traces' : 'bugs';
  const shown = view === 'bugs' && board.bugs.length === 0 ? 'empty' : view;
  for (const id of ['empty', 'bugs', 'traces']) byId(id).hidden = id !== shown;
  drawHeader(board, view);
  drawNotices(board);
  if (shown === 'traces') {
    drawTraces(board);
  } else if (shown === 'bugs') {
    drawBugs(board, location.hash.match(/^#race\/(.+)/)?.[1]);
  } else {
    const { live, traces } = board;
    const events = sum(traces.map(trace => trace.events));
    const incomplete = traces.filter(trace => isIncomplete(trace, live)).length;
    const hidden = sum(traces.map(trace => trace.suppressed + trace.baselined));
    const recorded = traces.filter(trace => trace.fromAgent);
    const whole = !live && board.omittedTraces === 0 && recorded.length === 0;
    const limits = recorded.length === 1 ? [...recorded[0].losses, ...recorded[0].notes] : [];
    if (recorded.length > 0 && recorded[0].state === 'complete') limits.unshift(recorded[0].headline);
    reconcile(byId('empty'), [[emptyNode, { live, traces: traces.length, events, incomplete, hidden, whole, limits }]]);
  }
}

window.onhashchange = draw;
for (const id of ['filter', 'order', 'trace-filter']) byId(id).oninput = draw;
if (embedded) {
  byId('order').querySelector('[value=recent]').remove();
  draw();
} else {
  byId('order').value = 'frequent';
  poll();
}
