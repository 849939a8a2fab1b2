/** How far ahead notes are handed to the browser, and how long it gets to start, in seconds. */
const horizon = 1.5;
const headStart = 0.1;

/** A plucked tone that dies away; for a drum, a short knock. */
function sound(output: AudioNode, start: number, seconds: number, key: number, loudness: number): void {
  const { context } = output;
  const isDrum = key < 0;
  const end = start + (isDrum ? 0.06 : Math.max(0.05, seconds));
  const oscillator = new OscillatorNode(context, {
    periodicWave: waveOf(context),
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

let wave: PeriodicWave | undefined;

function waveOf(context: BaseAudioContext): PeriodicWave {
  wave ??= new PeriodicWave(context, { imag: [0, 1, 0.5, 0.25, 0.14, 0.06, 0.03] });
  return wave;
}

/** Plays a piece once, from some time of it. The sound and the lights go by the same clock. */
class Player {
  private readonly output: DynamicsCompressorNode;
  private readonly started: number;
  private readonly waiting: Tone[];
  private readonly end: number;
  private readonly timer: number;
  private frame = 0;

  /** `from` is in the piece's milliseconds. */
  constructor(
    private readonly context: AudioContext,
    private readonly piece: Piece,
    private readonly from: number,
    private readonly speed: number,
    private readonly listener: { onLit(spots: number[]): void; onEnd(): void },
  ) {
    this.output = new DynamicsCompressorNode(context);
    this.output.connect(context.destination);
    this.started = context.currentTime + headStart;
    this.waiting = piece.tones.filter(([, end]) => end > from).reverse();
    this.end = piece.tones.reduce((last, [, end]) => Math.max(last, end), 0);
    // A hidden tab draws no frames, but must go on playing.
    this.timer = setInterval(() => this.feed(), 200);
    this.feed();
    this.light();
  }

  /** The time of the piece that is being heard. */
  get position(): number {
    const { currentTime, outputLatency = 0 } = this.context;
    return this.from + 1000 * this.speed * Math.max(0, currentTime - outputLatency - this.started);
  }

  stop(): void {
    clearInterval(this.timer);
    cancelAnimationFrame(this.frame);
    this.output.disconnect();
    this.listener.onLit([]);
  }

  private clockAt(time: number): number {
    return this.started + Math.max(0, time - this.from) / 1000 / this.speed;
  }

  private feed(): void {
    const now = this.context.currentTime;
    for (
      let next = this.waiting.at(-1);
      next && this.clockAt(next[0]) < now + horizon;
      next = this.waiting.at(-1)
    ) {
      const [start, end, key, loudness] = this.waiting.pop() as Tone;
      sound(this.output, this.clockAt(start), this.clockAt(end) - this.clockAt(start), key, loudness / 100);
    }
    if (now > this.clockAt(this.end) + 0.4) this.listener.onEnd();
  }

  private light(): void {
    const { position } = this;
    const lit = this.piece.lights.filter(([start, end]) => start <= position && position < end);
    this.listener.onLit([...new Set(lit.map(([, , spot]) => spot))]);
    this.frame = requestAnimationFrame(() => this.light());
  }
}
