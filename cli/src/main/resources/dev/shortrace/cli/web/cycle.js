// The diagram of a deadlock: threads and locks in a ring, which runs down the right side and up the left.

function cycleDiagram(threads) {
  const ring = threads.flatMap((part, i) => {
    const held = threads[(i + 1) % threads.length].locks[0];
    return [
      { node: el('div.node.thread', code(part.thread)), label: ['wants it at ', brief(part.stack[0])], tone: 'wants' },
      { node: el('div.node.lock', brief(part.wants)), label: held.acquired.length ? ['held since ', brief(held.acquired[0])] : 'held by', tone: 'held' },
    ];
  });
  const rows = threads.length;
  const cell = i => (i % ring.length === 0 ? [1, 1] : i <= rows ? [2 * i - 1, 3] : [2 * (ring.length - i) + 1, 1]);
  const at = (node, row, column) => styled(node, { 'grid-row': row, 'grid-column': column });
  return el('figure.cycle', el('h3', 'The cycle'), el('div.ring', ring.map(({ node, label, tone }, i) => {
    const [[row, column], [nextRow, nextColumn]] = [cell(i), cell(i + 1)];
    const way = row === nextRow ? (nextColumn > column ? 'right' : 'left') : nextRow > row ? 'down' : 'up';
    return [at(node, row, column), at(el(`div.arrow.${way}.${tone}`, el('span', label)), (row + nextRow) / 2, (column + nextColumn) / 2)];
  })));
}
