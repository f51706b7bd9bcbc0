// The content security policy lets no string become markup unless this policy passes it. It passes only the two that Leaflet
// uses on itself, so no slip in the console can turn a caller's words into an element.
window.trustedTypes?.createPolicy('default', {
  createHTML: text => (text === '' || text === '<svg/>' ? text : null),
  createScriptURL: url => (url === 'console/ticker.js' ? url : null),
});
