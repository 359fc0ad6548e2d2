// Lists, creates and edits schedules, on a host that has them.

import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson, sendJson } from '../api.js';
import { actionButton, onSubmit, say } from '../forms.js';
import { timeText } from '../wording.js';
import { deleteButton, fillTable, runLink } from './tables.js';

/**
 * @typedef {object} Schedule As GET /api/schedules gives it.
 * @property {string} name
 * @property {Record<string, any>} [run]
 * @property {string} [cron]
 * @property {string} [timeZone]
 * @property {string} [next]
 * @property {string[]} [upcoming]
 * @property {string} [warning]
 * @property {string} [error]
 * @property {{ error?: string }} [last]
 * @property {{ id: string, finished: string, previousId?: string, joined: string[], left: string[] }} [latest]
 */

/** @type {Schedule[]} */
let schedules = [];

/** The name of the one that the form was filled from, which may be replaced without asking. */
let edited = '';

/** @param {string} name */
const schedulePath = name => `/api/schedules/${encodeURIComponent(name)}`;

/** @param {string} name */
const scheduleField = name => findAs(`#schedule-${name}`, HTMLInputElement);

/** @param {Schedule} schedule */
function editSchedule({ name, run, cron = '', timeZone = '' }) {
  edited = name;
  findAs('#schedule-scenario', HTMLSelectElement).value = run?.scenario ?? '';
  for (const [field, value] of Object.entries({ name, cron, zone: timeZone, budget: run?.budget ?? '' }))
    scheduleField(field).value = value;
  scheduleField('cron').focus();
}

/** @param {Schedule['latest']} latest */
function latestPlan(latest) {
  if (!latest) return '';
  const change = latest.previousId && `${latest.joined.length} parcels joined, ${latest.left.length} left`;
  return runLink(latest.id, change || timeText(latest.finished));
}

/** @param {Schedule} schedule */
function cellsOfSchedule(schedule) {
  const { name, run, cron, timeZone, next, last, latest, error } = schedule;
  const edit = actionButton(name, () => editSchedule(schedule), { className: 'quiet', title: 'Edit' });
  return [
    element('div', {}, edit, element('small', {}, run?.scenario ?? '')),
    element(
      'div',
      {},
      cron ? `${cron} (${timeZone})` : '',
      element('small', {}, `next: ${timeText(next)}`),
      error ?? last?.error ?? latestPlan(latest),
    ),
    deleteButton(`the schedule ${name}`, schedulePath(name), listSchedules),
  ];
}

/** @returns {Promise<void>} */
export async function listSchedules() {
  if (find('#scheduling').hidden) return;
  ({ schedules } = await callForJson('/api/schedules'));
  fillTable('schedules', schedules, cellsOfSchedule);
}

async function saveSchedule() {
  const [name, cron, timeZone, budget] = ['name', 'cron', 'zone', 'budget'].map(field =>
    scheduleField(field).value.trim(),
  );
  const isTaken = name !== edited && schedules.some(schedule => schedule.name === name);
  if (isTaken && !confirm(`Replace the schedule ${name}?`)) return;

  // Options that this form does not have stay as they were.
  const scenario = findAs('#schedule-scenario', HTMLSelectElement).value;
  const run = { ...schedules.find(schedule => schedule.name === edited)?.run, scenario, budget: budget || undefined };
  say('#schedule-saved');

  /** @type {Schedule} */
  const { upcoming = [], warning = '' } = await sendJson('PUT', schedulePath(name), { cron, timeZone, run });
  edited = name;
  say('#schedule-saved', `Saved. It runs next on ${upcoming.map(timeText).join('; ')}, by your own clock. ${warning}`);
  await listSchedules();
}

export function connectSchedules() {
  scheduleField('zone').value = Intl.DateTimeFormat().resolvedOptions().timeZone;
  onSubmit('#schedule', saveSchedule);
}
