// Building blocks. Names from a trace enter the document only through el(), as text nodes.

const PAGE = 100;

const byId = id => document.getElementById(id);

/** Spells out the characters that could hide or reorder text, as the terminal report does. */
function plain(text) {
  const spell = unit => '\\u' + unit.charCodeAt(0).toString(16).padStart(4, '0');
  return String(text).replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, found => found.split('').map(spell).join(''));
}

/** el('p.note', 'text', child, [more]) builds an element. Children that are false or absent are skipped. */
function el(spec, ...children) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  return fill(node, ...children);
}

function fill(node, ...children) {
  const present = children.flat(Infinity).filter(child => child !== false && child !== null && child !== undefined);
  node.replaceChildren(...present.map(child => (child instanceof Node ? child : plain(child))));
  return node;
}

function link(spec, href, ...children) {
  return Object.assign(el(spec, ...children), { href });
}

function styled(node, properties) {
  Object.entries(properties).forEach(([property, value]) => node.style.setProperty(property, value));
  return node;
}

const breakable = (text, places) => el('code', text.split(places).map(part => [part, el('wbr')]));

/** A name that breaks after its dots and before its bracket when it must wrap. */
const code = text => breakable(text, /(?<=[./])(?=\w{5})|(?=[(@])/);

/** For tight places: a name without its package, or a frame's file and line. The whole is in the tooltip. */
function brief(text) {
  const short = text.match(/\(([^()]+:\d+)\)$/)?.[1] ?? text.replace(/^([a-z]\w*\.)+(?=[A-Z])/, '');
  return Object.assign(breakable(short, /(?<=[a-z])(?=[A-Z])|(?=[.:@])/), { title: plain(text) });
}

/**
 * Makes the parent show one node for each item, and keeps the node of an item that has not changed. An update then
 * disturbs neither focus nor selection. An item is a build function followed by its arguments.
 */
function reconcile(parent, items) {
  const old = new Map([...parent.children].map(node => [node.signature, node]));
  const nodes = items.map(([build, ...data]) => {
    const signature = build.name + JSON.stringify(data);
    const node = old.get(signature) ?? Object.assign(build(...data), { signature });
    old.delete(signature);
    return node;
  });
  const wanted = new Set(nodes);
  [...parent.children].filter(node => !wanted.has(node)).forEach(node => node.remove());
  nodes.forEach((node, i) => {
    if (parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
  });
}

/** The items of a long list up to its current length, and a button for more. */
function paged(items, list, redraw) {
  const more = left => Object.assign(el('button.more', `Show more (${number(left)} left)`), {
    onclick: () => {
      list.length += PAGE;
      redraw();
    },
  });
  return items.length > list.length ? [...items.slice(0, list.length), [more, items.length - list.length]] : items;
}

/** Whether every word of the query occurs in one of the names. */
function matches(query, names) {
  const text = plain(names.join(' ')).toLowerCase();
  return query.toLowerCase().split(/\s+/).every(word => text.includes(word));
}

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const number = value => value.toLocaleString('en-US');
const compact = value => COMPACT.format(value);
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
const sum = values => values.reduce((a, b) => a + b, 0);
const clock = millis => new Date(millis).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

function ago(millis) {
  const seconds = (Date.now() - millis) / 1000;
  const unit = [[86400, 'd'], [3600, 'h'], [60, 'min']].find(([length]) => seconds >= length);
  return unit ? `${Math.floor(seconds / unit[0])} ${unit[1]} ago` : 'just now';
}
