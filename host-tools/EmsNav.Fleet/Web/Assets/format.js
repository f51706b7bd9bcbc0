// How figures and the API's words are shown.

const words = {
  free: 'Free',
  assigned: 'Assigned',
  accepted: 'Accepted',
  mobile: 'Mobile',
  atScene: 'At scene',
  toHospital: 'To hospital',
  neverSeen: 'Never seen',
  sent: 'Sent',
  delivered: 'On their screen',
  clear: 'Clear',
  declined: 'Declined',
  cancelled: 'Stood down',
  waiting: 'Waiting',
  enRoute: 'En route',
  attended: 'Attended',
  closed: 'Closed',
  diverted: 'Diverted',
  available: 'Available',
  onBreak: 'On a break',
  offDuty: 'Off duty',
  outOfService: 'Out of service',
};
const points = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];
const clockFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
const dayFormat = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short' });
const metresInYard = 0.9144;
const metresInMile = 1609.344;
let usesMiles = true;

export const chooseUnits = isMiles => (usesMiles = isMiles);

export const statusText = status => words[status] ?? status;
export const compass = degrees => points[Math.round(degrees / 45) % 8];
export const secondsBetween = (from, to) => (new Date(to) - new Date(from)) / 1000;
export const speed = metresPerSecond =>
  `${Math.round((metresPerSecond * 3600) / (usesMiles ? metresInMile : 1000))}\u00a0${usesMiles ? 'mph' : 'km/h'}`;

/** It changes from the small unit to the large where a crew's screen does. */
export function distance(metres) {
  const [small, large, most] = usesMiles ? [metres / metresInYard, metres / metresInMile, 475] : [metres, metres / 1000, 975];
  return small < most
    ? `${Math.round(small / 10) * 10}\u00a0${usesMiles ? 'yd' : 'm'}`
    : `${large.toFixed(1)}\u00a0${usesMiles ? 'mi' : 'km'}`;
}

/** The server's refusals give distances in metres and kilometres. */
export const inChosenUnits = text =>
  usesMiles ? text.replace(/\b(\d+) (k?)m\b/g, (_, number, kilo) => distance(number * (kilo ? 1000 : 1))) : text;

/** As the value of a datetime-local field. */
export function localTime(time) {
  const date = new Date(time);
  return new Date(date - date.getTimezoneOffset() * 60000).toISOString().slice(0, 19);
}

/** Rounded down, so that only all is 100%. */
export const percent = (share, places = 0) =>
  share == null ? '–' : `${Math.floor(share * 10 ** (2 + places) + 1e-9) / 10 ** places}%`;

/** The time of day, with the date unless it is that of `now`. */
export function clock(time, now = time) {
  const [date, today] = [new Date(time), new Date(now)];
  return (date.toDateString() === today.toDateString() ? '' : `${dayFormat.format(date)} `) + clockFormat.format(date);
}

/** As 7:05, or 1:07:05. */
export function stopwatch(seconds) {
  if (seconds == null) {
    return '–';
  }
  const whole = Math.max(0, Math.round(seconds));
  const two = number => String(number).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes % 60)}`}:${two(whole % 60)}`;
}

/** In the one unit that suits it. */
export function span(seconds) {
  const [unit, size] = [
    ['d', 86400],
    ['h', 3600],
    ['min', 60],
  ].find(([, size]) => seconds >= 2 * size) ?? ['s', 1];
  return `${Math.max(0, Math.round(seconds / size))} ${unit}`;
}
