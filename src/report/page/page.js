"use strict";

const byId = (id) => document.getElementById(id);
const maps = JSON.parse(byId("maps").textContent);

/** The map on show, its contenders by name, those switched on, and the chosen cell. */
const view = { map: null, contenders: new Map(), chosen: new Set(), row: 0, column: 0 };

/** What the reader has asked for, by name: it outlasts a map that lacks some of it. A preset, if there is one, goes before `names`. */
const wish = { workload: null, measure: null, preset: null, names: null, row: null, column: null };

/** Strings become text nodes, so no name is ever read as markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const number = (value) => (value >= 99.95 ? value.toFixed(0) : value.toPrecision(3));

/** The chosen contenders that have a cost, ordered as the harness orders them. */
function rank(cell, areChosen = true) {
  const scores = (cell?.scores ?? []).filter((score) => score.cost && view.chosen.has(score.name) === areChosen);
  return scores.sort((a, b) => a.cost[0] - b.cost[0] || (a.name < b.name ? -1 : 1));
}

/** The winner, then everyone whose interval overlaps the winner's. */
function leaders(ranking) {
  return ranking.filter(({ cost }) => cost[1] <= ranking[0].cost[2] && ranking[0].cost[1] <= cost[2]);
}

const isExtrapolated = (cell) => rank(cell).slice(0, 2).some((score) => score.extrapolated);

/** A cost in the map's unit, then the lower and the upper end of its interval. */
const inUnit = ({ scale }, { cost: [value, low, high] }) =>
  view.map.isRate ? [value, high, low].map((cost) => scale / cost) : [value, low, high].map((cost) => cost / scale);

function named(name) {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = view.contenders.get(name).fill;
  return [swatch, name];
}

/** A bar with its interval; all three are shares of the full width. */
function gauge(name, value, low = value, high = value) {
  const bar = element("span", { className: "value" });
  Object.assign(bar.style, { left: 0, width: `${100 * value}%`, background: view.contenders.get(name).fill });
  const interval = element("span", { className: "interval", hidden: low === high });
  Object.assign(interval.style, { left: `${100 * low}%`, width: `${100 * (high - low)}%` });
  return element("div", { className: "gauge" }, bar, interval);
}

function fillTable(table, headings, rows) {
  const header = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  table.replaceChildren(element("thead", {}, header), element("tbody", {}, ...rows));
}

function tableRow(className, place, name, figures) {
  const heading = element("th", { scope: "row", title: name }, ...named(name));
  const cells = figures.map((figure) => element("td", {}, figure));
  return element("tr", { className }, element("td", {}, place), heading, ...cells);
}

const cellName = (row, column) => `${view.map.rows[row].name}, ${view.map.xSymbol} = ${view.map.columns[column]}`;

/** One cell of the map. `front` holds the leaders of every cell. */
function mapCell(front, row, column) {
  const { rows } = view.map;
  const [winner, rival] = front[row][column];
  // As on the charts, no border runs between cells that share a leader.
  const differs = (other) => !other || (Boolean(winner || other[0]) && !other.some(({ name }) => front[row][column].some((it) => it.name === name)));
  const verdict = winner ? winner.name + (rival ? `, tied with ${rival.name}` : "") : "no result";
  const extrapolated = isExtrapolated(rows[row].cells[column]);
  const title = `${cellName(row, column)}: ${verdict}${extrapolated ? " (extrapolated)" : ""}`;
  const label = winner && winner.name.length > 24 ? `${winner.name.slice(0, 22)}…` : winner?.name;
  const cell = element("td", { id: `cell-${row}-${column}`, className: "cell", title, ariaLabel: title }, label ?? "–");
  cell.classList.toggle("top", rows[row].strip || differs(front[row - 1]?.[column]));
  cell.classList.toggle("left", differs(front[row][column - 1]));
  cell.classList.toggle("bottom", rows[row + 1]?.strip ?? true);
  cell.classList.toggle("extrapolated", extrapolated);
  if (winner) {
    const { fill, ink } = view.contenders.get(winner.name);
    Object.assign(cell.style, { backgroundColor: fill, color: ink });
  }
  if (rival) {
    cell.classList.add("tie");
    cell.style.setProperty("--rival", view.contenders.get(rival.name).fill);
  }
  cell.addEventListener("click", () => {
    chooseCell(row, column).focus();
    for (const part of ["#ranking tbody tr:nth-child(-n + 3)", "#cell-heading"]) {
      [...document.querySelectorAll(part)].at(-1)?.scrollIntoView({ block: "nearest" });
    }
  });
  return cell;
}

function drawMap() {
  const { rows, columns, xTitle } = view.map;
  const front = rows.map(({ cells }) => cells.map((cell) => leaders(rank(cell))));
  const lines = rows.flatMap(({ name, note, strip }, row) => {
    const heading = element("th", { scope: "row" }, name, element("small", {}, note));
    const line = element("tr", {}, heading, ...columns.map((_, column) => mapCell(front, row, column)));
    return strip ? [element("tr", { className: "gap", ariaHidden: "true" }, element("td", {})), line] : [line];
  });
  fillTable(byId("map"), [xTitle, ...columns], lines);
  byId("map").style.setProperty("--columns", columns.length);
  byId("hatching").hidden = !byId("map").querySelector(".extrapolated");
  byId("explorer").classList.toggle("wide", columns.length > 10 || view.map.details.length > 2);
  byId("explorer").classList.toggle("dense", columns.length > 17);
  const winners = new Set(front.flat().flatMap((leaders) => leaders.slice(0, 2).map(({ name }) => name)));
  byId("winners").replaceChildren(...[...winners].sort().map((name) => element("span", {}, ...named(name))));
}

/** Names those that are switched off and beat the winner of this cell. */
function unchosenAhead(cell, winner) {
  const ahead = rank(cell, false).filter(({ cost }) => winner && cost[0] < winner.cost[0]);
  if (!ahead.length) return "";
  const lead = ({ name, cost }) => `${name} (${number(winner.cost[0] / cost[0])}×${cost[2] < winner.cost[1] ? "" : ", a tie"})`;
  const more = ahead.length > 3 ? ` and ${ahead.length - 3} more` : "";
  const better = view.map.cost === "reads" ? "reading less" : "faster";
  return `Switched off, but ${better} than ${winner.name} here: ${ahead.slice(0, 3).map(lead).join(", ")}${more}.`;
}

function drawRanking() {
  const { rows, unit, details } = view.map;
  const cell = rows[view.row].cells[view.column];
  const ranking = rank(cell);
  const front = leaders(ranking);
  const shown = (score) => inUnit(cell, score);
  const longest = Math.max(...ranking.map((score) => shown(score)[2]));

  const ranked = ranking.map((score, index) => {
    const [value, low, high] = shown(score);
    const leads = front.includes(score);
    const bar = gauge(score.name, value / longest, low / longest, high / longest);
    const figures = [bar, number(value), low === high ? "" : `${number(low)}–${number(high)}`, ...score.details];
    return tableRow(leads ? "leader" : "", leads && front.length > 1 ? "tie" : index + 1, score.name, figures);
  });
  const unranked = (cell?.scores ?? [])
    .filter((score) => !score.cost && view.chosen.has(score.name))
    .map((score) => tableRow("unranked", "–", score.name, [score.status, "", "", ...details.map(() => "")]));
  fillTable(byId("ranking"), ["rank", "contender", "", unit, "interval", ...details], [...ranked, ...unranked]);
  byId("unchosen").textContent = unchosenAhead(cell, ranking[0]);
  byId("cell-heading").textContent = cellName(view.row, view.column) + (ranking.length ? "" : ": no result");
}

function drawOverall() {
  const rankings = view.map.rows.flatMap(({ cells }) => cells.map((cell) => rank(cell))).filter((ranking) => ranking.length);
  const totals = new Map([...view.chosen].map((name) => [name, { name, logs: 0, cells: 0, wins: 0 }]));
  for (const ranking of rankings) {
    totals.get(ranking[0].name).wins += 1;
    for (const { name, cost } of ranking) {
      totals.get(name).logs += Math.log(cost[0] / ranking[0].cost[0]);
      totals.get(name).cells += 1;
    }
  }
  const mean = ({ logs, cells }) => Math.exp(logs / cells);
  const isPartial = ({ cells }) => cells < rankings.length;
  const order = [...totals.values()].filter(({ cells }) => cells).sort((a, b) => isPartial(a) - isPartial(b) || mean(a) - mean(b));
  let place = 0;
  const rows = order.map((total) => {
    const { name, wins, cells } = total;
    const figures = [gauge(name, 1 / mean(total)), `${number(mean(total))}×`, wins, `${cells} of ${rankings.length}`];
    return isPartial(total) ? tableRow("unranked", "–", name, figures) : tableRow("", ++place, name, figures);
  });
  fillTable(byId("overall"), ["rank", "contender", "", `${view.map.cost} ÷ best`, "cells won", "cells run"], rows);
}

function drawTable() {
  const { table } = view.map;
  byId("table-section").hidden = !table;
  if (!table) return;
  byId("table-title").textContent = table.title;
  byId("table-note").textContent = table.note;
  const line = ([name, ...cells]) => element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((text) => element("td", {}, text)));
  fillTable(byId("table"), table.header, table.rows.map(line));
}

/** Selects the nearest cell that exists and returns it. Only that cell is a tab stop. */
function showCell(row, column) {
  const clamp = (index, list) => Math.max(0, Math.min(index, list.length - 1));
  view.row = clamp(row, view.map.rows);
  view.column = clamp(column, view.map.columns);
  const chosen = byId(`cell-${view.row}-${view.column}`);
  for (const cell of byId("map").querySelectorAll(".cell")) {
    cell.tabIndex = cell === chosen ? 0 : -1;
    cell.ariaSelected = String(cell === chosen);
  }
  drawRanking();
  return chosen;
}

function chooseCell(row, column) {
  const cell = showCell(row, column);
  remember({ row: view.map.rows[view.row].name, column: view.map.columns[view.column] });
  return cell;
}

const presets = () => [...view.map.presets, ["Everyone", [...view.contenders.keys()]], ["None", []]];

/** The wished contenders that this map has. If it has none of them, those of its first preset. */
function wishedContenders() {
  const preset = presets().find(([title]) => title === wish.preset)?.[1];
  const names = (preset ?? wish.names ?? []).filter((name) => view.contenders.has(name));
  return names.length || wish.names?.length === 0 ? names : presets()[0][1];
}

function showContenders() {
  view.chosen = new Set(wishedContenders());
  for (const box of byId("switches").querySelectorAll("input")) box.checked = view.chosen.has(box.value);
  presets().forEach(([, members], index) => {
    const exact = members.length === view.chosen.size && members.every((name) => view.chosen.has(name));
    byId("presets").children[index].ariaPressed = String(exact);
  });
  drawMap();
  showCell(view.map.rows.findIndex(({ name }) => name === wish.row), view.map.columns.indexOf(wish.column));
  drawOverall();
}

function chooseContenders(preset, names) {
  remember({ preset, names });
  showContenders();
}

const workloads = [...new Set(maps.map(({ workload }) => workload))];

/** Makes the controls and the figures follow the wish. */
function show() {
  const workload = workloads.includes(wish.workload) ? wish.workload : workloads[0];
  const offered = maps.filter((map) => map.workload === workload);
  const map = offered.find(({ title }) => title === wish.measure) ?? offered[0];
  for (const [id, choices, chosen] of [["workload", workloads, workload], ["board", offered.map(({ title }) => title), map.title]]) {
    byId(id).replaceChildren(...choices.map((value) => element("option", { value, selected: value === chosen }, value)));
    byId(`${id}-choice`).hidden = choices.length === 1;
  }
  for (const chart of byId("charts").querySelectorAll("details")) {
    chart.hidden = !["", workload].includes(chart.dataset.workload);
  }
  view.map = map;
  view.contenders = new Map(map.contenders.map((contender) => [contender.name, contender]));
  const button = ([title, names]) => element("button", { type: "button", onclick: () => chooseContenders(title, names) }, title);
  const box = ({ name }) => element("label", {}, element("input", { type: "checkbox", value: name, autocomplete: "off" }), ...named(name));
  byId("presets").replaceChildren(...presets().map(button));
  byId("switches").replaceChildren(...map.contenders.map(box));
  byId("caption").textContent = map.caption;
  drawTable();
  showContenders();
}

byId("switches").addEventListener("change", () => {
  const elsewhere = (wish.names ?? maps[0].presets[0]?.[1] ?? []).filter((name) => !view.contenders.has(name));
  const ticked = [...byId("switches").querySelectorAll("input:checked")].map((box) => box.value);
  chooseContenders(null, ticked.length ? [...ticked, ...elsewhere] : []);
});
byId("map").addEventListener("keydown", (event) => {
  const steps = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Home: [0, -Infinity], End: [0, Infinity] };
  const step = steps[event.key];
  if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  chooseCell(view.row + step[0], view.column + step[1]).focus();
});
for (const [id, key] of [["workload", "workload"], ["board", "measure"]]) {
  byId(id).addEventListener("change", ({ target }) => {
    const cell = { row: wish.row ?? view.map.rows[view.row].name, column: wish.column ?? view.map.columns[view.column] };
    remember({ ...cell, [key]: target.value });
    show();
  });
}
