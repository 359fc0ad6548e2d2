import { find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';

/** @param {unknown} error */
export const messageOf = error => (error instanceof Error ? error.message : String(error));

/**
 * Runs an action when a form is sent, and shows any error on the form.
 * @param {HTMLFormElement} form
 * @param {() => Promise<void>} action
 */
export function onSubmit(form, action) {
  const button = findAs('button', HTMLButtonElement, form);
  form.addEventListener('submit', async event => {
    event.preventDefault();
    form.querySelectorAll('[role]').forEach(message => message.replaceChildren());
    button.disabled = true;
    try {
      await action();
    } catch (error) {
      find('.error', form).textContent = messageOf(error);
    }
    button.disabled = false;
  });
}
