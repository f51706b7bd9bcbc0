// What the console knows, and how it keeps that fresh. Views subscribe, and draw it whole.
import { get, repeat } from './api.js';
import { ask, find, toast } from './dom.js';
import { chooseUnits } from './format.js';

export const state = {
  isReadOnly: false,
  board: null,
  hospitals: [],
  /** The server's last error while the board cannot be read. */
  fault: null,
  tab: 'incidents',
  /** What a click on the map makes: an 'incident', a 'closure', or a 'standby' move of the selected unit. */
  mode: 'incident',
  /**
   * Null, or by type: incident (id, and diverted if it has just lost its unit), site, closure (id), unit (callsign), hospital
   * (id), replay, or draft (lat, lon, address, text, category, isTyped, and if it edits an incident, its id and the original).
   */
  selection: null,
  /** What has been fetched about the selection: its incident if closed, ranking, routes and log. */
  about: {},
  showsGaps: true,
  /** Null, the server's answer, or an error. */
  coverage: null,
  unitFilter: '',
  hours: 24,
  times: null,
  etaCheck: null,
  showsClosed: false,
  closedSearch: { q: '', category: '', day: '' },
  /** The incidents that match that, or an error. */
  closed: [],
};

export const closedLimit = 50;

/** With more crews than this on their way, only the selection's routes are drawn. */
const maxRoutes = 10;
const views = [];
let isActing = false;
let boardsAsked = 0;
let boardShown = 0;
let aboutsAsked = 0;

export const subscribe = view => views.push(view);

export function change(fields) {
  Object.assign(state, fields);
  if (state.board) {
    views.forEach(view => view());
  }
}

/** Asks first if that would throw away what has been typed about a call. */
export async function select(selection, fields) {
  const isLoss = state.selection?.isTyped && selection?.type !== 'draft';
  if (isLoss && !(await ask('Discard what you have typed?', 'Discard'))) {
    return;
  }
  toast(null);
  change({ selection, about: {}, mode: state.mode === 'standby' ? 'incident' : state.mode, ...fields });
  return readAbout();
}

/** Changes something of the selection that its ranking depends on. */
export function revise(fields) {
  change({ selection: { ...state.selection, ...fields } });
  return readAbout(true);
}

export const isSelected = (type, field, value) => state.selection?.type === type && state.selection[field] === value;

export const selectedIncident = () =>
  state.selection?.type === 'incident'
    ? (state.board.incidents.find(each => each.id === state.selection.id) ?? state.about.incident)
    : undefined;

export const isUnderWay = job => !job.clearAt && !job.cancelledAt;

/** Does what the dispatcher asked for, says why if it fails, and shows the result. A second click meanwhile is dropped. */
export async function act(action) {
  if (isActing) {
    return;
  }
  isActing = true;
  try {
    await action();
  } catch (error) {
    toast(error.message);
  } finally {
    isActing = false;
  }
  await refresh();
}

export async function refresh() {
  await readBoard();
  await Promise.all([readAbout(true), readTimes(), readHospitals(), readClosed()]);
}

export async function readBoard() {
  const number = ++boardsAsked;
  let fields;
  try {
    fields = { board: await get('board'), fault: null };
    chooseUnits(fields.board.usesMiles);
  } catch (fault) {
    fields = { fault };
  }
  if (number > boardShown) {
    boardShown = number;
    change(fields);
  }
}

export async function readTimes() {
  const { hours } = state;
  const [times, etaCheck] = await Promise.all([quietly(get('response-times', { hours })), quietly(get('eta-check'))]);
  if (hours === state.hours) {
    change({ times, etaCheck });
  }
}

/** A search can be slow on years of incidents, so it is made only when asked for, and never polled. */
export async function readClosed() {
  const { closedSearch, showsClosed, tab } = state;
  if (tab === 'review' && showsClosed) {
    const { q, category, day } = closedSearch;
    const period = day && { from: new Date(`${day}T00:00`).toJSON(), until: new Date(`${day}T24:00`).toJSON() };
    const closed = await get('incidents', { closed: true, limit: closedLimit, q, category, ...period }).catch(error => ({
      error: error.message,
    }));
    if (closedSearch === state.closedSearch) {
      change({ closed });
    }
  }
}

async function readHospitals() {
  change({ hospitals: (await quietly(get('hospitals'))) ?? state.hospitals });
}

export async function startPolling() {
  await repeat(1000, () => readBoard().then(() => !state.board));
  repeat(1000, readBoard);
  repeat(2000, readAbout);
  repeat(2000, readHospitals);
  repeat(10000, readTimes);
}

/** The board's own failure raises the alarm, so these need not. */
const quietly = request => request.catch(() => undefined);

async function readAbout(isForced = false) {
  const { selection } = state;
  const number = ++aboutsAsked;
  const about = {};
  let place = selection?.type === 'draft' ? selection : null;
  let jobs = [];
  if (selection?.type === 'incident') {
    [about.incident, about.log] = await Promise.all([
      quietly(get(`incidents/${selection.id}`)),
      quietly(get(`incidents/${selection.id}/log`)),
    ]);
    place = about.incident?.closedAt ? null : about.incident;
    jobs = about.incident?.assignments ?? [];
  } else if (!place && selection?.type !== 'replay') {
    jobs = state.board?.incidents.flatMap(incident => incident.assignments) ?? [];
    jobs = jobs.filter(job => selection?.type !== 'unit' || job.callsign === selection.callsign);
  }
  jobs = jobs.filter(job => isUnderWay(job) && !job.atSceneAt && !job.warnings.includes('unconfirmed'));

  const [ranking, ...routes] = await Promise.all([
    place &&
      get('ranking', {
        lat: place.lat,
        lon: place.lon,
        heading: place.heading ?? -1,
        ...(selection.type === 'draft' && { category: place.category ?? '' }),
        ...(place.id && { incident: place.id }),
      }).catch(error => ({
        units: [],
        unplaced: [],
        error: error.message,
      })),
    ...(jobs.length > maxRoutes ? [] : jobs).map(job => quietly(get(`assignments/${job.id}/route`))),
  ]);
  if (number === aboutsAsked) {
    // The order holds still under the pointer, so that a dispatcher sends the unit that they aimed at.
    const isHeld = !isForced && state.about.ranking?.units.length > 0 && find('#ranking:hover');
    const held = isHeld && state.about.ranking.units.map(old => ranking?.units.find(unit => unit.callsign === old.callsign));
    change({
      about: {
        ...about,
        ranking: held && held.every(Boolean) ? { ...ranking, units: held } : ranking,
        routes: routes.filter(Boolean),
      },
    });
  }
}
