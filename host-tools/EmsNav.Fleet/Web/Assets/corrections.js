// The dialogs in which a dispatcher sets a crew's status or corrects a time.
import { call } from './api.js';
import { askForm, h } from './dom.js';
import { localTime, statusText } from './format.js';
import { choice, field } from './parts.js';
import { refresh } from './state.js';

const steps = ['accepted', 'mobile', 'atScene', 'toHospital', 'clear'];
const stepChoices = steps.map(step => [step, statusText(step)]);

const timeInput = (time, required = false) =>
  h('input', { name: 'at', type: 'datetime-local', step: 1, required, value: time && localTime(time) });

const timeOf = text => (text ? new Date(text) : null);

export const setStatus = job =>
  askForm(
    `Set the status of ${job.callsign}`,
    'Set status',
    [
      field('Status', choice({ name: 'status' }, stepChoices, steps[steps.indexOf(job.status) + 1])),
      field('Since, if not now', timeInput()),
    ],
    ({ status, at }) => call('POST', `assignments/${job.id}/status`, { status, at: timeOf(at) }).then(refresh),
  );

export function correctTime(job) {
  const first = steps.findLast(step => step !== 'clear' && job[`${step}At`]) ?? 'atScene';
  const onchange = ({ target }) => {
    const time = job[`${target.value}At`];
    target.form.elements.at.value = time ? localTime(time) : '';
  };
  return askForm(
    `Correct a time of ${job.callsign}`,
    'Correct',
    [
      field('Status', choice({ name: 'status', onchange }, stepChoices, first)),
      field('Its true time, or nothing if it did not happen', timeInput(job[`${first}At`])),
    ],
    ({ status, at }) => call('POST', `assignments/${job.id}/times`, { status, at: timeOf(at) }).then(refresh),
  );
}

export const correctCallTime = incident =>
  askForm(
    `Correct the time of call ${incident.reference}`,
    'Correct',
    field('When the call came', timeInput(incident.raisedAt, true)),
    ({ at }) => call('PATCH', `incidents/${incident.id}`, { raisedAt: timeOf(at) }).then(refresh),
  );
