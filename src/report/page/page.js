"use strict";

const byId = (id) => document.getElementById(id);
const maps = JSON.parse(byId("maps").textContent);

/** The map on show, its contenders by name, those switched on, and the chosen cell. */
const view = { map: null, contenders: new Map(), chosen: new Set(), row: 0, column: 0 };

/** Strings become text nodes, so no name is ever read as markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const number = (value) => (value >= 99.95 ? value.toFixed(0) : value.toPrecision(3));

/** The chosen contenders that have a cost, ordered as the harness orders them. */
function rank(cell) {
  const scores = (cell?.scores ?? []).filter((score) => score.cost && view.chosen.has(score.name));
  return scores.sort((a, b) => a.cost[0] - b.cost[0] || (a.name < b.name ? -1 : 1));
}

/** The winner, then everyone whose interval overlaps the winner's. */
function leaders(ranking) {
  return ranking.filter(({ cost }) => cost[1] <= ranking[0].cost[2] && ranking[0].cost[1] <= cost[2]);
}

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
  const extrapolated = Boolean(rows[row].cells[column]?.extrapolated);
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
  cell.addEventListener("click", () => chooseCell(row, column).focus());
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
  const winners = new Set(front.flat().flatMap((leaders) => leaders.slice(0, 2).map(({ name }) => name)));
  byId("winners").replaceChildren(...[...winners].sort().map((name) => element("span", {}, ...named(name))));
}

function drawRanking() {
  const { rows, unit, isRate, details } = view.map;
  const cell = rows[view.row].cells[view.column];
  const ranking = rank(cell);
  const front = leaders(ranking);
  const shown = ({ cost: [value, low, high] }) =>
    isRate ? [value, high, low].map((cost) => cell.scale / cost) : [value, low, high].map((cost) => cost / cell.scale);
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
  byId("cell-heading").textContent = cellName(view.row, view.column) + (ranking.length ? "" : ": no result");
}

function drawOverall() {
  const rankings = view.map.rows.flatMap(({ cells }) => cells.map(rank)).filter((ranking) => ranking.length);
  const totals = new Map([...view.chosen].map((name) => [name, { name, logs: 0, cells: 0, wins: 0 }]));
  for (const ranking of rankings) {
    totals.get(ranking[0].name).wins += 1;
    for (const { name, cost } of ranking) {
      totals.get(name).logs += Math.log(cost[0] / ranking[0].cost[0]);
      totals.get(name).cells += 1;
    }
  }
  const mean = ({ logs, cells }) => Math.exp(logs / cells);
  const order = [...totals.values()].filter(({ cells }) => cells).sort((a, b) => mean(a) - mean(b));
  let place = 0;
  const rows = order.map((total) => {
    const { name, wins, cells } = total;
    const figures = [gauge(name, 1 / mean(total)), `${number(mean(total))}×`, wins, `${cells} of ${rankings.length}`];
    return cells === rankings.length ? tableRow("", ++place, name, figures) : tableRow("unranked", "–", name, figures);
  });
  fillTable(byId("overall"), ["rank", "contender", "", `${view.map.cost} ÷ best`, "cells won", "cells run"], rows);
}

/** Selects the nearest cell that exists and returns it. Only that cell is a tab stop. */
function chooseCell(row, column) {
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

const presets = () => [...view.map.presets, ["Everyone", [...view.contenders.keys()]], ["None", []]];

function chooseContenders(names) {
  view.chosen = new Set(names);
  for (const box of byId("switches").querySelectorAll("input")) box.checked = view.chosen.has(box.value);
  presets().forEach(([, members], index) => {
    const exact = members.length === view.chosen.size && members.every((name) => view.chosen.has(name));
    byId("presets").children[index].ariaPressed = String(exact);
  });
  drawMap();
  chooseCell(view.row, view.column);
  drawOverall();
}

/** Shows a map, with the preset that was pressed on the one before if it has that too. */
function chooseMap(map) {
  const pressed = byId("presets").querySelector("[aria-pressed=true]")?.textContent;
  view.map = map;
  view.contenders = new Map(map.contenders.map((contender) => [contender.name, contender]));
  const button = ([title, names]) => element("button", { type: "button", onclick: () => chooseContenders(names) }, title);
  const box = ({ name }) => element("label", {}, element("input", { type: "checkbox", value: name }), ...named(name));
  byId("presets").replaceChildren(...presets().map(button));
  byId("switches").replaceChildren(...map.contenders.map(box));
  byId("caption").textContent = map.caption;
  const kept = presets().find(([title, names]) => title === pressed && names.length);
  chooseContenders((kept ?? presets()[0])[1]);
}

const mapsOfWorkload = () => maps.filter(({ workload }) => workload === byId("workload").value);

/** Offers the maps and charts of the chosen workload, and stays with the same measure if it can. */
function chooseWorkload() {
  const titles = mapsOfWorkload().map(({ title }) => title);
  const index = Math.max(0, titles.indexOf(view.map?.title));
  byId("board").replaceChildren(...titles.map((title) => element("option", {}, title)));
  byId("board").selectedIndex = index;
  byId("board-choice").hidden = titles.length === 1;
  for (const chart of byId("charts").querySelectorAll("details")) {
    chart.hidden = !["", byId("workload").value].includes(chart.dataset.workload);
  }
  chooseMap(mapsOfWorkload()[index]);
}

byId("switches").addEventListener("change", () => {
  chooseContenders([...byId("switches").querySelectorAll("input:checked")].map((box) => box.value));
});
byId("map").addEventListener("keydown", (event) => {
  const steps = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Home: [0, -Infinity], End: [0, Infinity] };
  const step = steps[event.key];
  if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  chooseCell(view.row + step[0], view.column + step[1]).focus();
});
byId("board").addEventListener("change", ({ target }) => chooseMap(mapsOfWorkload()[target.selectedIndex]));
const workloads = [...new Set(maps.map(({ workload }) => workload))];
byId("workload").append(...workloads.map((name) => element("option", {}, name)));
byId("workload").addEventListener("change", chooseWorkload);
byId("workload-choice").hidden = workloads.length === 1;
chooseWorkload();
