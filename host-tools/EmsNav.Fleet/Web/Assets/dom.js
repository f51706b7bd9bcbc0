// Building and updating the page. Strings only ever become text nodes and attribute values.

export const find = selector => document.querySelector(selector);

const rootStyle = getComputedStyle(document.documentElement);

/** One of the style sheet's colours, for drawing on a canvas. */
export const colour = name => rootStyle.getPropertyValue(`--${name}`).trim();

/** Makes an element from "tag.class.class", attributes or on… handlers, and children. Null and false are left out. */
export function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split('.');
  const element = document.createElement(tag);
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith('on')) {
      element[key] = value;
    } else if (value !== false && value != null) {
      element.setAttribute(key, value === true ? '' : value);
    }
  }
  element.classList.add(...classes);
  element.append(...present(children));
  return element;
}

/**
 * Makes a parent's children like those given, keeping the nodes that it can, so that a refresh takes away neither the focus nor
 * what has been typed. A node with another data-key is replaced: a click that began on one row then cannot end on another.
 */
export function show(parent, ...children) {
  const hadFocus = parent.contains(document.activeElement);
  arrange(parent, children);
  if (hadFocus && !parent.contains(document.activeElement)) {
    // What had the focus has gone. The next Tab should go on from here, not from the top of the page.
    parent.focus({ preventScroll: true });
  }
}

function arrange(parent, children) {
  const wanted = present(children).map(child => (child instanceof Node ? child : new Text(child)));
  const unused = [...parent.childNodes];
  const kept = wanted.map(node => {
    const at = unused.findIndex(old => old.nodeName === node.nodeName && old.dataset?.key === node.dataset?.key);
    return at < 0 ? node : patch(unused.splice(at, 1)[0], node);
  });
  unused.forEach(node => node.remove());
  let next = parent.firstChild;
  for (const node of kept) {
    // A node that is moved loses the focus, so that one stays and the rest go round it.
    if (node === next || node.contains(document.activeElement)) {
      next = node.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
}

const noticeMilliseconds = 10000;

/** Shows a piece of news for a few seconds, beside any others. */
export function notify(message) {
  const notice = find('#notices').appendChild(h('p', null, message));
  setTimeout(() => notice.remove(), noticeMilliseconds);
}

let toastTimer;

/** Tells the dispatcher, for a few seconds, why something was not done. Null takes the message away. */
export function toast(message) {
  show(find('#toast'), message);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => show(find('#toast')), 6000);
}

/** Resolves to whether the dispatcher chose to go on. */
export function ask(question, verb) {
  const dialog = find('#question');
  show(dialog.querySelector('p'), question);
  show(dialog.querySelector('.danger'), verb);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => (dialog.onclose = () => resolve(dialog.returnValue === 'yes')));
}

/** Shows a form in a dialog, which stays open, saying why, until `save` takes its fields. */
export function askForm(title, verb, controls, save) {
  const dialog = find('#form');
  const error = h('p.error', { role: 'alert' });
  const submit = fields => save(fields).then(() => dialog.close(), fault => show(error, fault.message));
  const cancel = h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel');
  const actions = h('div.actions', null, cancel, h('button.primary', null, verb));
  dialog.replaceChildren(h('form', { onsubmit: submitting(submit) }, h('h2', null, title), controls, error, actions));
  dialog.showModal();
}

/** A submit handler that is given the form's fields by name, and the form. */
export const submitting = action => event => {
  event.preventDefault();
  return action(Object.fromEntries(new FormData(event.target)), event.target);
};

const present = children => children.flat(Infinity).filter(child => child != null && child !== false && child !== '');

function patch(old, node) {
  if (old instanceof Text) {
    if (old.data !== node.data) {
      old.data = node.data;
    }
    return old;
  }
  old
    .getAttributeNames()
    .filter(name => !node.hasAttribute(name))
    .forEach(name => old.removeAttribute(name));
  [...node.attributes]
    .filter(({ name, value }) => old.getAttribute(name) !== value)
    .forEach(({ name, value }) => old.setAttribute(name, value));
  ['onclick', 'onsubmit', 'onchange', 'oninput'].forEach(handler => (old[handler] = node[handler]));
  if (old.type === 'range') {
    old.value = node.getAttribute('value');
  }
  arrange(old, [...node.childNodes]);
  return old;
}
