'use strict';
const lost = document.getElementById('lost');
const dialog = document.querySelector('dialog');
const form = dialog.querySelector('form');
const refusal = document.getElementById('refusal');
let shown = null;
let lastContact = Date.now();
let action = null;

function showLost(isLost) {
  const asOf = document.querySelector('main time').textContent;
  const text = isLost ? `✕ No contact with the daemon. What you see is from ${asOf}, and no alerts may be going out.` : '';
  if (lost.textContent !== text) lost.textContent = text;
  lost.hidden = !isLost;
  document.body.classList.toggle('is-lost', isLost);
}

async function refresh() {
  try {
    const response = await fetch(location.href, { cache: 'no-store', signal: AbortSignal.timeout(8000) });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const main = page.querySelector('main');
    if (main.innerHTML !== shown) {
      // Someone working by keyboard keeps their place.
      const focused = document.activeElement;
      shown = main.innerHTML;
      document.querySelector('main').replaceWith(main);
      document.title = page.title;
      if (!focused.isConnected) {
        const label = focused.getAttribute('aria-label');
        (document.getElementById(focused.id) ?? [...main.querySelectorAll('[tabindex]')].find(other => other.getAttribute('aria-label') === label))
          ?.focus({ preventScroll: true });
      }
    }
    lastContact = Date.now();
    showLost(false);
  } catch {
    showLost(true);
  }
}

async function poll() {
  if (!document.hidden) await refresh();
  setTimeout(poll, 2000);
}

// A phone that wakes shows an old page until the next answer comes.
document.addEventListener('visibilitychange', () => {
  if (!document.hidden && Date.now() - lastContact > 60000) {
    showLost(true);
    refresh();
  }
});

document.addEventListener('click', event => {
  const button = event.target.closest('button[data-post]');
  if (!button) return;
  action = { ...button.dataset };
  document.getElementById('asking').textContent = button.textContent;
  for (const fields of form.querySelectorAll('fieldset')) {
    fields.hidden = fields.disabled = !action.asks?.includes(fields.dataset.asks);
    for (const input of fields.querySelectorAll('input')) input.value = '';
  }
  form.elements.by.value ||= localStorage.by ?? '';
  form.elements.token.value ||= localStorage.token ?? '';
  refusal.textContent = '';
  dialog.showModal();
  if (form.elements.token.value && !action.asks) form.querySelector('button').focus();
});

document.getElementById('cancel').addEventListener('click', () => dialog.close());

form.addEventListener('submit', async event => {
  event.preventDefault();
  const { token, ...fields } = Object.fromEntries(new FormData(form));
  try {
    const response = await fetch(action.post, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}` },
      body: JSON.stringify({ ...fields, gauge: action.gauge }),
      signal: AbortSignal.timeout(8000),
    });
    if (!response.ok) {
      refusal.textContent = (await response.json()).error;
      return;
    }
  } catch {
    refusal.textContent = 'That did not reach the daemon.';
    return;
  }
  Object.assign(localStorage, { by: fields.by, token });
  dialog.close();
  await refresh();
});

setTimeout(poll, 2000);
