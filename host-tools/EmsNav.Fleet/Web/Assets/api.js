// Calls to the server's API.
import { inChosenUnits } from './format.js';

const timeoutMilliseconds = 20000;
const ticker = new Worker('console/ticker.js');
const sleepers = new Map();
let sleeps = 0;

ticker.onmessage = ({ data: number }) => sleepers.get(number)?.();

export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Resolves to the answer's JSON. Throws an ApiError whose message is fit to show; its status is 0 if there was no answer. */
export async function call(method, path, body) {
  let response;
  try {
    response = await fetch(`api/v1/${path}`, {
      method,
      headers: { 'X-Requested-With': 'console', ...(body && { 'Content-Type': 'application/json' }) },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(timeoutMilliseconds),
    });
  } catch {
    throw new ApiError(0, 'The server did not answer.');
  }
  const answer = await response.json().catch(() => undefined);
  if (!response.ok || (answer === undefined && response.status !== 204)) {
    throw new ApiError(response.status, inChosenUnits(answer?.detail ?? `The server failed (${response.status}).`));
  }
  return answer;
}

export const get = (path, query) => call('GET', query ? `${path}?${new URLSearchParams(query)}` : path);

/** Runs a task again and again, with a pause between the end of one run and the start of the next. It ends by returning false. */
export async function repeat(milliseconds, task) {
  // One fault in drawing must not stop the console for the rest of the shift.
  while ((await task().catch(error => reportError(error))) !== false) {
    await sleep(milliseconds);
  }
}

/** By the worker's timer or the page's own, whichever is first, since the worker may have failed to load. */
async function sleep(milliseconds) {
  const number = ++sleeps;
  await new Promise(wake => {
    sleepers.set(number, wake);
    ticker.postMessage([number, milliseconds]);
    setTimeout(wake, milliseconds);
  });
  sleepers.delete(number);
}
