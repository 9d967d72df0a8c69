// The player as a Streamlit component. modehop/ui/player.py is the other half.

import { mount } from "./player.js";

// Streamlit remounts a component when the elements above it change, and the player outlives that.
const LINGER_MS = 60_000;
// A scene with another turn comes in a new component, which takes a moment to mount.
const HANDOVER_MS = 600;
const players = new Map();
let library;

/** Plotly from this server, or null if it cannot be had: the player then does without. */
function loadPlotly(path) {
  // The app's own script gives its root, also behind a proxy or under a base path.
  const own = document.querySelector('script[src*="static/js/"]')?.src;
  const script = document.createElement("script");
  script.src = new URL(path, own ? new URL("../..", own) : location.href);
  return new Promise((resolve) => {
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => resolve(null);
    // Parsing it blocks the page, so the first picture goes ahead of it.
    setTimeout(() => document.head.append(script), 200);
  });
}

/** Put each array's data back in its place. The message holds equal ones only once. */
function unpool(value, pool) {
  if (value === null || typeof value !== "object") return;
  if ("dtype" in value) value.data = pool[value.data];
  else for (const part of Object.values(value)) unpool(part, pool);
}

/** Keep a player on the stage when its component goes, until the next one claims it. */
function bridge(entry) {
  const { root } = entry.player;
  const stage = root.closest(".st-key-mh-stage");
  entry.watch?.disconnect();
  if (!stage) return;
  // The component's own clean-up comes too late: a frame has been painted by then.
  entry.watch = new MutationObserver(() => {
    if (root.isConnected) return;
    entry.watch.disconnect();
    stage.prepend(root);
    setTimeout(() => root.parentNode === stage && root.remove(), HANDOVER_MS);
  });
  for (let node = root.parentNode; stage.contains(node); node = node.parentNode) {
    entry.watch.observe(node, { childList: true });
  }
}

/** Called on mounting, and again whenever the data or the theme changes. */
export function render({ data, parentElement, setTriggerValue }) {
  const { scene, pool, height, plotly, key } = JSON.parse(new TextDecoder().decode(data));
  unpool(scene, pool);
  library ??= loadPlotly(plotly);
  const options = { height, plotly: library, onClick: (point) => setTriggerValue("click", point) };
  const name = `${location.pathname} ${key}`;
  const kept = players.get(name);
  if (kept) {
    clearTimeout(kept.timer);
    if (kept.player.root.parentNode !== parentElement) parentElement.append(kept.player.root);
    Object.assign(kept.player.options, options);
    kept.player.update(scene);
  } else {
    players.set(name, { player: mount(parentElement, scene, options) });
  }
  const entry = players.get(name);
  bridge(entry);
  return () => {
    entry.timer = setTimeout(() => {
      if (entry.player.root.isConnected || players.get(name) !== entry) return;
      entry.player.destroy();
      players.delete(name);
    }, LINGER_MS);
  };
}
