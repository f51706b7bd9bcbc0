// Requests to the unit, and the key that they carry.
const TIMEOUT_MS = 3500;
const unlock = document.querySelector('#unlock');

let key = recall();

/** Asks the unit, and gives its JSON if there is any. Throws an error whose message can be shown. */
export async function ask(path, body, timeoutMs = TIMEOUT_MS) {
  const sentKey = key;
  const response = await fetch(`unit/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: { 'X-Unit-Key': sentKey || 'none', 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => Promise.reject(new Error('The unit does not answer.')));
  if (response.status === 401 && sentKey === key && !unlock.open) {
    unlock.querySelector('p').textContent = key
      ? "That is not this unit's key. Type the one in page.key on its card."
      : 'Type the key that the unit gave when it started. It is also in page.key on its card.';
    unlock.showModal();
  }
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.status === 204 ? null : response.json();
}

function recall() {
  try {
    return localStorage.getItem('key');
  } catch {
    return null;
  }
}

function keep(text) {
  key = text.replace(/[^a-z0-9]/gi, '');
  unlock.close();
  try {
    localStorage.setItem('key', key);
  } catch {
    // A browser that stores nothing asks again next time.
  }
}

/** A link carries the key after a #, which browsers never send. It is then taken out of the address bar. */
function takeKeyFromLink() {
  const given = new URLSearchParams(location.hash.slice(1)).get('key');
  if (given) {
    keep(given);
    history.replaceState(null, '', location.pathname);
  }
}

takeKeyFromLink();
addEventListener('hashchange', takeKeyFromLink);
unlock.querySelector('form').addEventListener('submit', event => {
  event.preventDefault();
  keep(unlock.querySelector('input').value);
  event.target.reset();
});
