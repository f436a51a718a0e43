// Keeps the public page up to date, and says when it cannot. The page holds the words for that.
'use strict';

const POLL_INTERVAL_MS = 60000;
const REQUEST_TIMEOUT_MS = 15000;
const STALE_AFTER_MS = 3 * POLL_INTERVAL_MS;

let lastContact = Date.now();

async function refresh() {
  if (document.hidden) {
    return;
  }

  // A phone that wakes shows an old page until the answer comes.
  if (Date.now() - lastContact > STALE_AFTER_MS) {
    showContactLost();
  }

  try {
    showPage(await fetchPage());
    lastContact = Date.now();
  } catch {
    showContactLost();
  }
}

async function fetchPage() {
  const response = await fetch(location.href, { signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) });
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

function showPage(page) {
  const focusedId = document.activeElement.id;
  const main = page.querySelector('main');
  if (!main) {
    throw new Error('Another page answered, such as a hotspot\'s.');
  }

  document.querySelector('main').replaceWith(main);
  document.title = page.title;
  document.getElementById(focusedId)?.focus({ preventScroll: true });
}

function showContactLost() {
  document.getElementById('lost').hidden = false;
}

document.addEventListener('visibilitychange', refresh);
setInterval(refresh, POLL_INTERVAL_MS);
