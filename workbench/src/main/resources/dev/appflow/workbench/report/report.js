
// Draws each chart from the JSON inside its element, and makes the tables sort.
'use strict';

const PALETTE = ['#1f66c1', '#d9730d', '#2a9d74', '#8a5cc2', '#c23d6b', '#22a2bd', '#9a8a1f', '#5b6675'];
const AREAS = {'System': '#b9c1cc', 'Apps': '#4f86cf', 'zram': '#9a7bd0', 'File cache': '#86c7ab', 'Free': '#eef1f5'};
const TONES = {NEUTRAL: '#1f66c1', WARNING: '#d9900d', BAD: '#c9302c'};
const SOFT = '#5b6675';
const MIB = 2 ** 20;
const GIB = 2 ** 30;
const DAY_MS = 86400000;
const LANE_PX = 20;

// Without a zlevel, the library logs an error when it marks the point under the pointer.
const STEPS = {step: 'end', symbol: 'none', emphasis: {disabled: true}, zlevel: 0};

/** A name keeps its colour in every chart of the page. */
const colours = new Map([
  ['appflow', PALETTE[0]], ['default', PALETTE[0]],
  ['stock', PALETTE[1]], ['lru', PALETTE[1]], ['tuned', PALETTE[2]], ['Not split', '#c9cfd8'],
]);
function colourOf(name, neighbours) {
  if (!colours.has(name)) {
    const taken = neighbours.map(other => colours.get(other.name));
    colours.set(name, PALETTE.find(colour => !taken.includes(colour)) ?? SOFT);
  }
  return colours.get(name);
}

const number = (value, decimals = 0) => value.toLocaleString('en-US', {maximumFractionDigits: decimals});
const duration = ms => (ms < 1000 ? `${number(ms)} ms` : `${number(ms / 1000, 2)} s`);
const clock = ms => new Date(ms).toISOString().slice(5, 19).replace('T', ' ');

/** Tips are built as nodes, never as markup, so that names stay text. */
function tip(trigger, linesOf) {
  return {
    trigger,
    confine: true,
    formatter(hit) {
      const node = document.createElement('div');
      node.style.cssText = 'white-space: pre-line; max-width: 460px';
      node.textContent = linesOf(hit).filter(Boolean).join('\n');
      return node;
    },
  };
}

const legend = names => ({type: 'scroll', top: 0, left: 0, itemWidth: 16, itemHeight: 9, data: names});
const axisTitle = (name, nameGap) => ({name, nameGap, nameLocation: 'middle'});

function launchTimes({curves}) {
  const times = [1000, ...curves.flatMap(curve => curve.steps.map(([ms]) => Math.max(ms, 1)))];
  const min = 10 ** Math.floor(Math.log10(Math.min(...times, 999)));
  const max = 10 ** Math.ceil(Math.log10(Math.max(...times, 1001)));
  const oneSecond = {
    silent: true,
    symbol: 'none',
    lineStyle: {color: TONES.BAD},
    label: {formatter: '1 s', color: TONES.BAD},
    data: [{xAxis: 1000}],
  };
  const within = (curve, ms) => curve.steps.findLast(step => step[0] <= ms)?.[1] ?? 0;
  return [310, {
    legend: legend(curves.map(curve => curve.name)),
    grid: {top: 50, left: 56, right: 20, bottom: 44},
    tooltip: tip('axis', ([{axisValue}]) => [
      `Within ${duration(axisValue)}`,
      ...curves.map(curve => `${curve.name}: ${within(curve, axisValue)}% of ${number(curve.launches)}`),
    ]),
    xAxis: {
      type: 'log', min, max, ...axisTitle('Launch time', 26),
      axisLabel: {formatter: duration}, minorTick: {show: true, splitNumber: 9},
    },
    yAxis: {max: 100, ...axisTitle('Launches done', 42), axisLabel: {formatter: '{value}%'}},
    series: [
      ...curves.map((curve, i) => ({
        // The first is wider, so that it still shows where another lies on it.
        lineStyle: {width: i === 0 && curves.length > 1 ? 3.5 : 2},
        type: 'line', name: curve.name, color: colourOf(curve.name, curves), ...STEPS,
        data: curve.steps.length === 0
          ? []
          : [[min, 0], ...curve.steps.map(([ms, share]) => [Math.max(ms, 1), share]), [max, 100]],
      })),
      {type: 'line', data: [], markLine: oneSecond},
    ],
  }];
}

function laneSeries(lane, row) {
  return {
    type: 'custom', xAxisIndex: 1, yAxisIndex: 1, clip: true, progressive: 0,
    encode: {x: [0, 1], y: 2},
    data: lane.spans.map(span => [span.fromMs, span.toMs, row]),
    tooltip: tip('item', ({dataIndex}) => {
      const {fromMs, toMs, label} = lane.spans[dataIndex];
      return [clock(fromMs) + (toMs > fromMs ? `, for ${duration(toMs - fromMs)}` : ''), label];
    }),
    renderItem(unused, api) {
      const [left, middle] = api.coord([api.value(0), row]);
      const [right] = api.coord([api.value(1), row]);
      return {
        type: 'rect',
        shape: {x: left - 0.75, y: middle - 6, width: right - left + 1.5, height: 12},
        style: {fill: TONES[lane.tone]},
      };
    },
  };
}

/** The library leaves gaps between stacked steps, so each layer is a running total behind the last. */
function layers(series) {
  const totals = series[0]?.samples.map(() => 0);
  return series.map((one, i) => ({
    type: 'line', name: one.name, color: AREAS[one.name] ?? colourOf(one.name, series), z: series.length - i,
    ...STEPS, lineStyle: {width: 0}, areaStyle: {opacity: 1},
    data: one.samples.map(({timeMs, bytes}, at) => [timeMs, (totals[at] += bytes) / GIB]),
  }));
}

function memory({stacked, series, lanes}, {min, max, topBytes}) {
  const plotPx = series.length === 0 ? 0 : 170;
  const lanesTop = series.length === 0 ? 6 : plotPx + 42;
  const lanesPx = LANE_PX * lanes.length;
  const sides = {left: 190, right: 20};
  const time = {type: 'time', min, max, axisLabel: {hideOverlap: true, formatter: {day: '{MMM} {d}', month: '{MMM} {d}', year: '{MMM} {d}'}}};
  return [lanesTop + lanesPx + 58, {
    useUTC: true,
    legend: {...legend(series.map(one => one.name)), left: sides.left, icon: 'rect', selectedMode: !stacked},
    grid: [{...sides, top: 32, height: plotPx}, {...sides, top: lanesTop, height: lanesPx}],
    tooltip: tip('axis', hits => [
      clock(hits[0].axisValue),
      ...hits.filter(hit => hit.seriesType === 'line')
        .map(hit => `${hit.seriesName}: ${number(series[hit.seriesIndex].samples[hit.dataIndex].bytes / MIB)} MiB`),
    ]),
    dataZoom: [{
      xAxisIndex: [0, 1], ...sides, bottom: 6, height: 16, filterMode: 'none', minValueSpan: 2000,
      showDataShadow: false, brushSelect: false, labelFormatter: clock,
    }],
    xAxis: [{...time, show: false}, {...time, gridIndex: 1, axisPointer: {show: false}}],
    yAxis: [
      {show: plotPx > 0, max: stacked ? topBytes / GIB : null, axisLabel: {showMaxLabel: !stacked, formatter: size => `${number(size, 2)} ${stacked ? 'GiB' : 'MiB'}`}},
      {
        type: 'category', gridIndex: 1, inverse: true, axisTick: {show: false}, axisLine: {show: false},
        axisLabel: {interval: 0}, splitArea: {show: true},
        data: lanes.map(lane => `${lane.name} (${number(lane.count)})`),
      },
    ],
    series: [
      ...(stacked ? layers(series) : series.map(one => ({
        type: 'line', name: one.name, color: colourOf(one.name, series),
        symbol: 'circle', symbolSize: 3, lineStyle: {width: 1},
        data: one.samples.map(({timeMs, bytes}) => [timeMs, bytes / MIB]),
      }))),
      ...lanes.map(laneSeries),
    ],
  }];
}

function xy({xLabel, yLabel, series}) {
  return [360, {
    legend: legend(series.map(one => one.name)),
    grid: {top: 44, left: 68, right: 40, bottom: 44},
    tooltip: tip('item', ({seriesIndex, dataIndex, seriesName}) => {
      const {x, y, label} = series[seriesIndex].points[dataIndex];
      return [seriesName, label, `${xLabel}: ${number(x, 2)}`, `${yLabel}: ${number(y, 2)}`];
    }),
    xAxis: {scale: true, ...axisTitle(xLabel, 26)},
    yAxis: {scale: true, ...axisTitle(yLabel, 50)},
    series: series.map(({name, style, points}) => ({
      name, color: colourOf(name, series), data: points.map(({x, y}) => [x, y]),
      type: style === 'LINE' ? 'line' : 'scatter',
      symbol: 'circle',
      symbolSize: {LINE: 5, POINTS: 7, MARKED: 14}[style],
      itemStyle: {opacity: style === 'POINTS' ? 0.45 : 1},
      label: {show: style === 'MARKED', position: 'top', formatter: () => name},
      labelLayout: {moveOverlap: 'shiftY'},
    })),
  }];
}

function bars({unit, rows, parts}) {
  return [80 + 24 * rows.length, {
    legend: legend(parts.map(part => part.name)),
    grid: {top: 30, left: 260, right: 30, bottom: 44},
    tooltip: tip('axis', hits => [hits[0].name, ...hits.map(hit => `${hit.seriesName}: ${number(hit.value, 1)} ${unit}`)]),
    xAxis: axisTitle(unit, 26),
    yAxis: {
      type: 'category', inverse: true, data: rows, axisTick: {show: false},
      axisLabel: {interval: 0, width: 245, overflow: 'truncate'},
    },
    series: parts.map(({name, values}) => ({type: 'bar', stack: 'all', name, color: colourOf(name, parts), data: values})),
  }];
}

/** The axes that the memory charts of a page share, so that they line up. */
function memoryAxes(charts) {
  const times = charts.flatMap(({series, lanes}) => [
    ...series.flatMap(one => one.samples.map(sample => sample.timeMs)),
    ...lanes.flatMap(lane => lane.spans.flatMap(span => [span.fromMs, span.toMs])),
  ]).sort((a, b) => a - b);
  const margin = Math.max(1000, (times.at(-1) - times[0]) / 200);
  const totals = charts.filter(chart => chart.stacked).flatMap(({series}) =>
    series[0]?.samples.map((unused, at) => series.reduce((sum, one) => sum + one.samples[at].bytes, 0)) ?? []);
  // The library takes many seconds over a short axis that crosses into a year, as one around uptime 0 would.
  const midnight = Math.floor(times[0] / DAY_MS) * DAY_MS;
  return {min: Math.max(midnight, times[0] - margin), max: times.at(-1) + margin, topBytes: Math.max(0, ...totals)};
}

function drawCharts() {
  const builders = {LaunchTimeChart: launchTimes, MemoryChart: memory, XyChart: xy, BarChart: bars};
  const charts = [...document.querySelectorAll('.chart')].map(element => ({
    element, kind: element.dataset.kind, data: JSON.parse(element.firstElementChild.textContent),
  }));
  const axes = memoryAxes(charts.filter(({kind}) => kind === 'MemoryChart').map(({data}) => data));
  const zoomed = [];
  for (const {element, kind, data} of charts) {
    const [heightPx, option] = builders[kind](data, axes);
    element.style.height = `${heightPx}px`;
    const chart = echarts.init(element, null, {locale: 'EN'});
    chart.setOption({animation: false, textStyle: {fontFamily: getComputedStyle(element).fontFamily}, ...option});
    new ResizeObserver(() => chart.resize()).observe(element);
    if (kind === 'MemoryChart') {
      zoomed.push(chart);
      chart.on('dataZoom', ({start, end}) => zoomed.filter(other => other !== chart)
        .forEach(other => other.dispatchAction({type: 'dataZoom', start, end}, {silent: true})));
    }
    element.dataset.drawn = '';
  }
}

function sortBy(heading) {
  const body = heading.closest('table').tBodies[0];
  const figures = heading.classList.contains('figure');
  const descending = heading.ariaSort ? heading.ariaSort === 'ascending' : figures;
  const key = row => {
    const cell = row.cells[heading.cellIndex];
    return figures ? Number(cell.dataset.number ?? -Number.MAX_VALUE) : cell.textContent;
  };
  const compare = (a, b) => (figures ? key(a) - key(b) : key(a).localeCompare(key(b)));
  body.append(...[...body.rows].sort((a, b) => (descending ? compare(b, a) : compare(a, b))));
  for (const other of heading.parentElement.cells) other.removeAttribute('aria-sort');
  heading.ariaSort = descending ? 'descending' : 'ascending';
}

for (const heading of document.querySelectorAll('th')) {
  heading.addEventListener('click', () => sortBy(heading));
}
drawCharts();
