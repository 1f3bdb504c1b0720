// The lane diagrams: a column for each thread, time running down, and a bar beside the events of a critical section.

const DRAWN_HELD_LOCKS = 3;
const DRAWN_OTHER_SECTIONS = 2;
const DRAWN_OTHER_THREADS = 3;
const LOCK_COLOURS = 4;

/** The sections worth drawing, each with its lane, depth and colour, and how many more the record has. */
function chooseSections(race, handOver) {
  const all = [race.first, race.second].flatMap((access, lane) => {
    const held = access.locks.map((section, i) => ({ ...section, wanted: i >= access.locks.length - DRAWN_HELD_LOCKS }));
    const others = (race.witness?.sections ?? [])
      .filter(section => section.thread === access.thread && !held.some(h => h.acquired === section.acquired))
      .map((section, i) => ({ ...section, wanted: !handOver && i < DRAWN_OTHER_SECTIONS }));
    return [...held, ...others].map(section => ({ ...section, lane }));
  });
  const drawn = all.filter(s => s.wanted || s.released === handOver?.released || s.acquired === handOver?.acquired);
  drawn.sort((a, b) => a.acquired - b.acquired);
  const locks = [...new Set(drawn.map(section => section.lock))];
  drawn.forEach((section, i) => {
    const open = drawn.slice(0, i).filter(s => s.lane === section.lane && (s.released < 0 || s.released > section.acquired));
    section.depth = Math.max(-1, ...open.map(s => s.depth)) + 1;
    section.colour = `var(--lock-${locks.indexOf(section.lock) % LOCK_COLOURS})`;
  });
  return { drawn, omitted: all.length - drawn.length };
}

/** The accesses and the ends of the sections, in trace order. */
function recordedSteps(race, sections) {
  const steps = [race.first, race.second].map((access, lane) => ({ index: access.index, lane, access }));
  for (const section of sections) {
    steps.push({ index: section.acquired, lane: section.lane, section, verb: 'acquire' });
    if (section.released >= 0) steps.push({ index: section.released, lane: section.lane, section, verb: 'release' });
  }
  return steps.sort((a, b) => a.index - b.index);
}

function stepNode(step) {
  const index = step.index >= 0 && el('span.index', step.index);
  if (step.access) {
    return el('div.step.hit', index, el('b', step.access.action), el('div.where', brief(step.access.place)));
  }
  if (step.thread !== undefined) {
    return el('div.step.other', code(step.thread), ` runs through ${step.index}`);
  }
  const node = el('div.step', index, styled(el('span.verb', step.verb), { color: step.section.colour }), ' ', brief(step.section.name ?? step.section.lock));
  if (step.verb === 'acquire' && step.section.site) node.title = plain(step.section.frame ?? step.section.site);
  return node;
}

/** Lays out rows of steps, the steps of one row side by side. Returns the grid and a way to put more on it. */
function lanes(names, rows, sections) {
  const grid = styled(el('div.lanes'), { '--lanes': names.length > 2 ? '5fr 5fr 3fr' : '1fr 1fr' });
  const put = (node, lane, first, last = first) =>
    grid.appendChild(styled(node, { 'grid-column': lane + 1, 'grid-row': `${first + 2} / ${last + 3}` }));
  const rowOf = test => rows.findIndex(row => row.some(test));
  const bars = sections
    .map(section => ({
      ...section,
      from: rowOf(step => step.section === section && step.verb === 'acquire'),
      to: rowOf(step => step.section === section && step.verb === 'release'),
    }))
    .filter(bar => bar.from >= 0);
  const indent = lane => Math.max(0, ...bars.filter(bar => bar.lane === lane).map(bar => bar.depth + 1));

  names.forEach((name, lane) => {
    put(el('div.lane'), lane, -1, rows.length);
    put(el('div.lane-name', name), lane, -1);
  });
  for (const bar of bars) {
    const open = bar.to < 0;
    const node = styled(el(open ? 'div.section.open' : 'div.section'), { '--depth': bar.depth, '--colour': bar.colour });
    put(node, bar.lane, bar.from, open ? rows.length : bar.to);
  }
  rows.forEach((row, at) => row.forEach(step => put(styled(stepNode(step), { '--indent': indent(step.lane) }), step.lane, at)));
  return { grid, put };
}

function recordedDiagram(race, steps, sections, handOver) {
  const { grid, put } = lanes([code(race.first.thread), code(race.second.thread)], steps.map(step => [step]), sections);
  if (handOver) {
    const [from, to] = [handOver.released, handOver.acquired].map(index => steps.findIndex(step => step.index === index));
    put(styled(el('div.hand-over', el('i')), { color: steps[to].section.colour }), 0, from, to - 1);
  }
  return grid;
}

/** The witness: what runs before each access, in trace order, and then both accesses at once. */
function scheduleDiagram(race, steps, sections) {
  const accesses = [race.first, race.second];
  const others = race.witness.threads
    .filter(({ thread, through }) => through >= race.witness.from && !accesses.some(access => access.thread === thread))
    .slice(0, DRAWN_OTHER_THREADS)
    .map(({ thread, through }) => ({ index: through, lane: 2, thread }));
  const before = [...steps.filter(step => step.index < accesses[step.lane].index), ...others].sort((a, b) => a.index - b.index);
  const rows = [...before.map(step => [step]), steps.filter(step => step.access), []];
  const names = [...accesses.map(access => code(access.thread)), ...(others.length ? ['Others'] : [])];
  const { grid, put } = lanes(names, rows, sections);
  styled(put(el('div.meet', el('span', 'either can go first')), 0, rows.length - 1), { 'grid-column': '1 / 3' });
  const waiting = new Set(sections.filter(s => s.lane === 0 && s.acquired > race.first.index).map(s => s.name ?? s.lock));
  if (waiting.size > 0) {
    const later = el('div.step.later', 'not yet acquired: ', [...waiting].map((lock, i) => [i > 0 && ', ', brief(lock)]));
    put(styled(later, { '--indent': Math.min(race.first.locks.length, DRAWN_HELD_LOCKS) }), 0, rows.length);
  }
  return grid;
}

const scheduleSteps = detail => el('ol', detail.schedule.map(step => el('li', step)));

/** The diagrams are open where they explain the race, or where the trace says little else about it. */
function diagrams(detail) {
  const { record, handOver, threads } = detail;
  const [first, second] = [record.first, record.second].map((access, i) => ({
    ...access, action: threads[i].action, place: threads[i].stack[0], locks: access.locks.filter((_, at) => !threads[i].locks[at]?.folded),
  }));
  const race = { ...record, first, second };
  const { drawn, omitted } = chooseSections(race, handOver);
  const steps = recordedSteps(race, drawn);
  const node = el('details.more-detail', el('summary', 'The order of events'), el('div.pair',
    el('figure.recorded',
      el('h3', handOver ? 'As recorded: the lock order hid it' : 'As recorded'),
      recordedDiagram(race, steps, drawn, handOver),
      el('figcaption', 'The numbers are the indexes of events.', omitted > 0 && ` Not drawn: at least ${count(omitted, 'more critical section')}.`)),
    !!race.witness && el('figure.schedule',
      el('h3', detail.scheduleHeading),
      scheduleDiagram(race, steps, drawn),
      el('figcaption', scheduleSteps(detail)))));
  node.open = detail.scheduleExplains || detail.paragraphs.length === 0;
  return node;
}
