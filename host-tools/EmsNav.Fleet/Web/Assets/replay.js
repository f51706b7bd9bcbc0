// Replays a unit's journey on the map, beside the route and the ETA that it had when it was sent.
import { get } from './api.js';
import { h, toast } from './dom.js';
import { clock, distance, secondsBetween, speed, statusText, stopwatch } from './format.js';
import { latLng, placesOf, zoomTo } from './map.js';
import { facts, panel } from './parts.js';
import { change, select, state } from './state.js';

const frameMilliseconds = 100;

/** However long the job was, playing it takes this long. */
const playMilliseconds = 20000;

/** A unit reports nothing while it stands, so a longer gap than this is a wait and then a move. */
const movingSeconds = 20;

export async function openReplay(incident, job) {
  try {
    const replay = replayOf(await get(`assignments/${job.id}/replay`));
    await select({ type: 'replay', incident, ...replay, seconds: 0 });
    zoomTo([incident, ...replay.route, ...replay.track]);
  } catch (error) {
    toast(error.message);
  }
}

/** Times become seconds from when the unit was sent. */
function replayOf({ assignment: job, forecast, track: fixes }) {
  const since = time => time && secondsBetween(job.assignedAt, time);
  const given = forecast?.geometry ? placesOf(forecast.geometry) : [];
  const along = metresAlong(given);
  const setOff = since(job.mobileAt ?? job.acceptedAt) ?? 0;
  const route = given.map((place, i) => ({ ...place, seconds: setOff + (forecast.etaSeconds * along[i]) / (along.at(-1) || 1) }));
  const track = [...given.slice(0, 1).map(place => ({ ...place, at: job.assignedAt })), ...fixes].map(fix => ({
    ...fix,
    seconds: since(fix.at),
  }));
  const toScene = track.filter(fix => fix.seconds <= (since(job.atSceneAt) ?? Infinity));
  return {
    job,
    forecast,
    route,
    track,
    hasFixes: fixes.length > 0,
    routeMetres: along.at(-1),
    drivenMetres: metresAlong(toScene).at(-1),
    length: Math.ceil(Math.max(1, track.at(-1)?.seconds ?? 0, route.at(-1)?.seconds ?? 0, since(job.atSceneAt) ?? 0)),
  };
}

function metresAlong(places) {
  let metres = 0;
  return places.map((place, i) => (metres += latLng(place).distanceTo(latLng(places[i - 1] ?? place))));
}

/** Where a list of timed places has got to. With `longestSeconds`, no step between two of them takes longer. */
function placeAt(places, seconds, longestSeconds = Infinity) {
  const next = places.findIndex(place => place.seconds > seconds);
  if (next <= 0) {
    return places.at(next);
  }
  const [from, to] = [places[next - 1], places[next]];
  const share = Math.max(0, 1 - (to.seconds - seconds) / Math.min(to.seconds - from.seconds, longestSeconds));
  return { ...from, lat: from.lat + share * (to.lat - from.lat), lon: from.lon + share * (to.lon - from.lon) };
}

/** What the map shows at the replay's present moment. */
export function replayFrame({ job, route, track, seconds }) {
  const unit = placeAt(track, seconds, movingSeconds);
  const hasPassed = time => time && secondsBetween(job.assignedAt, time) <= seconds;
  return {
    unit,
    due: placeAt(route, seconds),
    driven: [...track.filter(fix => fix.seconds <= seconds), ...(unit ? [unit] : [])],
    status: ['clear', 'toHospital', 'atScene', 'mobile', 'accepted'].find(step => hasPassed(job[`${step}At`])) ?? 'sent',
  };
}

function move(replay, fields) {
  Object.assign(replay, fields);
  change({});
}

function togglePlay(replay) {
  const stop = () => move(replay, { timer: clearInterval(replay.timer) });
  const step = () => {
    const seconds = Math.min(replay.length, replay.seconds + (replay.length * frameMilliseconds) / playMilliseconds);
    move(replay, { seconds });
    return (seconds === replay.length || state.selection !== replay) && stop();
  };
  return replay.timer
    ? stop()
    : move(replay, { timer: setInterval(step, frameMilliseconds), seconds: replay.seconds < replay.length ? replay.seconds : 0 });
}

export function replayDetail(replay) {
  const { incident, job, forecast, seconds, length, hasFixes, routeMetres, drivenMetres } = replay;
  const { unit, status } = replayFrame(replay);
  const took = job.mobileAt && job.atSceneAt && secondsBetween(job.mobileAt, job.atSceneAt);
  const over = took && forecast && took - forecast.etaSeconds;
  const pace = unit?.metresPerSecond > 0 && `, ${speed(unit.metresPerSecond)}`;
  return panel(
    `replay ${job.id}`,
    `${job.callsign} to incident ${incident.reference}`,
    null,
    h(
      'div.line',
      null,
      h('button.primary.play', { onclick: () => togglePlay(replay) }, replay.timer ? 'Pause replay' : 'Play'),
      h('input', {
        type: 'range',
        max: length,
        value: Math.round(seconds),
        'aria-label': 'Seconds since it was sent',
        oninput: event => move(replay, { seconds: Number(event.target.value) }),
      }),
    ),
    h('p.moment', null, h('b', null, clock(new Date(job.assignedAt).getTime() + seconds * 1000)), ` ${statusText(status)}`, pace),
    facts(
      ['ETA', forecast ? `${stopwatch(forecast.etaSeconds)}, likely ${forecast.likely.map(stopwatch).join(' to ')}` : 'None'],
      ['Took', took && `${stopwatch(took)} from Mobile to At scene`],
      ['Against the ETA', over && `${stopwatch(Math.abs(over))} ${over > 0 ? 'late' : 'early'}`],
      [h('span.key.given', null, 'Route given'), routeMetres && distance(routeMetres)],
      [h('span.key.driven', null, 'Driven'), hasFixes && `${distance(drivenMetres)} or more`],
    ),
    hasFixes
      ? h('p.note', null, 'The ETA marker sets off at Mobile, at an even pace. Straight lines join the reported positions.')
      : h('p.caution', null, 'No positions are stored for this job. The unit sent none, or they have been pruned.'),
    h('div.actions', null, h('button', { onclick: () => select({ type: 'incident', id: incident.id }) }, 'Back to the incident')),
  );
}
