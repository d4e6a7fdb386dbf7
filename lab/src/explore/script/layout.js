// Lays out a control-flow graph in layers, after Sugiyama: a block goes below all that lead to it,
// and an edge that passes a layer gets a lane there, so that it crosses no block.

/**
 * A block, or a lane.
 * @typedef {object} Box
 * @property {number} width
 * @property {number} height
 * @property {number} layer
 * @property {Box[]} above What leads to it from the layer above.
 * @property {number} lean Which of its parent's edges it is on, to break a tie.
 * @property {number} x Its centre.
 * @property {number} y Its top.
 */

/** @typedef {{from: number, to: number, isBackward: boolean, lanes: Box[]}} Edge */

const [GAP_ACROSS, GAP_DOWN, MARGIN] = [22, 44, 28];

/**
 * @param {{width: number, height: number}[]} sizes
 * @param {number[][]} successors
 */
export function layOut(sizes, successors) {
  const order = reversePostorder(successors);
  /** @type {Box[]} */
  const blocks = sizes.map((size) => ({ ...size, layer: 0, above: [], lean: 0, x: 0, y: 0 }));
  /** @type {Edge[]} */
  const edges = order.flatMap((from, position) =>
    successors[from].map((to) => ({
      from,
      to,
      isBackward: order.indexOf(to) <= position,
      lanes: [],
    })),
  );
  for (const { from, to, isBackward } of edges) {
    if (!isBackward) blocks[to].layer = Math.max(blocks[to].layer, blocks[from].layer + 1);
  }
  for (const edge of edges) addLanes(edge, blocks, successors[edge.from].indexOf(edge.to));

  /** @type {Box[][]} */
  const layers = [];
  const boxes = [...blocks, ...edges.flatMap((edge) => edge.lanes)];
  for (const box of boxes) (layers[box.layer] ??= []).push(box);
  let y = MARGIN;
  for (const layer of layers) {
    spread(layer);
    const height = Math.max(...layer.map((box) => box.height));
    for (const box of layer) Object.assign(box, { y, height: box.height || height });
    y += height + GAP_DOWN;
  }
  const left = Math.min(...boxes.map((box) => box.x - box.width / 2));
  for (const box of boxes) box.x += MARGIN - left;
  const width = Math.max(...boxes.map((box) => box.x + box.width / 2)) + MARGIN;
  const bottoms = layers.map((layer) => Math.max(...layer.map((box) => box.y + box.height)));
  return { blocks, edges, bottoms, width, height: y };
}

/**
 * An order in which only the edges that close loops go backward.
 * @param {number[][]} successors
 */
function reversePostorder(successors) {
  /** @type {number[]} */
  const finished = [];
  const seen = new Set();
  const visit = (/** @type {number} */ block) => {
    if (seen.has(block)) return;
    seen.add(block);
    successors[block].forEach(visit);
    finished.push(block);
  };
  successors.forEach((_, block) => visit(block));
  return finished.reverse();
}

/**
 * A backward edge climbs beside both its ends, so it has a lane in their layers too.
 * @param {Edge} edge
 * @param {Box[]} blocks
 * @param {number} lean
 */
function addLanes({ from, to, isBackward, lanes }, blocks, lean) {
  const [source, target] = [blocks[from], blocks[to]];
  const [first, last] = isBackward
    ? [target.layer, source.layer]
    : [source.layer + 1, target.layer - 1];
  for (let layer = first; layer <= last; layer += 1) {
    const above = lanes.length ? lanes.slice(-1) : isBackward ? [] : [source];
    lanes.push({
      width: 0,
      height: 0,
      layer,
      above,
      lean: isBackward ? Infinity : lean,
      x: 0,
      y: 0,
    });
  }
  if (isBackward) return;
  target.above.push(lanes.at(-1) ?? source);
  target.lean = lean;
}

/**
 * Puts each box as near to below its parents as the others allow. Lanes that climb go on the right.
 * @param {Box[]} layer
 */
function spread(layer) {
  const wish = (/** @type {Box} */ box) =>
    box.above.reduce((sum, each) => sum + each.x / box.above.length, 0);
  const climbs = (/** @type {Box} */ box) => Number(box.lean === Infinity);
  layer.sort((a, b) => climbs(a) - climbs(b) || wish(a) - wish(b) || a.lean - b.lean || 0);

  // Boxes that would overlap form a cluster, which sits where its members wish on average.
  /** @type {{boxes: Box[], width: number, left: number}[]} */
  const clusters = [];
  for (const box of layer.filter((each) => !climbs(each))) {
    let cluster = {
      boxes: [box],
      width: box.width + GAP_ACROSS,
      left: wish(box) - (box.width + GAP_ACROSS) / 2,
    };
    for (
      let last = clusters.at(-1);
      last && last.left + last.width > cluster.left;
      last = clusters.at(-1)
    ) {
      clusters.pop();
      const boxes = [...last.boxes, ...cluster.boxes];
      const sum =
        last.left * last.boxes.length + (cluster.left - last.width) * cluster.boxes.length;
      cluster = { boxes, width: last.width + cluster.width, left: sum / boxes.length };
    }
    clusters.push(cluster);
  }
  let right = 0;
  for (const { boxes, left } of clusters) {
    right = left;
    for (const box of boxes) {
      box.x = right + (box.width + GAP_ACROSS) / 2;
      right += box.width + GAP_ACROSS;
    }
  }
  for (const lane of layer.filter(climbs)) {
    lane.x = Math.max(right + GAP_ACROSS / 2, lane.above[0]?.x ?? -Infinity);
    right = lane.x;
  }
}
