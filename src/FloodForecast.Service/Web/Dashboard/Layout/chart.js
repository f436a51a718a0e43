// Gives a chart's values under the pointer or a finger, and by the arrow keys. Readout.cs writes what it says.
'use strict';

{
  const KEY_STEPS = {
    ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity,
  };

  // The time at which each chart's cursor stands, by the chart's id. It outlasts the page's refresh.
  const cursorTimes = new Map();
  const readoutsByPlot = new WeakMap();

  function readoutsOf(plot) {
    if (!readoutsByPlot.has(plot)) {
      const rows = JSON.parse(plot.dataset.readouts);
      readoutsByPlot.set(plot, rows.map(([at, left, top, text]) => ({ at, left, top, text })));
    }
    return readoutsByPlot.get(plot);
  }

  function indexNearest(plot, key, value) {
    const distances = readoutsOf(plot).map(readout => Math.abs(readout[key] - value));
    return distances.indexOf(Math.min(...distances));
  }

  function show(plot, index) {
    const { at, left, top, text } = readoutsOf(plot)[index];
    cursorTimes.set(plot.id, at);
    plot.setAttribute('aria-valuenow', index);
    plot.setAttribute('aria-valuetext', text);
    plot.closest('figure').querySelector('.readout').textContent = text;

    const cursor = plot.querySelector('.cursor');
    cursor.setAttribute('x', `${left}%`);
    cursor.setAttribute('visibility', 'visible');
    cursor.querySelector('circle').setAttribute('cy', `${top}%`);
  }

  function followPointer(event) {
    const plot = event.target.closest?.('[data-readouts]');
    if (plot) {
      // The drawing's own box would include its labels, so the plot's edges are taken from a grid line.
      const edges = plot.querySelector('.grid[x1="0"]').getBoundingClientRect();
      show(plot, indexNearest(plot, 'left', 100 * (event.clientX - edges.left) / edges.width));
    }
  }

  function followKey(event) {
    const plot = event.target;
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
    if (!plot.dataset?.readouts || !(event.key in KEY_STEPS) || hasModifier) {
      return;
    }

    event.preventDefault();
    const index = Number(plot.getAttribute('aria-valuenow')) + KEY_STEPS[event.key];
    show(plot, Math.max(0, Math.min(readoutsOf(plot).length - 1, index)));
  }

  function restoreCursors() {
    for (const [id, time] of cursorTimes) {
      const plot = document.getElementById(id);
      if (plot) {
        show(plot, indexNearest(plot, 'at', time));
      }
    }
  }

  document.addEventListener('pointerdown', followPointer);
  document.addEventListener('pointermove', followPointer);
  document.addEventListener('keydown', followKey);
  new MutationObserver(restoreCursors).observe(document.body, { childList: true });
}
