
// Saving a chart, or the data of the map in view.

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** The map in view, with its conditions and its contenders. */
function mapAsSvg() {
  const { rows, columns, title, caption, xTitle, workload } = view.map;
  const ruler = Object.assign(element("canvas", {}).getContext("2d"), { font: "12px sans-serif" });
  const widest = (texts) => Math.ceil(Math.max(0, ...texts.map((text) => ruler.measureText(text).width)));
  const front = rows.map(({ cells }) => cells.map((cell) => leaders(rank(cell)).map(({ name }) => name)));
  const left = 24 + widest([xTitle, ...rows.map(({ name }) => name)]);
  const pitch = 10 + widest([...columns, ...front.flat().flatMap((names) => names.slice(0, 2).map((name) => `= ${name}`))]);
  const width = Math.max(640, left + columns.length * pitch + 16);
  const label = (text, x, y, more = {}) => shape("text", { x, y, ...more }, text);
  const parts = [];
  let top = 12;
  const paragraph = (text, more) => {
    const lines = [];
    for (const word of text.trim().split(" ")) {
      const fits = lines.length && widest([`${lines.at(-1)} ${word}`]) < 0.88 * (width - 32);
      lines.push(fits ? `${lines.pop()} ${word}` : word);
    }
    for (const line of lines) parts.push(label(line, 16, (top += 17), more));
  };

  paragraph(workloads.length > 1 ? `${title}, workload “${workload}”` : title, { "font-weight": "bold" });
  top += 24;
  parts.push(label(xTitle, left - 8, top, { "text-anchor": "end" }));
  parts.push(...columns.map((text, column) => label(text, left + (column + 0.5) * pitch, top, { "text-anchor": "middle" })));
  top += 8;
  rows.forEach(({ name, strip, cells }, row) => {
    top += strip ? 6 : 0;
    parts.push(label(name, left - 8, top + 22, { "text-anchor": "end" }));
    front[row].forEach(([winner, rival], column) => {
      const { fill, ink } = view.contenders.get(winner) ?? { fill: "#fff", ink: "#000" };
      const x = left + column * pitch;
      const lines = [(isExtrapolated(cells[column]) ? "~" : "") + (winner ?? "–"), ...(rival ? [`= ${rival}`] : [])];
      parts.push(shape("rect", { x, y: top, width: pitch, height: 36, fill, stroke: "#fff" }));
      parts.push(...lines.map((line, i) => label(line, x + pitch / 2, top + 29 - 7 * lines.length + 14 * i, { "text-anchor": "middle", fill: ink })));
    });
    top += 36;
  });
  top += 6;
  const cells = rows.flatMap((row) => row.cells);
  const ahead = cells.map((cell) => [rank(cell)[0], rank(cell, false)[0]]).filter(([shown, other]) => shown && other && other.cost[2] < shown.cost[1]);
  const outsiders = ahead.length ? ` Not shown, but better in ${ahead.length} of the cells: ${[...new Set(ahead.map(([, { name }]) => name))].join(", ")}.` : "";
  const marks = `“=” marks a tie${cells.some(isExtrapolated) ? ", and “~” an extrapolated cell" : ""}.`;
  paragraph(`${caption.trim()} ${marks} Contenders: ${[...view.chosen].join(", ")}.${outsiders}`, { fill: "#555" });
  const height = top + 16;
  const font = { "font-family": "sans-serif", "font-size": 12 };
  return shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font }, shape("rect", { width, height, fill: "#fff" }), ...parts);
}

/** A row for each cell and chosen contender. */
function mapAsCsv() {
  const { rows, columns, xSymbol, unit, details, workload } = view.map;
  const lines = [["workload", "text", xSymbol, "contender", "status", unit, "low", "high", ...details]];
  for (const { name, cells } of rows) {
    cells.forEach((cell, column) => {
      for (const score of (cell?.scores ?? []).filter((it) => view.chosen.has(it.name))) {
        const figures = score.cost ? inUnit(cell, score).map((value) => Number(value.toPrecision(6))) : ["", "", ""];
        lines.push([workload, name, columns[column], score.name, score.status ?? "ok", ...figures, ...score.details]);
      }
    });
  }
  // As in the results, an apostrophe keeps a spreadsheet from taking a name for a formula.
  const guarded = (value) => String(value).replace(/^\s*[=+\-@']/, "'$&");
  const field = (text) => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  return new Blob(["\uFEFF", ...lines.map((line) => `${line.map(guarded).map(field).join(",")}\r\n`)], { type: "text/csv" });
}

const markup = (svg) => new XMLSerializer().serializeToString(svg);

async function asPng(svg) {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(markup(svg))}` });
  await image.decode();
  const canvas = element("canvas", { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** A button for each format of the picture that `svg` gives, and for each of `more`. */
function saveButtons(title, svg, more = {}) {
  const formats = { svg: () => new Blob([markup(svg())], { type: "image/svg+xml" }), png: () => asPng(svg()), ...more };
  return Object.entries(formats).map(([extension, file]) => {
    const onclick = async () => {
      const stem = title().toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 80).replace(/^-|-$/g, "");
      element("a", { href: URL.createObjectURL(await file()), download: `${stem}.${extension}` }).click();
    };
    return element("button", { type: "button", onclick }, extension.toUpperCase());
  });
}

byId("save").append(...saveButtons(() => `map ${view.map.workload} ${view.map.title}`, mapAsSvg, { csv: mapAsCsv }));
for (const chart of byId("charts").querySelectorAll("details")) {
  const buttons = saveButtons(() => chart.querySelector("summary").textContent, () => chart.querySelector("svg"));
  chart.append(element("p", { className: "save" }, "Save this chart as ", ...buttons));
}
