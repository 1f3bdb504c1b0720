// The detail view of one race.

function sourceNode(source) {
  const indents = source.lines.filter(line => line.trim()).map(line => line.search(/\S/));
  const margin = Math.min(...indents);
  return el('div.source', el('div', source.lines.map((line, i) => {
    const at = source.firstLine + i;
    return el(at === source.line ? 'div.here' : 'div', el('span', at), line.slice(margin));
  })));
}

function accessNode(access, source) {
  const fact = (label, values) => values.length > 0 && [el('dt', label), el('dd', values.map(value => el('div', value)))];
  const held = access.locks.flatMap(({ lock, site: at }) => [code(lock), ...(at ? [el('span.muted', 'acquired at ', brief(site(at)))] : [])]);
  return el('section.access',
    el('h3', el('span.index', `event ${access.index}`), el(`span.op.${kind(access)}`, kind(access)), ' by ', code(access.thread)),
    el('p.site', code(site(access.site))),
    source && sourceNode(source),
    el('dl',
      fact('Called from', access.stack.map(code)),
      fact('Holding', held.length ? held : ['no lock']),
      fact('Thread start', access.threadOrigin ? [code(site(access.threadOrigin))] : [])));
}

/** The counts and times, which change while the rest of the view stays. */
function factsNode(entry, live) {
  const fact = (label, value) => el('div', el('dt', label), el('dd', value));
  return el('dl.facts',
    fact(live || entry.runs > 1 ? 'Service' : 'In', code(entry.service)),
    fact('Seen', (entry.count === 1 ? 'once' : count(entry.count, 'time')) + (live || entry.runs > 1 ? ` in ${count(entry.runs, 'run')}` : '')),
    live && [fact('First', clock(entry.firstSeen)), fact('Last', clock(entry.lastSeen))],
    fact('Fingerprint', code(entry.fingerprint)));
}

function detailNodes(detail) {
  const race = detail.record;
  const text = el('pre');
  text.textContent = detail.text.map(plain).join('\n');
  return [
    link('a.back', '#races', '← All races'),
    el('h2', el('span.muted', 'Data race on '), code(race.variable)),
    el('div.facts-slot'),
    el('div.pair', accessNode(race.first, detail.sources[0]), accessNode(race.second, detail.sources[1])),
    diagrams(detail),
    el('p.provenance', `Found by ${race.detector} in `, code(race.trace), `, with a span of ${count(race.span, 'event')}. `,
      'The numbers in the lanes are event indexes.'),
    el('details.as-text', el('summary', 'As text, for a bug report'), text),
  ];
}
