// Response times against their targets, and how true the ETAs were.
import { etaCheckSection } from './accuracy.js';
import { shortName } from './categories.js';
import { h } from './dom.js';
import { percent, stopwatch } from './format.js';
import { choice, empty } from './parts.js';
import { change, readTimes, state } from './state.js';

const periods = [
  [1, 'Last hour'],
  [12, 'Last 12 hours'],
  [24, 'Last 24 hours'],
  [168, 'Last 7 days'],
  [720, 'Last 30 days'],
];

export function timesPanel() {
  const { times, hours } = state;
  const onchange = event => {
    change({ hours: Number(event.target.value), times: null });
    readTimes();
  };
  return [
    h(
      'div.report',
      null,
      choice({ 'aria-label': 'Period', onchange }, periods, hours),
      times &&
        (times.reached + times.overdue === 0 ? empty('No incident raised in this period has been reached yet.') : summary(times)),
    ),
    etaCheckSection(),
  ];
}

function summary(times) {
  const figure = (value, label) => h('div.figure', null, h('b', null, value), h('span', null, label));
  const tallest = Math.max(1, ...times.byMinute);
  const last = times.byMinute.length - 1;
  const hasCategories = times.byCategory.some(each => each.category && each.reached + each.overdue > 0);
  const column = (count, minute) =>
    h(
      'div.column',
      {
        class: hasCategories ? 'mobile' : minute * 60 < times.targetSeconds ? 'good' : 'bad',
        title: `${minute === last ? `Over ${minute}` : `${minute} to ${minute + 1}`} min: ${count}`,
      },
      h('progress', { max: tallest, value: count }),
      h('span', null, minute % 2 === 0 ? String(minute) : '\u00a0'),
    );
  return [
    h(
      'div.tiles',
      null,
      figure(percent(times.shareWithinTarget), `within ${hasCategories ? 'target' : stopwatch(times.targetSeconds)}`),
      figure(stopwatch(times.medianSeconds), 'median'),
      figure(stopwatch(times.meanSeconds), 'mean'),
      figure(stopwatch(times.p90Seconds), '90th centile'),
    ),
    hasCategories && categoryTable(times.byCategory),
    h('div.chart', { role: 'img', 'aria-label': 'Incidents by minutes taken' }, times.byMinute.map(column)),
    h(
      'p.note',
      null,
      'Minutes from a call to its first crew at the scene. ',
      `${times.withinTarget} of ${times.reached} reached in time`,
      times.overdue > 0 ? `; ${times.overdue} more already late and not yet reached.` : '.',
    ),
  ];
}

function categoryTable(rows) {
  const cells = (tag, texts) => h('tr', null, texts.map(text => h(tag, null, text)));
  return h(
    'table.drives',
    { id: 'by-category' },
    cells('th', ['Category', 'Target', 'Reached', 'In time', 'Mean', '90th']),
    rows.map(({ category, targetSeconds, reached, shareWithinTarget, meanSeconds, p90Seconds }) =>
      cells('td', [
        category ? shortName(category) : 'None',
        stopwatch(targetSeconds),
        String(reached),
        percent(shareWithinTarget),
        stopwatch(meanSeconds),
        stopwatch(p90Seconds),
      ]),
    ),
  );
}
