// The choice of carriageway for an incident on a dual road.
import { compass } from './format.js';
import { choice, field } from './parts.js';
import { revise } from './state.js';

/** What the API takes for "no carriageway" in an edit. */
export const noHeading = -1;

export const carriagewayText = heading => heading != null && `, on the side heading ${compass(heading)}`;

/** Nothing for a draft that is not beside a dual carriageway. It has no name, so the form's own fields leave it out. */
export function carriagewayField(draft) {
  const { heading = null, carriageways = [] } = draft;
  const others = carriageways.filter(side => heading == null || Math.cos(((side - heading) * Math.PI) / 180) < 0);
  const sides = [...(heading == null ? [] : [heading]), ...others].sort((a, b) => a - b);
  const onchange = ({ target: { value } }) => revise({ heading: value === '' ? null : Number(value) });
  return (
    sides.length > 0 &&
    field(
      'Carriageway',
      choice(
        { id: 'carriageway', onchange, 'data-key': `${draft.lat},${draft.lon}` },
        [['', 'Not known: the nearer side'], ...sides.map(side => [side, `Heading ${compass(side)}`])],
        heading ?? '',
      ),
    )
  );
}
