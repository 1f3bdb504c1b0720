// The detail view of one bug.

function sourceNode(source) {
  const indents = source.lines.filter(line => line.trim()).map(line => line.search(/\S/));
  const margin = Math.min(...indents);
  return el('div.source', el('div', source.lines.map((line, i) => {
    const at = source.firstLine + i;
    return el(at === source.line ? 'div.here' : 'div', el('span', at), line.slice(margin));
  })));
}

const backLink = () => link('a.back', '#races', '← All findings');

const folded = (label, ...children) => el('details.fold', el('summary', label), children);

/** A frame is a text, or a run of frames that is folded. */
const frameNode = frame => (typeof frame === 'string' ? el('div.frame', code(frame)) : folded(frame.label, frame.frames.map(frameNode)));

function lockNodes({ name, acquired }) {
  return [el('div.frame', code(name)), acquired.length > 0 && el('div.frame.muted', 'acquired at ', brief(acquired[0])), acquired.slice(1).map(frameNode)];
}

function threadNode(part) {
  const fact = (label, nodes) => nodes.length > 0 && [el('dt', label), el('dd', nodes)];
  const hidden = part.locks.filter(lock => lock.folded);
  const held = [...part.locks.filter(lock => !lock.folded).map(lockNodes), ...(hidden.length ? [folded(part.foldedLocks, hidden.map(lockNodes))] : [])];
  return el('section.access',
    el('h3', el('span.index', `event ${part.index}`), el(`span.op.${part.action}`, part.action), ' by ', code(part.thread)),
    el('p.site', code(part.stack[0])),
    part.source && sourceNode(part.source),
    el('dl',
      fact('Called from', part.stack.slice(1).map(frameNode)),
      fact('Wanting', part.wants ? [code(part.wants)] : []),
      fact('Holding', held.length ? held : ['no lock']),
      fact('Thread start', part.origin.map(frameNode)),
      fact('Test', part.test ? [code(part.test)] : [])));
}

/** The counts and times, which change while the rest of the view stays. */
function factsNode(entry, live) {
  const fact = (label, value) => el('div', el('dt', label), el('dd', value));
  return el('dl.facts',
    live && fact('Service', code(entry.service)),
    fact('Seen', (entry.count === 1 ? 'once' : count(entry.count, 'time')) + (live || entry.runs > 1 ? ` in ${count(entry.runs, 'run')}` : '')),
    live && [fact('First', clock(entry.firstSeen)), fact('Last', clock(entry.lastSeen))],
    fact('Fingerprint', code(entry.fingerprint)));
}

function detailNodes(detail, entry) {
  const text = el('pre');
  text.textContent = detail.text.map(plain).join('\n');
  const isCycle = detail.threads[0].wants !== '';
  return [
    backLink(),
    el('h2', el('span.muted', `${detail.heading} `), code(detail.subject), tagNodes(entry)),
    el('div.facts-slot'),
    detail.paragraphs.length > 0 && el('div.paragraphs', detail.paragraphs.map(({ heading, text: words }) => el('div', el('h3', heading), el('p', words)))),
    isCycle && cycleDiagram(detail.threads),
    el('div.pair', detail.threads.map(threadNode)),
    detail.others.length > 0 && el('section.others', el('h3', 'Also between'), detail.others.map(frameNode)),
    isCycle ? detail.schedule.length > 0 && el('details.more-detail', el('summary', detail.scheduleHeading), scheduleSteps(detail)) : diagrams(detail),
    el('p.provenance', detail.provenance),
    el('details.as-text', el('summary', 'As text, for a bug report'), text),
  ];
}
