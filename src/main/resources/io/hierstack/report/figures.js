// Draws the figures that io.hierstack.report.page describes in the element #figures.
//
// Users' text reaches ECharts only as titles and as the results of formatter functions, never as a
// template or as a series' name, and tooltips are DOM nodes, so none of it is ever interpreted.
(() => {
  'use strict';

  const WIDTH = 840;
  const FONT = { fontFamily: 'Helvetica, Arial, sans-serif', fontSize: 12, color: '#222' };
  const LINE_HEIGHT = 15;
  const LEGEND = { icon: 22, gap: 16, row: 20, text: 250 };
  const MS_PER_DAY = 86400000;

  // ---- Text ----

  const textWidth = (text) => echarts.format.getTextRect(text, `12px ${FONT.fontFamily}`).width;

  function plain(text) {
    // XML forbids control characters, and ECharts caches widths in an object keyed by the text.
    const clean = text.replace(/[\u0000-\u001f\u007f\ufffe\uffff]/g, ' ');
    return clean in Object.prototype ? `${clean}\u200b` : clean;
  }

  /** Shortens in the middle, because long names tend to differ at their ends. */
  function fit(text, width) {
    const letters = Array.from(text);
    let shown = plain(text);
    for (let kept = Math.min(letters.length - 1, 160); textWidth(shown) > width && kept > 1; kept--) {
      const head = letters.slice(0, Math.ceil(kept / 2));
      shown = plain([...head, '…', ...letters.slice(head.length - kept + letters.length)].join(''));
    }
    return shown;
  }

  /** Breaks a text that is too wide after a space or a punctuation mark, where it has one. */
  function wrap(text, width, lines) {
    const fits = (end) => textWidth(plain(text.slice(0, end))) <= width;
    const breaks = [...text.matchAll(/[ _:-](?=.)/g)].map((match) => match.index + 1);
    const end = lines > 1 && !fits(text.length) && breaks.filter(fits).pop();
    return end ? `${plain(text.slice(0, end).trim())}\n${wrap(text.slice(end), width, lines - 1)}` : fit(text, width);
  }

  function numberText(value, digits) {
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(digits));
    const text = size !== 0 && (size < 1e-4 || size >= 1e7)
      ? rounded.toExponential() : rounded.toLocaleString('en-US', { maximumFractionDigits: 12, useGrouping: size >= 1e4 });
    return text.replace(/^-/, '−');
  }

  const dateText = (days) => new Date(days * MS_PER_DAY).toISOString().slice(0, 10);

  function valueText(axis, value) {
    if (axis.kind === 'category') return axis.categories[Math.round(value)];
    return axis.kind === 'date' ? dateText(value) : numberText(value, 5);
  }

  // ---- Marks ----

  const zip = (...columns) => columns[0].map((_, i) => columns.map((column) => column[i]));
  const isComplete = (values) => values.every((value) => value !== null);

  /** A mark as a path of [x, y] in the data's units; a null coordinate is a gap. */
  function path(mark, y) {
    const rows = zip(...mark.data);
    switch (mark.kind) {
      case 'horizontal': return [[null, mark.data[0][0]]];
      case 'vertical': return [[mark.data[0][0], null]];
      case 'rug': return rows.map(([at]) => [at, null]);
      case 'points': return rows.filter(isComplete);
      case 'band': {
        // The area under a closed outline is its inside.
        const kept = rows.filter(isComplete);
        const upper = kept.map(([at, , high]) => [at, high]);
        return [...upper, ...kept.map(([at, low]) => [at, low]).reverse(), ...upper.slice(0, 1)];
      }
      case 'ranges': return rows.filter(isComplete)
        .flatMap(([at, low, high]) => [[at, low], [at, high], [null, null]])
        .map((point) => (y.kind === 'category' ? point.reverse() : point));
      default: return rows;
    }
  }

  function series(mark, panel, index, legend) {
    const { x, y } = panel;
    let points = mark.path;
    if (mark.kind === 'horizontal') points = x.limits.map((end) => [end, mark.data[0][0]]);
    if (mark.kind === 'vertical') points = y.limits.map((end) => [mark.data[0][0], end]);
    if (mark.kind === 'rug') {
      const [bottom, top] = y.limits;
      points = points.flatMap(([at]) => [[at, bottom], [at, bottom + (top - bottom) / 32], [null, null]]);
    }
    const isPoints = mark.kind === 'points';
    const isBand = mark.kind === 'band';
    const dash = { dashed: [5, 3], dotted: [1.5, 2.5] }[mark.dash];
    return {
      type: isPoints ? 'scatter' : 'line',
      name: mark.listed ? `entry ${legend.findIndex((entry) => entry.label === mark.label)}` : 'unlisted',
      xAxisIndex: index,
      yAxisIndex: index,
      z: 2 + panel.marks.indexOf(mark),
      data: points.map((point) => (isComplete(point) ? [x.toChart(point[0]), y.toChart(point[1])] : [null, null])),
      progressive: 0,
      // A line's symbols are invisible, and there for the tooltip, unless one is all there is.
      showSymbol: mark.kind === 'line' && points.length <= 120,
      symbol: mark.symbol,
      symbolSize: isPoints ? mark.size : 8,
      itemStyle: { color: mark.colour, opacity: isPoints || points.length === 1 ? mark.opacity : 0, borderWidth: 1 },
      lineStyle: { color: mark.colour, width: mark.size, type: (mark.kind !== 'ranges' && dash) || 'solid' },
      areaStyle: isBand ? { color: mark.colour, opacity: mark.opacity, origin: 'start' } : undefined,
      emphasis: { disabled: true },
      silent: !isPoints && mark.kind !== 'line',
      cursor: 'default',
      tooltip: { formatter: ({ dataIndex }) => tooltip(mark, panel, points[dataIndex]) },
    };
  }

  function tooltip(mark, { title, x, y }, point) {
    const describe = (axis, value) => `${axis.label}${axis.label && ': '}${valueText(axis, value)}`;
    const node = document.createElement('div');
    node.className = 'tooltip';
    node.style.cssText = 'max-width: 360px; white-space: pre-wrap';
    node.textContent = [...new Set([title, mark.label]), describe(x, point[0]), describe(y, point[1])]
      .filter(Boolean).join('\n');
    return node;
  }

  // ---- Axes ----

  /** The limits in the data's units: those asked for, or the data's, and a margin. */
  function limits(axis) {
    if (axis.kind === 'category') return [-0.5, axis.categories.length - 0.5];
    const [to, back] = axis.kind === 'log' ? [Math.log, Math.exp] : [Number, Number];
    const values = axis.values.filter((value) => value !== null).map(to).filter(Number.isFinite);
    const extreme = (pick) => values.reduce((a, b) => pick(a, b), values[0] ?? 0);
    const low = axis.min === null ? extreme(Math.min) : to(axis.min);
    const high = Math.max(low, axis.max === null ? extreme(Math.max) : to(axis.max));
    const margin = 0.04 * (high - low) || (axis.kind === 'number' ? Math.abs(low) / 10 : 0) || 1;
    return [back(low - margin), back(high + margin)];
  }

  /** How data become chart coordinates. ECharts' own log axis gives a narrow panel a single tick. */
  function units({ kind, limits: [low, high] }) {
    if (kind === 'date') return { toChart: (days) => days * MS_PER_DAY };
    if (kind !== 'log' || high / low < 4) return { kind: kind === 'log' ? 'number' : kind, toChart: Number };
    const base = Math.floor(Math.log10(high)) > Math.ceil(Math.log10(low)) ? 10 : 2;
    return { base, toChart: (value) => Math.log(value) / Math.log(base) };
  }

  /** The values that get a tick: round ones, about this many, and two at least if it can be. */
  function ticks(axis, wanted) {
    const [low, high] = axis.limits.map(axis.toChart);
    const unit = 10 ** Math.floor(Math.log10((high - low) / wanted) - 1);
    const options = [1, 2, 5, 10, 20, 50, 100]
      .map((factor) => Number((factor * unit).toPrecision(1)))
      .map((step) => (axis.kind === 'log' ? Math.max(1, step) : step))
      .map((step) => ({ step, first: Math.ceil(low / step), last: Math.floor(high / step) }));
    const roomy = options.findIndex(({ step }) => step >= (high - low) / wanted);
    return options.slice(0, roomy + 1).reverse().find(({ first, last }) => last > first) ?? options[0];
  }

  const tickText = (axis, value) => numberText(axis.kind === 'log' ? axis.base ** value : value, 12);

  function tickLabelWidth(axis, columns) {
    if (axis.kind === 'category') {
      const widest = Math.max(0, ...axis.categories.map((name) => textWidth(plain(name))));
      return Math.min(columns > 2 ? 220 : 340, widest + 1);
    }
    if (axis.kind === 'date') return 44;
    const { step, first, last } = ticks(axis, 8);
    return Math.max(...[first, first + 1, last - 1, last].map((tick) => textWidth(tickText(axis, tick * step)))) + 4;
  }

  function scale(axis, length, isX) {
    if (axis.kind === 'category') {
      const label = (name) => (isX ? wrap(name, length / axis.categories.length - 4, 2) : fit(name, axis.labelWidth));
      const formatter = (value) => (Number.isInteger(value) ? label(axis.categories[value] ?? '') : '');
      return { type: 'value', inverse: !isX, minInterval: 1, maxInterval: 1, formatter };
    }
    if (axis.kind === 'date') {
      const formatter = { year: '{yyyy}', month: '{MMM}', day: '{d} {MMM}', hour: '' };
      return { type: 'time', splitNumber: Math.max(2, Math.floor(length / 90)), minInterval: MS_PER_DAY, formatter };
    }
    const { step } = ticks(axis, isX ? Math.min(9, length / (axis.labelWidth + 12)) : Math.min(8, length / 24));
    return { type: 'value', minInterval: step, maxInterval: step, formatter: (value) => tickText(axis, value) };
  }

  function axisOption(axis, gridIndex, length, isX, labelled) {
    const { formatter, ...rest } = scale(axis, length, isX);
    return {
      ...rest,
      gridIndex,
      min: axis.toChart(axis.limits[0]),
      max: axis.toChart(axis.limits[1]),
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      splitLine: { show: true, lineStyle: { color: '#ececec' } },
      axisLabel: { ...FONT, show: labelled, formatter, margin: 6, showMinLabel: false, showMaxLabel: false,
        hideOverlap: axis.kind === 'date' },
    };
  }

  function axisTitle(axis) {
    if (axis.kind !== 'date') return axis.label;
    const years = new Set(axis.limits.map((days) => dateText(days).slice(0, 4)));
    return years.size === 1 ? `${axis.label} (${[...years]})` : axis.label;
  }

  // ---- Legend and layout ----

  function legendEntries(panels) {
    const marks = panels.flatMap((panel) => panel.marks).filter((mark) => mark.listed && mark.label);
    return [...new Set(marks.map((mark) => mark.label))].map((label, i) => {
      const own = marks.filter((mark) => mark.label === label);
      const drawn = (...kinds) => own.find((mark) => kinds.includes(mark.kind));
      const mark = drawn('line', 'horizontal', 'vertical') ?? drawn('points') ?? own[0];
      return { label, name: `entry ${i}`, text: fit(label, LEGEND.text), ...legendIcon(mark) };
    });
  }

  function legendIcon(mark) {
    const itemStyle = { color: mark.colour, opacity: mark.kind === 'band' ? mark.opacity + 0.1 : 1, borderWidth: 0 };
    if (mark.kind === 'points') {
      const icon = mark.symbol === 'rect' ? 'path://M0 0h9v9h-9z' : mark.symbol;
      return { icon, itemStyle: { ...itemStyle, borderWidth: mark.symbol === 'emptyCircle' ? 1 : 0 } };
    }
    if (mark.kind === 'band' || mark.kind === 'ranges') return { icon: 'rect', itemStyle };
    const [length, starts] = { solid: [22, [0]], dashed: [6, [0, 8, 16]], dotted: [2, [0, 5, 10, 15, 20]] }[mark.dash];
    return { icon: `path://${starts.map((start) => `M${start} 0h${length}v2h-${length}z`).join('')}`, itemStyle };
  }

  /** One legend component for each row, so that the height is known before drawing. */
  function legendRows(entries) {
    const rows = [];
    let used = Infinity;
    for (const entry of entries) {
      const width = LEGEND.icon + 5 + textWidth(entry.text) + LEGEND.gap;
      if (used + width > WIDTH - 10) {
        rows.push([]);
        used = 0;
      }
      rows[rows.length - 1].push(entry);
      used += width;
    }
    return rows.map((row, r) => ({
      top: 4 + r * LEGEND.row,
      padding: 0,
      itemWidth: LEGEND.icon,
      itemHeight: 9,
      itemGap: LEGEND.gap,
      textStyle: FONT,
      data: row.map(({ name, icon, itemStyle }) => ({ name, icon, itemStyle })),
      formatter: (name) => row.find((entry) => entry.name === name).text,
    }));
  }

  /** Resolves a figure's references and works out the limits of its axes. */
  function prepare(figure) {
    const axes = figure.axes.map((axis) => ({ ...axis, values: [] }));
    const panels = figure.panels.map((panel) => {
      const [x, y] = [axes[panel.x], axes[panel.y]];
      const marks = panel.marks.map((mark) => ({ ...mark, path: path(mark, y) }));
      for (const point of marks.flatMap((mark) => mark.path)) {
        x.values.push(point[0]);
        y.values.push(point[1]);
      }
      return { title: panel.title, x, y, marks };
    });
    for (const axis of axes) {
      axis.limits = limits(axis);
      Object.assign(axis, units(axis));
      axis.labelWidth = tickLabelWidth(axis, figure.columns);
    }
    return panels;
  }

  const label = (text, x, y, style, rotation = 0) => ({
    type: 'text', x, y, rotation, silent: true,
    style: { text, fill: FONT.color, font: `12px ${FONT.fontFamily}`, lineHeight: LINE_HEIGHT, align: 'center', ...style },
  });

  /** Places the panels. What all panels of a row share is labelled once for that row. */
  function layout(figure) {
    const panels = prepare(figure);
    const entries = legendEntries(panels);
    const legend = legendRows(entries);
    const option = { legend, grid: [], xAxis: [], yAxis: [], series: [], graphic: [] };
    const rows = [];
    for (let i = 0; i < panels.length; i += figure.columns) rows.push(panels.slice(i, i + figure.columns));
    const allSame = (list, key) => list.every((panel) => key(panel) === key(list[0]));
    const sharedY = rows.every((row) => allSame(row, (panel) => panel.y));
    const oneYTitle = rows.every((row) => allSame(row, (panel) => panel.y.label));
    const yLabels = Math.max(...panels.map((panel) => panel.y.labelWidth)) + 8;
    const yTitle = panels.some((panel) => panel.y.label) ? 22 : 0;
    // Panels with their own scales may each have a tick label that overhangs the same gap.
    const overhang = rows.every((row) => allSame(row, (panel) => panel.x)) ? 0
      : Math.max(...panels.map(({ x }) => (x.kind === 'category' ? 0 : x.labelWidth)));
    const gap = Math.max(overhang, 14 + (sharedY ? 0 : yLabels) + (oneYTitle ? 0 : yTitle));
    const left = 2 + yTitle + yLabels;
    const width = (WIDTH - left - 12 - gap * (figure.columns - 1)) / figure.columns;
    let top = 8 + legend.length * LEGEND.row;

    rows.forEach((row, r) => {
      const categories = Math.max(...row.map((panel) => panel.y.categories.length));
      const height = figure.panelHeight
        || (categories ? 12 + categories * (categories > 24 ? 16 : 22) : Math.min(300, Math.max(rows.length > 1 ? 130 : 170, 0.72 * width)));
      const titles = row.map((panel) => wrap(panel.title, 0.93 * width, 3));
      top += Math.max(...titles.map((title) => (title ? 4 + LINE_HEIGHT * title.split('\n').length : 0)));
      const below = top + height + (row.some((panel) => panel.x.kind === 'category') ? 38 : 24);
      const oneXTitle = allSame(row, (panel) => panel.x.label);
      const xTitleFollows = oneXTitle && rows[r + 1]?.every((panel) => panel.x.label === row[0].x.label);
      row.forEach((panel, c) => {
        const index = option.grid.length;
        const x = left + c * (width + gap);
        option.grid.push({ left: x, top, width, height, show: true, borderColor: '#777', borderWidth: 0.8, z: 1 });
        option.xAxis.push(axisOption(panel.x, index, width, true, true));
        option.yAxis.push(axisOption(panel.y, index, height, false, c === 0 || !sharedY));
        option.series.push(...panel.marks.map((mark) => series(mark, panel, index, entries)));
        option.graphic.push(label(titles[c], x + width / 2, top - 4, { verticalAlign: 'bottom', font: `bold 12px ${FONT.fontFamily}` }));
        if (c === 0 || !oneYTitle) {
          option.graphic.push(label(fit(panel.y.label, height + 30), x - yLabels - yTitle + 2, top + height / 2, {}, Math.PI / 2));
        }
        if (!xTitleFollows && (c === 0 || !oneXTitle)) {
          const span = oneXTitle ? row.length * (width + gap) - gap : width;
          option.graphic.push(label(fit(axisTitle(panel.x), span), x + span / 2, below));
        }
      });
      top = below + (xTitleFollows ? 4 : 24);
    });
    return { option, height: Math.ceil(top) };
  }

  // ---- Drawing and saving ----

  /** Serialises the DOM, because this release's own SVG export does not escape text. */
  function svgText(container) {
    const svg = container.querySelector('svg').cloneNode(true);
    svg.setAttribute('viewBox', `0 0 ${svg.getAttribute('width')} ${svg.getAttribute('height')}`);
    svg.removeAttribute('style');
    svg.querySelectorAll('path[fill-opacity="0"]:is(:not([stroke]), [stroke-opacity="0"])').forEach((invisible) => invisible.remove());
    for (const text of svg.querySelectorAll('text')) {
      // Converters to PDF often ignore the baseline attribute.
      text.removeAttribute('dominant-baseline');
      text.setAttribute('dy', '0.35em');
    }
    return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
  }

  function save(container, name) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([svgText(container)], { type: 'image/svg+xml' }));
    link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '').slice(0, 60) || 'figure'}.svg`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  function draw(figure, element) {
    const container = element.querySelector('.chart');
    const { option, height } = layout(figure);
    container.style.cssText = `width: ${WIDTH}px; height: ${height}px`;
    echarts.init(container, null, { renderer: 'svg', width: WIDTH, height, locale: 'EN' }).setOption({
      ...option,
      animation: false,
      useUTC: true,
      backgroundColor: '#fff',
      tooltip: { trigger: 'item', confine: true, textStyle: FONT, borderColor: '#999', transitionDuration: 0 },
    });
    element.querySelector('button').addEventListener('click', () => save(container, figure.name));
  }

  const elements = document.querySelectorAll('figure');
  JSON.parse(document.getElementById('figures').textContent).forEach((figure, i) => {
    try {
      draw(figure, elements[i]);
    } catch (error) {
      // One figure's failure should not cost the reader the others.
      elements[i].querySelector('.chart').textContent = 'This figure could not be drawn.';
      console.error(error);
    }
  });
})();
