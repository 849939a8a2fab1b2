let playing: { button: HTMLButtonElement; context: AudioContext; timer: number } | undefined;

/** How far ahead notes are handed to the browser, in seconds. */
const horizon = 1.5;

function stopPlaying(): void {
  if (!playing) return;
  clearInterval(playing.timer);
  void playing.context.close();
  playing.button.setAttribute("aria-pressed", "false");
  playing = undefined;
}

/** A plucked tone that dies away; for a drum, a short knock. */
function sound(
  output: AudioNode,
  wave: PeriodicWave,
  start: number,
  seconds: number,
  key: number,
  loudness: number,
): void {
  const { context } = output;
  const isDrum = key < 0;
  const end = start + (isDrum ? 0.06 : Math.max(0.05, seconds));
  const oscillator = new OscillatorNode(context, {
    periodicWave: wave,
    frequency: 440 * 2 ** ((Math.abs(key) + (isDrum ? 12 : 0) - 69) / 12),
  });
  const envelope = new GainNode(context, { gain: 0 });
  envelope.gain.setTargetAtTime(0.25 * loudness, start, 0.004);
  envelope.gain.setTargetAtTime(0.06 * loudness, start + 0.02, 0.5);
  envelope.gain.setTargetAtTime(0, end - 0.02, 0.03);
  oscillator.connect(envelope).connect(output);
  oscillator.start(start);
  oscillator.stop(end + 0.2);
}

/** `written` has `start,length,key,loudness` for each note, in order; all but the key in hundredths. */
function togglePlaying(self: HTMLButtonElement, written: string): void {
  const wasPlaying = playing?.button === self;
  stopPlaying();
  if (wasPlaying) return;
  const context = new AudioContext();
  const output = new DynamicsCompressorNode(context);
  output.connect(context.destination);
  const wave = new PeriodicWave(context, { imag: [0, 1, 0.5, 0.25, 0.14, 0.06, 0.03] });
  const notes = written.split(" ").map((note) => note.split(",").map(Number));
  const origin = context.currentTime + 0.1;
  const end =
    origin + notes.reduce((last, [start = 0, length = 0]) => Math.max(last, start + length), 0) / 100 + 0.3;
  const feed = (): void => {
    while (notes[0] && origin + (notes[0][0] ?? 0) / 100 < context.currentTime + horizon) {
      const [start = 0, length = 0, key = 60, loudness = 70] = notes.shift() ?? [];
      sound(output, wave, origin + start / 100, length / 100, key, loudness / 100);
    }
    if (context.currentTime > end) stopPlaying();
  };
  playing = { button: self, context, timer: setInterval(feed, 200) };
  self.setAttribute("aria-pressed", "true");
  feed();
}
