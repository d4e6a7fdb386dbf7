// What two sequences have in common, by Bram Cohen's patience diff: items that occur once in each
// are matched first. What lies between those is matched by the longest common subsequence.

/** @typedef {[before: number, after: number]} Match */

/** A gap whose table would have more cells than this is taken to have nothing in common. */
const MAX_CELLS = 1_000_000;
const LEAST_LIKENESS = 0.4;

/**
 * The pairs of equal items that are kept, in order.
 * @param {string[]} before
 * @param {string[]} after
 */
export function matches(before, after) {
  /** @type {Match[]} */
  const found = [];
  let [a, b] = [0, 0];
  const isSmall = before.length * after.length <= MAX_CELLS;
  const anchors = isSmall ? [] : increasing(uniquePairs(before, after));
  for (const [endA, endB] of [...anchors, [before.length, after.length]]) {
    while (a < endA && b < endB && before[a] === after[b]) found.push([a++, b++]);
    for (const [i, j] of longestCommon(before.slice(a, endA), after.slice(b, endB))) {
      found.push([a + i, b + j]);
    }
    if (endA < before.length) found.push([endA, endB]);
    [a, b] = [endA + 1, endB + 1];
  }
  return found;
}

/**
 * @param {string[]} before
 * @param {string[]} after
 * @returns {Match[]}
 */
function uniquePairs(before, after) {
  const [inBefore, inAfter] = [before, after].map((items) => {
    /** @type {Map<string, number>} */
    const positions = new Map();
    items.forEach((item, at) => positions.set(item, positions.has(item) ? -1 : at));
    return positions;
  });
  const pairs = [...inBefore].map(
    ([item, at]) => /** @type {Match} */ ([at, inAfter.get(item) ?? -1]),
  );
  return pairs.filter(([a, b]) => a >= 0 && b >= 0);
}

/**
 * The longest run of the pairs in which the second numbers rise too, by patience sorting.
 * @param {Match[]} pairs
 */
function increasing(pairs) {
  /** @typedef {{pair: Match, below: Card | undefined}} Card */
  /** @type {Card[]} */
  const tops = [];
  for (const pair of pairs) {
    let [low, high] = [0, tops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (tops[middle].pair[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    tops[low] = { pair, below: tops[low - 1] };
  }
  const run = [];
  for (let card = tops.at(-1); card; card = card.below) run.push(card.pair);
  return run.reverse();
}

/**
 * The pairs, in order, whose likenesses have the greatest sum. A likeness is from 0 to 1.
 * @template Item
 * @param {Item[]} before
 * @param {Item[]} after
 * @param {(old: Item, now: Item) => number} likeness
 */
function longestCommon(before, after, likeness = (old, now) => Number(old === now)) {
  /** @type {Match[]} */
  const found = [];
  if (!before.length || !after.length || before.length * after.length > MAX_CELLS) return found;
  const width = after.length + 1;
  const best = new Float64Array((before.length + 1) * width);
  /** @type {(a: number, b: number) => number} */
  const pairing = (a, b) => {
    const gain = likeness(before[a], after[b]);
    return gain ? gain + best[(a + 1) * width + b + 1] : -1;
  };
  for (let a = before.length - 1; a >= 0; a -= 1) {
    for (let b = after.length - 1; b >= 0; b -= 1) {
      const cell = a * width + b;
      best[cell] = Math.max(pairing(a, b), best[cell + 1], best[cell + width]);
    }
  }
  for (let a = 0, b = 0; a < before.length && b < after.length;) {
    const [lastA, lastB] = found.at(-1) ?? [-1, -1];
    // On a tie the side that has skipped less skips, so that the next match is a near one.
    const gain = best[(a + 1) * width + b] - best[a * width + b + 1] || b - lastB - (a - lastA);
    if (pairing(a, b) === best[a * width + b]) found.push([a++, b++]);
    else if (gain >= 0) a += 1;
    else b += 1;
  }
  return found;
}

/**
 * The pairs of lines that have enough words in common, by Dice's coefficient.
 * @param {string[]} before
 * @param {string[]} after
 */
export function similarLines(before, after) {
  const [old, now] = [before, after].map((lines) =>
    lines.map((line) => [...new Set(line.match(/"[^"]*"|[\p{L}\p{N}_#]+/gu))]),
  );
  return longestCommon(old, now, (a, b) => {
    const likeness = (2 * a.filter((word) => b.includes(word)).length) / (a.length + b.length);
    return likeness >= LEAST_LIKENESS ? likeness : 0;
  });
}

/**
 * For each side and each line, the columns of the words that the other side lacks. Line breaks do
 * not count. If the sides have little in common, that would be nearly all, and none is given.
 * @param {string[]} before
 * @param {string[]} after
 */
export function changedWords(before, after) {
  const sides = [before, after].map((lines) =>
    lines.flatMap((text, line) =>
      [...text.matchAll(/[\p{L}\p{N}_#]+|\S/gu)].map(({ 0: word, index }) => ({
        word,
        line,
        index,
      })),
    ),
  );
  const [wordsBefore, wordsAfter] = sides.map((words) => words.map(({ word }) => word));
  const pairs = matches(wordsBefore, wordsAfter);
  const isAlike = pairs.length > 0.5 * Math.min(wordsBefore.length, wordsAfter.length);
  return [before, after].map((lines, side) => {
    /** @type {import("./listing.js").Stretch[][]} */
    const stretches = lines.map(() => []);
    const kept = new Set(pairs.map((pair) => pair[side]));
    sides[side].forEach(({ word, line, index }, at) => {
      if (kept.has(at) || !isAlike) return;
      const start = kept.has(at - 1) ? index : (stretches[line].pop()?.[0] ?? index);
      stretches[line].push([start, index + word.length]);
    });
    return stretches;
  });
}
