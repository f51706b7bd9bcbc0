// Messages to crews and their answers. A standby move is a message too.
import { call, get } from './api.js';
import { h, submitting } from './dom.js';
import { clock } from './format.js';
import { action, empty, field, ifWriter, row } from './parts.js';
import { act, change, state } from './state.js';
import { can, openUnit } from './units.js';

const listedForUnit = 5;
const statuses = {
  sent: ['warn', 'Sending'],
  delivered: ['warn', 'On their screen'],
  withdrawn: ['closed', 'Withdrawn'],
  lapsed: ['bad', 'Never answered'],
};

export const isUnanswered = message => ['sent', 'delivered'].includes(message.status);

export function messageList() {
  const { messages, units, now } = state.board;
  const messageRow = message => {
    const unit = units.find(each => each.callsign === message.callsign);
    return row({
      key: message.id,
      onclick: () => unit && openUnit(unit),
      title: [message.callsign, h('small', null, `from ${message.sentBy}`)],
      note: textOf(message),
      top: outcome(message),
      bottom: clock(message.answeredAt ?? message.sentAt, now),
    });
  };
  return messages.length ? messages.map(messageRow) : empty('No messages in the last hour. Choose a unit to send it one.');
}

/** A unit's latest messages, under a form for another. */
export function conversation(unit) {
  const { callsign } = unit;
  const messages = state.board.messages.filter(message => message.callsign === callsign).slice(0, listedForUnit);
  const send = ({ text, answers }, form) =>
    act(async () => {
      const offered = answers.split(',').map(answer => answer.trim()).filter(Boolean);
      await call('POST', `units/${callsign}/messages`, { text, ...(offered.length > 0 && { answers: offered }) });
      form.reset();
    });
  return [
    can(unit, 'messages') &&
      ifWriter(
        h(
          'form.compose',
          { 'data-key': 'compose', onsubmit: submitting(send) },
          field('Message', h('input', { name: 'text', required: true, autocomplete: 'off' })),
          field('Answers to offer, if not the usual', h('input', { name: 'answers', placeholder: 'Yes, No' })),
          h('button.primary', null, 'Send message'),
        ),
      ),
    messages.length > 0 && h('div', { id: 'messages', 'data-key': 'messages' }, messages.map(messageLine)),
  ];
}

export const sendStandby = (callsign, { lat, lon, place }) => call('POST', `units/${callsign}/standby`, { lat, lon, place });

/** Sends the selected unit to stand by at a place that was chosen on the map or in the search. */
export function pickStandby({ lat, lon, address }) {
  const { callsign } = state.selection;
  change({ mode: 'incident' });
  return act(async () =>
    sendStandby(callsign, { lat, lon, place: address ?? (await get('addresses/nearest', { lat, lon })).address }),
  );
}

const textOf = ({ text, standby, erasedAt }) => (erasedAt ? 'Erased' : standby ? `Standby move: ${text}` : text);

function outcome({ status, answer }) {
  const [tone, text] = statuses[status] ?? ['mobile', answer];
  return h('span.badge', { class: tone }, text);
}

const messageLine = message =>
  h(
    'div.message',
    { 'data-key': message.id },
    h('p', null, textOf(message)),
    h(
      'div.line',
      null,
      outcome(message),
      h('span.note.eta', null, `${clock(message.sentAt)} · ${message.sentBy}`),
      isUnanswered(message) && action('Withdraw', () => call('POST', `messages/${message.id}/withdraw`)),
    ),
  );
