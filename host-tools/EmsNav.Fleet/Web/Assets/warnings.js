// What the server's warnings about a job or a unit mean: a word or two for a list, and what to do about it.
import { h } from './dom.js';

const meanings = {
  unitRevoked: ['Unit revoked', 'Its key is revoked, so it hears nothing more. Stand it down and send another.'],
  unconfirmed: ['Check after restore', 'It comes from a backup, and the unit has not confirmed it. Ask the crew if it is done.'],
  clearedBeforeArriving: ['Cleared early', 'The crew cleared without arriving. Ask them why.'],
  outcomeLost: ['Check after restore', 'The crew ended this after the backup was taken. Ask them if they attended.'],
  crewHasNewerNotes: ['Notes out of date', 'The crew has later notes than this backup. Ask for them before you edit.'],
  standDownUnseen: ['Stand-down unseen', 'The crew has not acknowledged being stood down.'],
  notesCutShort: ['Notes too long', 'Its old firmware cannot show notes this long. Pass them on by radio.'],
  editUnannounced: ['Radio the change', 'Its old firmware does not alert the crew to an edit. Tell them by radio.'],
  atSceneFarAway: ['Far from scene', 'The crew pressed At scene far from the incident. Ask them, and correct the time.'],
  noFix: ['No GPS', 'It has had no GPS fix for over a minute, and may be far from here.'],
  twoCards: ['Two cards', 'Two vehicles are using its key, and both get its jobs. Enrol one of them under another call sign.'],
  unknownJob: ['Unknown job', 'The crew has a job that the server does not hold, as after a restore. Ask them what it is.'],
};

export const warningName = warning => meanings[warning]?.[0] ?? warning;
export const warningText = warning => meanings[warning]?.[1] ?? warning;
export const warningLines = warnings => warnings.map(warning => h('p.caution', { 'data-key': warning }, warningText(warning)));
