// The list of closures, the form that reports one, and one closure's panel.
import { call, get } from './api.js';
import { h, submitting, toast } from './dom.js';
import { clock, compass, secondsBetween, span } from './format.js';
import { keepInView, reveal } from './map.js';
import { action, choice, empty, facts, field, panel, row } from './parts.js';
import { act, change, isSelected, readBoard, select, state } from './state.js';

const kinds = { closed: 'Road closed', accident: 'Accident', blockingVehicle: 'Blocking vehicle' };
const extents = { point: 'This point', stretch: 'A stretch' };
const durations = [
  [15, '15 minutes'],
  [30, '30 minutes'],
  [60, '1 hour'],
  [120, '2 hours'],
  [240, '4 hours'],
  [720, '12 hours'],
  [1440, '1 day'],
  [10080, '1 week'],
];
let picks = 0;

export const isPlanned = closure => secondsBetween(state.board.now, closure.from) > 0;

export function openClosure(closure) {
  reveal([closure]);
  return select({ type: 'closure', id: closure.id });
}

/**
 * Starts a report for the road nearest a place, or gives the stretch being reported its other end. The server refuses a place
 * that is near no road.
 */
export async function pickRoad({ lat, lon }) {
  const number = ++picks;
  const report = state.selection?.type === 'site' && state.selection;
  const end = report?.extent === 'stretch' ? { endLat: lat, endLon: lon } : null;
  try {
    const site = await get('closures/site', end ? { lat: report.site.lat, lon: report.site.lon, ...end } : { lat, lon });
    if (number === picks) {
      const point = end ? report.point : site;
      select(
        { kind: 'closed', extent: 'point', heading: '', ...report, type: 'site', site, point, end, ...(!end && { heading: '' }) },
        { tab: 'closures' },
      );
      keepInView({ lat, lon });
    }
  } catch (error) {
    toast(error.message);
  }
}

export function closureList() {
  const { closures, now } = state.board;
  return closures.length === 0
    ? empty('No closures. Choose “Close a road”, then click the road on the map.')
    : closures.map(closure =>
        row({
          key: closure.id,
          isCurrent: isSelected('closure', 'id', closure.id),
          onclick: () => openClosure(closure),
          title: nameOf(closure.road),
          note: [closure.endLat != null && 'Stretch', directionOf(closure.heading, closure.road), closure.note]
            .filter(Boolean).join(' · '),
          top: kindBadge(closure),
          bottom: isPlanned(closure)
            ? `starts in ${span(secondsBetween(now, closure.from))}`
            : `${span(secondsBetween(now, closure.until))} left`,
        }),
      );
}

export function siteDetail(selection) {
  const { site, point, kind, heading, extent, end } = selection;
  const lacksEnd = extent === 'stretch' && !end;
  const affected = site.directions.filter(direction => heading === '' || direction.heading === Number(heading));
  const edit = event => change({ selection: { ...selection, [event.target.name]: event.target.value } });
  const setExtent = event => change({ selection: { ...selection, extent: event.target.value, site: point, end: null } });
  const report = fields =>
    act(async () => {
      const from = fields.from ? new Date(fields.from) : null;
      const { id } = await call('POST', 'closures', {
        lat: site.lat,
        lon: site.lon,
        ...end,
        kind,
        heading: heading === '' ? null : Number(heading),
        note: fields.note,
        from,
        until: later(from ?? state.board.now, fields.minutes),
      });
      await readBoard();
      select({ type: 'closure', id }, { mode: 'incident' });
    });
  return panel(
    'site',
    nameOf(site),
    null,
    h(
      'form',
      { onsubmit: submitting(report) },
      h(
        'div.pair',
        null,
        field('What', choice({ name: 'kind', onchange: edit }, Object.entries(kinds), kind)),
        field(
          'Direction',
          choice(
            { name: 'heading', onchange: edit, 'data-key': `${site.lat},${site.lon}` },
            [
              ['', directionOf(null, site)],
              ...(site.directions.length > 1 ? site.directions.map(each => [each.heading, directionOf(each.heading)]) : []),
            ],
            '',
          ),
        ),
      ),
      h(
        'div.pair',
        null,
        field('Expires after', choice({ name: 'minutes' }, durations, 60)),
        field('Starts, if not now', h('input', { name: 'from', type: 'datetime-local' })),
      ),
      h(
        'div.pair',
        null,
        field('Extent', choice({ name: 'extent', onchange: setExtent }, Object.entries(extents), extent)),
        field('Note', h('input', { name: 'note', maxlength: 200 })),
      ),
      lacksEnd
        ? h('p.caution', null, 'Click the other end of the stretch on the map.')
        : h('p.note', null, effectOf(kind, affected, site.isJunction && heading === '')),
      h('div.actions', null, h('button.primary', { disabled: lacksEnd }, 'Report closure')),
    ),
  );
}

export function closureDetail({ id }) {
  const { closures, now } = state.board;
  const closure = closures.find(each => each.id === id);
  return (
    closure &&
    panel(
      `closure ${id}`,
      nameOf(closure.road),
      kindBadge(closure),
      facts(
        ['Direction', directionOf(closure.heading, closure.road)],
        [
          'Effect',
          closure.road
            ? effectOf(closure.kind, closure.road.directions, closure.road.isJunction && closure.heading == null)
            : 'None: this map has no road there.',
        ],
        ['From', clock(closure.from, now)],
        ['Until', clock(closure.until, now)],
        ['Note', closure.note],
        ['Reported by', closure.reportedBy],
      ),
      h(
        'div.actions',
        null,
        action('Extend by 1 hour', () => call('PATCH', `closures/${id}`, { until: later(closure.until, 60) })),
        action('Lift closure', () => call('DELETE', `closures/${id}`).then(() => select(null))),
      ),
    )
  );
}

const later = (time, minutes) => new Date(new Date(time).getTime() + minutes * 60000);
const nameOf = road => `${road?.name || 'Unnamed road'}${road?.isJunction ? ' (junction)' : ''}`;

/** A one-way road with no other carriageway must not read as if it closed both ways. */
function directionOf(heading, road) {
  const only = heading ?? (road?.directions.length === 1 && !road.isJunction ? road.directions[0].heading : null);
  return only == null ? 'Both ways' : `Heading ${compass(only)} only`;
}

const kindBadge = closure => h('span.badge', { class: isPlanned(closure) ? 'planned' : 'blocked' }, kinds[closure.kind]);

function effectOf(kind, directions, isJunction) {
  const wide = kind === 'closed' ? 0 : directions.filter(direction => direction.lanes > 1).length;
  return isJunction
    ? `Affects every way out of the junction${kind === 'closed' ? '.' : ': closes those of one lane, slows wider ones.'}`
    : wide === 0
      ? `Units will go round it${kind === 'closed' ? '.' : ': the road has one lane.'}`
      : wide === directions.length
        ? 'Units can pass, more slowly: the road has more than one lane.'
        : 'Closes the direction with one lane, and slows the other.';
}
