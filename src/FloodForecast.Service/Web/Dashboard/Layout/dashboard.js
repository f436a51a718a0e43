// Keeps the page up to date, says when the daemon cannot be reached, and posts the operator's changes.
'use strict';

const POLL_INTERVAL_MS = 2000;
const REQUEST_TIMEOUT_MS = 8000;
const STALE_AFTER_MS = 60000;

const lostBanner = document.getElementById('lost');
const dialog = document.querySelector('dialog');
const form = dialog.querySelector('form');
const refusal = document.getElementById('refusal');
const answers = document.getElementById('answers');
const suggestedButton = document.getElementById('suggested');
const insistButton = document.getElementById('insist');
const sendButton = document.getElementById('send');

let shownHtml = null;
let lastContact = Date.now();

// The data-post, data-asks and data-gauge of the button that opened the dialog.
let action = null;

// Keeping the page up to date

async function poll() {
  if (!document.hidden) {
    await refresh();
  }
  setTimeout(poll, POLL_INTERVAL_MS);
}

async function refresh() {
  try {
    showPage(await fetchPage());
    lastContact = Date.now();
    showContactLost(false);
  } catch {
    showContactLost(true);
  }
}

async function fetchPage() {
  const response = await fetch(location.href, { cache: 'no-store', signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) });
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

function showPage(page) {
  const main = page.querySelector('main');
  if (main.innerHTML === shownHtml) {
    return;
  }

  const focused = document.activeElement;
  shownHtml = main.innerHTML;
  document.querySelector('main').replaceWith(main);
  document.title = page.title;

  // Someone working by keyboard keeps their place.
  if (!focused.isConnected) {
    findReplacement(focused, main)?.focus({ preventScroll: true });
  }
}

// Links and buttons are known by their id, and tables by their label.
function findReplacement(element, main) {
  const label = element.getAttribute('aria-label');
  const tables = [...main.querySelectorAll('[tabindex]')];
  return document.getElementById(element.id) ?? tables.find(table => table.getAttribute('aria-label') === label);
}

function showContactLost(isLost) {
  const asOf = document.querySelector('main time').textContent;
  const warning = `✕ No contact with the daemon. What you see is from ${asOf}, and no alerts may be going out.`;
  const text = isLost ? warning : '';

  // A screen reader would announce the banner again each time that it was set.
  if (lostBanner.textContent !== text) {
    lostBanner.textContent = text;
  }
  lostBanner.hidden = !isLost;
  document.body.classList.toggle('is-lost', isLost);
}

// A phone that wakes shows an old page until the next answer comes.
function warnIfStale() {
  if (!document.hidden && Date.now() - lastContact > STALE_AFTER_MS) {
    showContactLost(true);
    refresh();
  }
}

// The operator's dialog

function openDialog(event) {
  const button = event.target.closest('button[data-post]');
  if (!button) {
    return;
  }

  action = { ...button.dataset };
  document.getElementById('asking').textContent = button.textContent;
  showAskedFields();
  const hasLogin = recallLogin();
  showRefusal({});
  dialog.showModal();

  const isReadyToConfirm = hasLogin && !action.asks;
  if (isReadyToConfirm) {
    sendButton.focus();
  }
}

// Returns whether there is nothing to type. The form has no such fields if the browser itself is logged in.
function recallLogin() {
  const { by, token } = form.elements;
  if (!token) {
    return true;
  }

  by.value ||= localStorage.by ?? '';
  token.value ||= localStorage.token ?? '';
  return token.value !== '';
}

// A password is not kept, since the next person at this browser would act in its owner's name.
function rememberLogin(kind, name, secret) {
  if (secret) {
    localStorage.by = name;
    localStorage.token = kind === 'token' ? secret : '';
  }
}

// No other site can send these. The login is in Base64, since a header holds only ASCII.
function loginHeaders(name, secret) {
  const headers = { 'X-Requested-With': 'dashboard' };
  if (secret) {
    const bytes = new TextEncoder().encode(`${name.replaceAll(':', ' ')}:${secret}`);
    headers.Authorization = `Typed ${btoa(String.fromCharCode(...bytes))}`;
  }
  return headers;
}

function showAskedFields() {
  for (const fieldset of form.querySelectorAll('fieldset')) {
    const isAsked = action.asks?.includes(fieldset.dataset.asks);
    fieldset.hidden = !isAsked;
    fieldset.disabled = !isAsked;
    for (const input of fieldset.querySelectorAll('input')) {
      input.value = '';
    }
  }
}

// A staff reading that seems wrong comes back with a question, and each answer to that is one tap.
function showRefusal({ error, question, stage, discharge, suggested }) {
  refusal.textContent = question ?? error ?? '';
  answers.hidden = !question;
  sendButton.hidden = Boolean(question);
  insistButton.textContent = `${stage ?? discharge} is right`;
  suggestedButton.textContent = `I meant ${suggested}`;
  suggestedButton.value = suggested ?? '';
  suggestedButton.hidden = !suggested;
}

function takeSuggestion() {
  form.elements.stage.value = suggestedButton.value;
  form.elements.discharge.value = suggestedButton.value;
  send({ confirm: true });
}

function submitDialog(event) {
  event.preventDefault();
  send({});
}

async function send(answer) {
  const { token, ...fields } = Object.fromEntries(new FormData(form));
  const refused = await post(token, { ...fields, ...answer });
  if (refused !== null) {
    showRefusal(refused);
    refusal.scrollIntoView();
    return;
  }

  dialog.close();
  await refresh();
}

// Returns the daemon's refusal, or null if the change was made.
async function post(token, fields) {
  try {
    const response = await fetch(action.post, {
      method: 'POST',
      headers: loginHeaders(fields.by, token),
      body: JSON.stringify({ ...fields, gauge: action.gauge }),
      signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
    });
    if (!response.ok) {
      return await response.json();
    }

    rememberLogin(response.headers.get('X-Login'), fields.by, token);
    return null;
  } catch {
    return { error: 'That did not reach the daemon.' };
  }
}

document.addEventListener('visibilitychange', warnIfStale);
document.addEventListener('click', openDialog);
document.getElementById('cancel').addEventListener('click', () => dialog.close());
form.addEventListener('submit', submitDialog);
form.elements.stage.addEventListener('input', () => showRefusal({}));
form.elements.discharge.addEventListener('input', () => showRefusal({}));
suggestedButton.addEventListener('click', takeSuggestion);
insistButton.addEventListener('click', () => send({ confirm: true }));
setTimeout(poll, POLL_INTERVAL_MS);
