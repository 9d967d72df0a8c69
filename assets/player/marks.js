// Painters of Segments, Regions, Bars and Rule.

import { lengthOf, row } from "./decode.js";
import { label } from "./markers.js";
import { addSegment, arrow, drawable, setPen, strokeLine, zeroPixel } from "./pen.js";
import { setFont } from "./text.js";
import { colorOf } from "./theme.js";
import { Lifetimes, position, valueAt } from "./timeline.js";

export const BAR_OPACITY = 0.75;

export function segmentsPainter(shape, scales) {
  const length = lengthOf(shape.x0, shape.y0, shape.x1, shape.y1, shape.t, shape.until);
  const [x0, x1] = [shape.x0, shape.x1].map((values) => scales.x.row(values, length));
  const [y0, y1] = [shape.y0, shape.y1].map((values) => scales.y.row(values, length));
  const [lives, group] = [new Lifetimes(shape, length), row(shape.group, length)];

  function draw(context, frame, time) {
    const { px, py, look } = frame;
    // Opaque lines of one colour make one stroke, which is far quicker than one each.
    let gathering = null;
    const finish = () => gathering !== null && context.stroke();
    lives.each(time, (i, opacity, age) => {
      const part = age < shape.grow ? age / shape.grow : 1;
      const [x, y] = [x0[i] + part * (x1[i] - x0[i]), y0[i] + part * (y1[i] - y0[i])];
      const [color, alpha] = [group?.[i] ?? shape.color, shape.opacity * opacity];
      const plain = alpha === 1 && shape.arrow === "none";
      if (!plain || color !== gathering) {
        finish();
        gathering = plain ? color : null;
        context.globalAlpha = alpha;
        setPen(context, colorOf(look.theme, color), shape.width, shape.dash);
        context.beginPath();
      }
      if (plain) addSegment(context, frame, px(x0[i]), py(y0[i]), px(x), py(y));
      else arrow(context, frame, px(x0[i]), py(y0[i]), px(x), py(y), shape.arrow);
    });
    finish();
  }

  return { draw, extent: { x: [x0, x1], y: [y0, y1] } };
}

const around = (i) => [Math.cos((i * Math.PI) / 48), Math.sin((i * Math.PI) / 48)];
// prettier-ignore
const OUTLINES = {
  ellipse: Array.from({ length: 97 }, (_, i) => around(i)),
  rectangle: [[0, -1], [1, -1], [1, 1], [-1, 1], [-1, -1], [0, -1]],
};

export function regionsPainter(shape, scales) {
  const length = lengthOf(shape.x, shape.y, shape.rx, shape.ry, shape.angle, shape.t, shape.until);
  const [x, y, rx, ry, angle, group] = ["x", "y", "rx", "ry", "angle", "group"].map((name) =>
    row(shape[name], length),
  );
  const lives = new Lifetimes(shape, length);

  function outline(i, corners = OUTLINES[shape.outline]) {
    const [cos, sin] = [Math.cos(angle[i]), Math.sin(angle[i])];
    return [
      corners.map(([u, v]) => scales.x.forward(x[i] + u * rx[i] * cos - v * ry[i] * sin)),
      corners.map(([u, v]) => scales.y.forward(y[i] + u * rx[i] * sin + v * ry[i] * cos)),
    ];
  }

  function draw(context, frame, time) {
    lives.each(time, (i, opacity) => {
      const [xs, ys] = outline(i);
      const color = colorOf(frame.look.theme, group?.[i] ?? shape.color);
      setPen(context, color, shape.width, shape.dash);
      if (shape.fill) {
        context.globalAlpha = shape.opacity * opacity * shape.fill;
        context.beginPath();
        xs.forEach((_, k) => context.lineTo(drawable(frame.px(xs[k])), drawable(frame.py(ys[k]))));
        context.fill();
      }
      context.globalAlpha = shape.opacity * opacity;
      if (shape.width) strokeLine(context, frame, xs, ys);
    });
  }

  const boxes = Array.from({ length }, (_, i) => outline(i, OUTLINES.rectangle));
  return { draw, extent: { x: boxes.map(([xs]) => xs), y: boxes.map(([, ys]) => ys) } };
}

export function barsPainter(shape, scales) {
  const [along, up] = shape.horizontal ? ["y", "x"] : ["x", "y"];
  const [t, count] = [row(shape.t), shape.values.shape[1]];
  const [values, truth] = [scales[up].row(shape.values), scales[up].row(shape.truth, count)];
  const at = row(shape.at, count) ?? Float64Array.from({ length: count }, (_, i) => i);
  const edge = (reach) =>
    at.map((middle) => scales[along].forward(middle + reach * shape.thickness));
  const [starts, ends, group] = [edge(-0.5), edge(0.5), row(shape.group, count)];

  function draw(context, frame, time) {
    const { theme } = frame.look;
    const [side, height] = shape.horizontal ? [frame.py, frame.px] : [frame.px, frame.py];
    const fill = (i, from, to, extra = 0) => {
      const sides = [side(starts[i]), side(ends[i])].map(drawable);
      const [start, breadth] = [
        Math.min(...sides) - extra,
        Math.abs(sides[1] - sides[0]) + 2 * extra,
      ];
      if (shape.horizontal) context.fillRect(from, start, to - from, breadth);
      else context.fillRect(start, from, breadth, to - from);
    };
    const now = position(t, time, shape.glide);
    const base = drawable(zeroPixel(frame, up));
    context.globalAlpha = shape.opacity * BAR_OPACITY;
    for (let i = 0; i < count && now >= 0; i++) {
      context.fillStyle = colorOf(theme, group?.[i] ?? shape.color);
      fill(i, base, drawable(height(valueAt(values, now, count, i))));
    }
    context.globalAlpha = 1;
    truth?.forEach((value, i) => {
      context.fillStyle = theme.background;
      fill(i, height(value) - 2.5, height(value) + 2.5);
      context.fillStyle = theme.truth;
      fill(i, height(value) - 1.5, height(value) + 1.5, 1.5);
    });
  }

  const heights = [values, truth ?? [], scales[up].log ? [] : [0]];
  return { draw, extent: { [along]: [edge(-0.7), edge(0.7)], [up]: heights } };
}

export function rulePainter(shape, scales) {
  const [xs, ys] = [scales.x.row(shape.x) ?? [], scales.y.row(shape.y) ?? []];

  function draw(context, frame) {
    const { left, right, top, bottom, px, py, look } = frame;
    const color = colorOf(look.theme, shape.color);
    setPen(context, color, shape.width, shape.dash);
    context.beginPath();
    for (const x of xs) addSegment(context, frame, px(x), top, px(x), bottom);
    for (const y of ys) addSegment(context, frame, left, py(y), right, py(y));
    context.stroke();
    setFont(context, look, 0.93);
    if (xs.length) label(context, frame, shape.text, px(xs[0]), top, color, "right", 5);
    else if (ys.length) {
      const side = py(ys[0]) - top < 1.3 * look.size ? "below" : "above";
      label(context, frame, shape.text, right, py(ys[0]), color, side, 3);
    }
  }

  return { draw, extent: { x: [xs], y: [ys] } };
}
