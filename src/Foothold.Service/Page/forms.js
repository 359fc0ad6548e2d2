import { element, find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';

/** @param {unknown} error */
export const messageOf = error => (error instanceof Error ? error.message : String(error));

/**
 * Text that is set again is read out again by a screen reader, so it is left alone while it is the same.
 * @type {(selector: string, text?: string) => void}
 */
export function say(selector, text = '') {
  if (find(selector).textContent !== text) find(selector).textContent = text;
}

/**
 * Runs an action unless the button's last is still going, and shows any error in the nearest place for one. The button
 * is not disabled meanwhile, as it would lose the keyboard's focus.
 * @type {(button: HTMLElement, action: () => unknown) => Promise<void>}
 */
async function act(button, action) {
  if (button.ariaDisabled === 'true') return;
  const alert = button.closest(':has(> .error)')?.querySelector(':scope > .error') ?? find('#offline');
  alert.textContent = '';
  button.ariaDisabled = 'true';
  try {
    await action();
  } catch (error) {
    alert.textContent = messageOf(error);
    alert.scrollIntoView({ block: 'nearest' });
  }
  button.ariaDisabled = null;
}

/** @type {(selector: string, action: (form: HTMLFormElement) => unknown) => void} */
export function onSubmit(selector, action) {
  const form = findAs(selector, HTMLFormElement);
  form.addEventListener('submit', event => {
    event.preventDefault();
    act(find('button:not([type=button])', form), () => action(form));
  });
}

/** @type {(button: HTMLElement, action: () => unknown) => HTMLElement} */
export function onClick(button, action) {
  button.addEventListener('click', () => act(button, action));
  return button;
}

/** @type {(text: string, action: () => unknown, properties?: object) => HTMLElement} */
export const actionButton = (text, action, properties = {}) =>
  onClick(element('button', { type: 'button', ...properties }, text), action);

/** @type {(selector: string, texts: string[]) => void} */
export function fillList(selector, texts) {
  find(selector).replaceChildren(...texts.map(text => element('li', {}, text)));
}
