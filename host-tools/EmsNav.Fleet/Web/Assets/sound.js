// The console's sounds. A browser plays none until the page has had a click or a key.

/** Each is pairs of a pitch in hertz and a length in seconds. */
const tunes = {
  emergency: { wave: 'square', volume: 0.2, notes: [[960, 0.25], [720, 0.25], [960, 0.25], [720, 0.25]] },
  offline: { wave: 'triangle', volume: 0.4, notes: [[440, 0.3], [330, 0.5]] },
  attention: { wave: 'sine', volume: 0.35, notes: [[660, 0.15], [880, 0.3]] },
  answer: { wave: 'sine', volume: 0.25, notes: [[1040, 0.15]] },
};
const fadeSeconds = 0.02;
const context = new AudioContext();

['click', 'keydown'].forEach(gesture => document.addEventListener(gesture, () => isMuted() && context.resume(), true));

export const isMuted = () => context.state !== 'running';

export function play(name) {
  const { wave, volume, notes } = tunes[name];
  let at = context.currentTime;
  for (const [frequency, seconds] of isMuted() ? [] : notes) {
    const [tone, level] = [new OscillatorNode(context, { type: wave, frequency }), new GainNode(context, { gain: volume })];
    level.gain.setTargetAtTime(0, at + seconds - 3 * fadeSeconds, fadeSeconds);
    tone.connect(level).connect(context.destination);
    tone.start(at);
    tone.stop((at += seconds));
  }
}
