// Holds one instance of the compiler, and answers one question at a time.

import { ask, initSync } from "garterc";

/** @type {(message: import("./questions.js").Message) => void} */
const send = postMessage;
const decoder = new TextDecoder();
let panic = "";

Object.assign(globalThis, {
  garterc: {
    print: (/** @type {Uint8Array} */ bytes) =>
      send({ printed: decoder.decode(bytes, { stream: true }) }),
    panicked: (/** @type {string} */ message) => (panic = message),
  },
});

onmessage = ({ data: { module, question } }) => {
  try {
    const { memory } = initSync({ module });
    send({ answer: ask(question), bytes: memory.buffer.byteLength });
  } catch (error) {
    send({ crash: explainCrash(String(error)) });
  }
};

/** @param {string} error Each browser has its own words. */
function explainCrash(error) {
  if (panic) {
    return `The compiler ${panic}\nThis is a bug in garterc, not in your program. Please report it, with a link to the program.`;
  }
  if (/call stack|recursion|out of bounds/.test(error)) {
    return "This program is nested too deeply for a browser's stack. Installed, garterc has a much larger one.";
  }
  return `The compiler has run out of memory (${error}).`;
}
