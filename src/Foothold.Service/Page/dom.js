// Users' text only ever enters the page as text nodes.
const $ = selector => document.querySelector(selector);
const element = (tag, properties, ...children) => { const node = Object.assign(document.createElement(tag), properties); node.append(...children); return node; };
const figure = number => number == null ? '–' : number.toLocaleString('en', { maximumSignificantDigits: 4 });
const percent = share => share == null ? '–' : `${(share * 100).toLocaleString('en', { maximumFractionDigits: 1 })}%`;
const moment = text => text ? new Date(text).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }) : '–';

function onSubmit(form, action) {
  form.addEventListener('submit', async event => {
    event.preventDefault();
    form.querySelectorAll('[role]').forEach(message => { message.textContent = ''; });
    form.querySelector('button').disabled = true;
    await action().catch(error => { form.querySelector('.error').textContent = error.message; });
    form.querySelector('button').disabled = false;
  });
}
