// Painters of Points, Particles and Labels.

import { lengthOf, row, textAt } from "./decode.js";
import { marker, near, setPen, strokeLine } from "./pen.js";
import { Pile, WORTH_PILING } from "./pile.js";
import { setFont, widthOf, write } from "./text.js";
import { colorOf, itemColor } from "./theme.js";
import { Lifetimes, clamp, position, valueAt } from "./timeline.js";

const SIDES = { above: [0, -1], below: [0, 1], left: [-1, 0], right: [1, 0], centre: [0, 0] };
const PULSE_REACH = 30;
// In a moving view, a dot this small passes for a square of its area, which is far quicker to draw.
const SPECK = 4.5;
// An opaque dot within this share of its size from the one before would add nothing to see.
const COVERED = 0.2;

/** Text `gap` pixels to one side of a point in the frame, and kept inside the frame. */
export function label(context, frame, text, x, y, color, side, gap) {
  if (!text || !near(frame, x, y, 1)) return;
  const { size, theme } = frame.look;
  const [dx, dy] = SIDES[side];
  const half = widthOf(context, text) / 2;
  const fits = x + gap + 2 * half < frame.right;
  const across = x + (dx > 0 && !fits ? -1 : dx) * (gap + half);
  const down = y + dy * (gap + size / 2);
  const [left, top] = [
    clamp(across, frame.left + half + 2, frame.right - half - 2),
    clamp(down, frame.top + 0.6 * size, frame.bottom - 0.6 * size),
  ];
  write(context, text, left, top, color, "center", theme.background);
}

function places(shape, scales) {
  const length = lengthOf(shape.x, shape.y, shape.t, shape.until, shape.text, shape.size);
  const [x, y] = [scales.x.row(shape.x, length), scales.y.row(shape.y, length)];
  return { length, x, y, lives: new Lifetimes(shape, length), extent: { x: [x], y: [y] } };
}

export function pointsPainter(shape, scales) {
  const { length, x, y, lives, extent } = places(shape, scales);
  const [size, shade, group] = [shape.size, shape.shade, shape.group].map((v) => row(v, length));
  const pile = new Pile();
  const colorAt = (frame, i) => itemColor(frame.look.theme, shape, shade?.[i], group?.[i]);

  /** A function that draws item `i`. Setting a colour is slow, so it does so only on a change. */
  function stamper(context, frame) {
    let current;
    let last = null;
    return (i, opacity = 1, symbol = shape.symbol, extra = 0) => {
      const across = frame.px(x[i]);
      const down = frame.py(y[i]);
      if (!near(frame, across, down)) return;
      const color = colorAt(frame, i);
      const solid = symbol === "dot" && shape.opacity * opacity === 1;
      const alike = solid && color === current && size[i] === last?.size;
      if (alike && Math.hypot(across - last.across, down - last.down) < COVERED * size[i]) return;
      last = solid ? { across, down, size: size[i] } : null;
      if (color !== current) setPen(context, (current = color), 1);
      context.globalAlpha = shape.opacity * opacity;
      if (frame.hurried && symbol === "dot" && size[i] <= SPECK) {
        const side = 0.87 * size[i];
        context.fillRect(across - side / 2, down - side / 2, side, side);
      } else {
        marker(context, symbol, across, down, size[i] + extra);
      }
    };
  }

  function draw(context, frame, time) {
    const stamp = stamper(context, frame);
    const born = lives.born(time);
    if (lives.until || born < WORTH_PILING || frame.hurried) {
      lives.each(time, (i, opacity) => stamp(i, opacity));
    } else {
      context.globalAlpha = 1;
      pile.draw(context, frame, 0, born, (layer, from, to) => {
        const add = stamper(layer, frame);
        for (let i = from; i < to; i++) add(i);
      });
    }
    for (let i = born - 1; i >= 0 && lives.t && time - lives.t[i] < shape.pulse; i--) {
      const spread = (time - lives.t[i]) / shape.pulse;
      stamp(i, 1 - spread, "ring", PULSE_REACH * spread);
    }
    if (!shape.text) return;
    setFont(context, frame.look);
    lives.each(time, (i, opacity) => {
      context.globalAlpha = opacity;
      const [text, color] = [textAt(shape.text, i), colorAt(frame, i)];
      label(context, frame, text, frame.px(x[i]), frame.py(y[i]), color, "right", size[i] / 2 + 4);
    });
  }

  return { draw, extent, hover: lives.t || lives.until ? null : { x, y } };
}

export function particlesPainter(shape, scales) {
  const t = row(shape.t);
  const count = [shape.x, shape.y, shape.size, shape.shade].find((v) => v?.shape).shape[1];
  const cells = t.length * count;
  const [x, y] = [scales.x.row(shape.x, cells), scales.y.row(shape.y, cells)];
  const [size, shade] = [row(shape.size, cells), row(shape.shade, cells)];
  const group = row(shape.group, count);
  const column = (values, i) => Float64Array.from(t, (_, k) => values[k * count + i]);
  const tracks = Array.from({ length: shape.trail ? count : 0 }, (_, i) => [
    column(x, i),
    column(y, i),
  ]);

  function draw(context, frame, time) {
    const now = position(t, time, shape.glide);
    if (now < 0) return;
    const { theme } = frame.look;
    const at = (values, i) => values && valueAt(values, now, count, i);
    const colorAt = (i) => itemColor(theme, shape, at(shade, i), group?.[i]);
    const from = Math.max(0, position(t, time - shape.trail, shape.glide));
    context.globalAlpha = 0.5 * shape.opacity;
    tracks.forEach(([xs, ys], i) => {
      setPen(context, colorAt(i), 1.25);
      strokeLine(context, frame, xs, ys, from, now);
    });
    context.globalAlpha = shape.opacity;
    setFont(context, frame.look);
    for (let i = 0; i < count; i++) {
      const [across, down, diameter] = [frame.px(at(x, i)), frame.py(at(y, i)), at(size, i)];
      if (!near(frame, across, down)) continue;
      setPen(context, colorAt(i), 1);
      marker(context, shape.symbol, across, down, diameter, diameter >= 8 && theme.background);
      if (!shape.text) continue;
      const text = textAt(shape.text, i);
      label(context, frame, text, across, down, theme.ink, "right", diameter / 2 + 4);
    }
  }

  return { draw, extent: { x: [x], y: [y] } };
}

export function labelsPainter(shape, scales) {
  const { x, y, lives, extent } = places(shape, scales);

  function draw(context, frame, time) {
    const color = colorOf(frame.look.theme, shape.color);
    setFont(context, frame.look);
    lives.each(time, (i, opacity) => {
      context.globalAlpha = shape.opacity * opacity;
      const text = textAt(shape.text, i);
      label(context, frame, text, frame.px(x[i]), frame.py(y[i]), color, shape.side, 8);
    });
  }

  return { draw, extent };
}
