// Saving an edit of an incident without undoing what another dispatcher has saved meanwhile.
import { call, get } from './api.js';
import { noHeading } from './carriageway.js';

/** What a draft and its form change of the incident as it was read. A new incident changes everything. */
export function changesOf({ lat, lon, heading, category, original }, fields) {
  const isMoved = lat !== original?.lat || lon !== original?.lon;

  // A move drops the carriageway, unless it is named again.
  const isTurned = (heading ?? null) !== (isMoved ? null : (original.heading ?? null));
  return {
    ...(isMoved && { lat, lon }),
    ...(isTurned && { heading: heading ?? noHeading }),
    ...((category ?? null) !== (original?.category ?? null) && { category: category ?? '' }),
    ...Object.fromEntries(Object.entries(fields).filter(([name, value]) => value !== original?.[name])),
  };
}

/**
 * Resolves to null once the changes are saved. If someone else has changed the same things, it saves nothing, and resolves to a
 * draft that has both for the dispatcher to look over.
 */
export async function saveEdit(draft, changes) {
  const { id, original } = draft;
  const latest = await get(`incidents/${id}`);
  const clashes = Object.keys(changes).filter(name => latest[name] !== original[name] && latest[name] !== changes[name]);
  if (clashes.length === 0) {
    await call('PATCH', `incidents/${id}`, { ...changes, revision: latest.revision });
    return null;
  }
  const { lat, lon, address, text, category } = { ...latest, ...changes };
  const heading = 'heading' in changes || 'lat' in changes ? draft.heading : latest.heading;
  const merged = clashes.includes('text') ? mergeText(original.text, latest.text, text) : text;
  const both = { lat, lon, address, heading, category: category || null, text: merged };
  return { ...draft, ...both, original: latest, clashes, isTyped: true };
}

/** Says what the other dispatcher saved. */
export function clashText({ clashes, original: theirs }) {
  return [
    'Not saved yet: someone else changed this incident while you were editing.',
    clashes.includes('text') && 'Their notes and yours are now both above.',
    clashes.includes('address') && `Their address is “${theirs.address}”.`,
    (clashes.includes('lat') || clashes.includes('lon')) && 'They moved it too.',
    clashes.includes('heading') && 'They changed its carriageway too.',
    clashes.includes('category') && `Their category is ${theirs.category ?? 'none'}.`,
    'Check it, and save again.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** Nothing that either typed is dropped. */
function mergeText(original, theirs, mine) {
  const added = mine.startsWith(original) ? mine.slice(original.length) : mine;
  return theirs + (/^[\s.,;]/.test(added) ? '' : ' ') + added;
}
