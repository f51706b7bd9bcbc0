// Signing in and out, and changing one's password.
import { call, get } from './api.js';
import { find, show, submitting, toast } from './dom.js';

/** Resolves to the session once somebody is signed in. */
export async function signIn() {
  let session = await get('session').catch(() => ({ hasDispatchers: true }));
  if (!session.name) {
    const form = find('#sign-in');
    form.hidden = false;
    find('#no-dispatchers').hidden = session.hasDispatchers;
    form.elements.namedItem('name').focus();
    session = await new Promise(resolve => onSubmit(form, async fields => resolve(await call('POST', 'session', fields))));
    form.hidden = true;
  }

  const dialog = find('#password');
  const passwordForm = dialog.querySelector('form');
  show(find('#user'), session.name, session.isReadOnly && ' (read-only)');
  find('#sign-out').onclick = () =>
    call('DELETE', 'session').then(
      () => location.reload(),
      error => toast(error.message),
    );
  find('#change-password').onclick = () => dialog.showModal();
  passwordForm.onreset = () => dialog.close();
  onSubmit(passwordForm, fields => call('PUT', 'session/password', fields));
  return session;
}

function onSubmit(form, action) {
  form.onsubmit = submitting(async fields => {
    show(form.querySelector('.error'));
    try {
      await action(fields);
      form.reset();
    } catch (error) {
      show(form.querySelector('.error'), error.message);
    }
  });
}
