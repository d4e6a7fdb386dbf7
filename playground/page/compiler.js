// Asks the compiler, which runs in workers. Whatever goes wrong there, a worker is simply ended,
// and the next question gets a new one.

import { bundled, unpack } from "./bundled.js";

/** @import { Answer, Message, Questions } from "./questions.js" */

/** A question waits so many milliseconds for the one before it, which is cheaper than a new worker. */
const PATIENCE = 200;
/** WebAssembly never gives memory back, so a worker that has taken more than this is ended. */
const MOST_BYTES_KEPT = 128 << 20;
const UNSUPPORTED =
  "The compiler cannot start. It needs a browser of 2024 or later, with WebAssembly and workers allowed.";

const script = URL.createObjectURL(new Blob([bundled.worker], { type: "text/javascript" }));
const compiled = unpack(bundled.compiler, Infinity)
  .then(async (module) => WebAssembly.compile(await module.arrayBuffer()))
  .catch(() => undefined);

/** @type {Lane[]} */
const lanes = [];

/** Ends all the work that is under way. Each question is answered with an error that says so. */
export function stopAll() {
  for (const lane of lanes) lane.stop();
}

/** A series of questions, in which each makes the one before it needless. */
export class Lane {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((answer: Answer<any>) => void) | undefined} Answers the question that is under way. */
  #settle;
  /** @type {Promise<unknown> | undefined} */
  #answered;
  #turns = 0;
  /** The questions up to this turn are not to start. */
  #stopped = 0;

  constructor() {
    lanes.push(this);
  }

  /**
   * The answer, unless another question has been asked by then.
   * @template {keyof Questions} Kind
   * @param {Kind} kind
   * @param {Questions[Kind][0]} parts
   * @param {(text: string) => void} print Takes the output as it comes.
   * @returns {Promise<Answer<Questions[Kind][1]> | undefined>}
   */
  async ask(kind, parts, print = () => {}) {
    const turn = (this.#turns += 1);
    // Half of a surrogate pair is no character, and Rust would refuse it.
    const question = JSON.stringify({ kind, ...parts }, (_, it) =>
      typeof it === "string" ? it.toWellFormed() : it,
    );
    const module = await compiled;
    if (this.#settle)
      await Promise.race([this.#answered, new Promise((done) => setTimeout(done, PATIENCE))]);
    if (turn !== this.#turns) return undefined;
    if (turn <= this.#stopped) return { error: "Stopped." };
    if (!module) return { error: UNSUPPORTED };
    if (this.#settle) this.#end({ error: "" });

    const worker = (this.#worker ??= new Worker(script));
    worker.onerror = () => this.#end({ error: UNSUPPORTED });
    worker.onmessage = (/** @type {MessageEvent<Message>} */ { data }) => {
      if ("crash" in data) this.#end({ error: data.crash });
      else if ("answer" in data) this.#end(JSON.parse(data.answer), data.bytes <= MOST_BYTES_KEPT);
      else if (turn === this.#turns) print(data.printed);
    };
    worker.postMessage({ module, question });
    /** @type {Promise<Answer<any>>} */
    const answered = new Promise((settle) => (this.#settle = settle));
    this.#answered = answered.then(() => {});
    const answer = await answered;
    return turn === this.#turns ? answer : undefined;
  }

  stop() {
    this.#stopped = this.#turns;
    if (this.#settle) this.#end({ error: "Stopped." });
  }

  /** @param {Answer<unknown>} answer */
  #end(answer, keepsWorker = false) {
    if (this.#worker && !keepsWorker) {
      this.#worker.onmessage = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    this.#settle?.(answer);
    this.#settle = undefined;
  }
}
