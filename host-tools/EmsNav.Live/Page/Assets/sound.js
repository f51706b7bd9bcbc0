// The unit's tones and speech. A browser plays nothing until the page has been touched, so the switch shows whether it can.
const SPEECH_HERTZ = 16000;
const TONE_GAIN = 0.3;

/** Speech starts this long after it comes, so that the next piece can join on with no gap. */
const LEAD_SECONDS = 0.08;

const control = document.querySelector('#sound');
const speech = new Set();
let audio;
let tune;
let speechEndsAt = 0;
let isMuted = false;

const isOn = () => !isMuted && audio?.state === 'running';

/** Plays one of the unit's noises: a tune, a piece of speech, or the order to stop speaking. */
export function play(noise) {
  if (noise.notes) {
    playTune(noise.notes);
  } else if (noise.speech) {
    speak(noise.speech);
  } else {
    hush();
  }
}

/** Plays pairs of hertz and milliseconds, in place of any other tune. */
export function playTune(notes) {
  if (!isOn()) {
    return;
  }
  tune?.disconnect();
  tune = new OscillatorNode(audio, { type: 'square' });
  const volume = new GainNode(audio, { gain: 0 });
  let at = audio.currentTime;
  for (let i = 0; i < notes.length; i += 2) {
    tune.frequency.setValueAtTime(notes[i], at);
    volume.gain.setValueAtTime(notes[i] ? TONE_GAIN : 0, at);
    at += notes[i + 1] / 1000;
  }
  tune.connect(volume).connect(audio.destination);
  tune.start();
  tune.stop(at);
}

export function hush() {
  speech.forEach(piece => piece.stop());
  speech.clear();
  speechEndsAt = 0;
}

/** Queues 16-bit little-endian samples, given in Base64. */
function speak(base64) {
  if (!isOn()) {
    return;
  }
  const bytes = new DataView(Uint8Array.from(atob(base64), letter => letter.charCodeAt(0)).buffer);
  const buffer = new AudioBuffer({ length: bytes.byteLength / 2, sampleRate: SPEECH_HERTZ });
  buffer.copyToChannel(Float32Array.from({ length: buffer.length }, (_, i) => bytes.getInt16(2 * i, true) / 32768), 0);
  const piece = new AudioBufferSourceNode(audio, { buffer });
  const at = speechEndsAt > audio.currentTime ? speechEndsAt : audio.currentTime + LEAD_SECONDS;
  piece.connect(audio.destination);
  piece.addEventListener('ended', () => speech.delete(piece));
  piece.start(at);
  speech.add(piece);
  speechEndsAt = at + buffer.duration;
}

function showState() {
  control.setAttribute('aria-checked', isOn());
  if (!isOn()) {
    // What was cut short by a phone call must not be finished after it.
    hush();
    tune?.disconnect();
  }
}

function wake() {
  if (!audio) {
    // Otherwise an iPhone's silent switch would mute the guidance.
    if (navigator.audioSession) {
      navigator.audioSession.type = 'playback';
    }
    audio = new AudioContext();
    audio.addEventListener('statechange', showState);
  }
  audio.resume().then(showState, showState);
}

control.addEventListener('click', () => {
  isMuted = isOn();
});
document.addEventListener('click', wake);
