// One parcel of the run in view: why it is in or out, and its lock.

import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson, runPath } from '../api.js';
import { actionButton, fillList, messageOf, onClick, onSubmit, say } from '../forms.js';
import { setLocks } from './changes.js';
import { announceRun, watching } from './watched.js';

/** @import { Watched } from './watched.js' */

// A list of the plan's parcels shows no more than this many.
const mostParcelsListed = 60;

/** @type {['required' | 'excluded', string][]} */
const lockButtons = [
  ['required', '#require'],
  ['excluded', '#exclude'],
];

function showLock() {
  const lock = watching.now?.locks.get(watching.now.parcel);
  for (const [kind, button] of lockButtons) find(button).ariaPressed = `${lock === kind}`;
}

/** @param {string} id */
export async function lookAt(id) {
  const mine = watching.now;
  if (!mine) return;
  mine.parcel = id;
  findAs('#parcel-id', HTMLInputElement).value = id;
  say('#parcel-name', `Parcel ${id}`);
  say('#parcel-error');
  fillList('#parcel-reasons', ['Trying the plan with it and without it…']);
  const place = mine.map?.data.parcels.id.indexOf(id) ?? 0;
  find('#parcel-locks').hidden = place < 0 || mine.map?.data.parcels.kind[place] === 'conserved';
  find('#parcel-card').hidden = false;
  announceRun();
  find('#parcel-card').scrollIntoView({ block: 'nearest' });
  const answer = await callForJson(`${runPath(mine.id)}/parcel?id=${encodeURIComponent(id)}`).catch(error => ({
    error,
  }));
  if (mine !== watching.now || mine.parcel !== id) return;
  fillList('#parcel-reasons', answer.reasons ?? []);
  say('#parcel-error', answer.error && messageOf(answer.error));
}

/** @param {string} id */
async function seek(id) {
  const atlas = watching.now?.showMap();
  const parcel = atlas?.data.parcels.id.indexOf(id) ?? -1;
  if (parcel >= 0 && atlas?.painter.mosaic.isUsed) atlas.bringIntoView(parcel);
  const looking = lookAt(id);
  find('#parcel-name').focus();
  await looking;
}

/** @type {(heading: string, ids: string[]) => HTMLElement} */
function parcelRow(heading, ids) {
  const buttons = ids.slice(0, mostParcelsListed).map(id => actionButton(id, () => seek(id), { className: 'chip' }));
  const more = ids.length - buttons.length;
  return element(
    'div',
    { className: 'row' },
    element('span', { className: 'soft' }, heading),
    ...buttons,
    ...(more > 0 ? [element('span', {}, `and ${more.toLocaleString('en')} more`)] : []),
  );
}

/** @param {Watched} watched */
export function beginParcels({ plan, result }) {
  const purchases = result?.purchases ?? [];
  const years = [...new Set(purchases.map(({ year }) => year))];
  const dated = years.map(year => {
    const ids = purchases.filter(one => one.year === year).map(({ id }) => id);
    return parcelRow(year === 0 ? 'To buy now:' : `In year ${year}:`, ids);
  });
  find('#plan-parcels').replaceChildren(...(dated.length ? dated : [parcelRow('To buy:', plan)]));
  findAs('#parcel-id', HTMLInputElement).value = '';
  find('#parcel-card').hidden = true;
  find('#parcel').hidden = false;
}

export function connectParcel() {
  onSubmit('#find-parcel', () => seek(findAs('#parcel-id', HTMLInputElement).value.trim()));
  addEventListener('runchange', showLock);
  for (const [kind, button] of lockButtons) {
    onClick(find(button), () => {
      const mine = watching.now;
      if (mine) setLocks(mine, [mine.parcel], mine.locks.get(mine.parcel) === kind ? null : kind);
    });
  }
}
