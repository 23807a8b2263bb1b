// Uses report.html in headless Chromium, with mouse and keyboard. Run by scripts/test-report,
// which draws the made-up rows of page.csv into $FIXTURE a short real run into $MEASURED, and the
// stored run of indexes into $INDEX.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const { CHROMIUM, FIXTURE, INDEX, MEASURED } = process.env;
const ODD_NAME = `=</script><img src=x>&"a",'b'`;

/** A test on a fresh page. It also fails if the page reports an error or loads anything. */
function pageTest(name, plots, body) {
  test(name, async (context) => {
    const args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"];
    const browser = await chromium.launch({ executablePath: CHROMIUM, args });
    context.after(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const url = pathToFileURL(join(plots, "report.html")).href;
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
    page.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().split("#")[0] === url || complaints.push(request.url()));
    await page.goto(url);
    await body(page);
    assert.deepEqual(complaints, []);
  });
}

const winners = (page) => page.locator("#map .cell").allTextContents();
const heading = (page) => page.locator("#cell-heading").textContent();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const rows = (page, table) =>
  page.$$eval(`${table} tbody tr`, (lines) =>
    lines.map((line) => [...line.cells].map((cell) => cell.textContent).filter(Boolean).join(" | ")),
  );

pageTest("a clicked cell shows its ranking with intervals", FIXTURE, async (page) => {
  await page.click("#cell-0-1");
  assert.equal(await heading(page), "σ = 4, m = 64");
  assert.equal((await rows(page, "#ranking"))[0], "1 | sampled | 40.0 | 38.5–41.7 | 50 ns");
  await page.click("#cell-1-0");
  assert.deepEqual(await rows(page, "#ranking"), [
    "tie | packed | 10.0 | 9.09–11.1 | 50 ns",
    "tie | sampled | 10.0 | 9.09–11.1 | 50 ns",
    "3 | bom | 5.00 | 4.76–5.26 | 50 ns",
  ]);
  await page.click("#cell-1-1");
  assert.match(await heading(page), /no result$/);
});

pageTest("switching contenders redraws the map and the overall ranking", FIXTURE, async (page) => {
  assert.deepEqual(await winners(page), ["packed", "sampled", "packed", "–"]);
  assert.equal(await page.locator("#map .tie").count(), 1);
  assert.deepEqual(await rows(page, "#overall"), [
    "1 | sampled | 1.59× | 1 | 3 of 3",
    "2 | packed | 2.00× | 2 | 3 of 3",
    "3 | bom | 6.35× | 0 | 3 of 3",
  ]);
  await page.getByRole("checkbox", { name: "packed" }).click();
  assert.deepEqual(await winners(page), ["sampled", "sampled", "sampled", "–"]);
  assert.equal(await page.locator("#map .tie").count(), 0);
  await page.getByRole("checkbox", { name: "memchr" }).click();
  assert.deepEqual(await winners(page), ["memchr", "sampled", "sampled", "–"]);
  assert.equal((await rows(page, "#overall")).at(-1), "– | memchr | 1.00× | 1 | 1 of 3");
  await press(page, "None");
  assert.deepEqual(await winners(page), ["–", "–", "–", "–"]);
  await press(page, "Ours");
  await page.selectOption("#board", { index: 1 });
  assert.deepEqual(await rows(page, "#ranking"), ["1 | bom | 0.250"]);
});

pageTest("the keyboard alone is enough", FIXTURE, async (page) => {
  const tabTo = async (selector) => {
    for (let stops = 0; !(await page.locator(`${selector}:focus`).count()); stops++) {
      assert.ok(stops < 20, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(".cell");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.equal(await heading(page), "σ = 4, m = 64");
  await tabTo("input[value=sampled]");
  await page.keyboard.press("Space");
  assert.equal((await winners(page))[1], "packed");
  assert.equal(await page.locator("input[value=sampled]:focus").count(), 1);
});

pageTest("names stay text, and a wrong answer is shown but not ranked", FIXTURE, async (page) => {
  assert.equal((await rows(page, "#ranking")).at(-1), `– | ${ODD_NAME} | wrong`);
  await page.click("#cell-1-0");
  assert.equal(await heading(page), "<i>&'book'.txt, m = 8");
  assert.equal(await page.locator("img, i").count(), 0);
  const svg = readFileSync(join(FIXTURE, "map-all.svg"), "utf8");
  const errors = (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("parsererror").length;
  assert.equal(await page.evaluate(errors, svg), 0);
});

pageTest("the page finds the same winners and ties as the harness", MEASURED, async (page) => {
  const sections = readFileSync(join(MEASURED, "tables.md"), "utf8").split("\n## ");
  for (const [preset, title] of [["Classic", "classic"], ["Scalar", "scalar"], ["Ours", "string-matching"]]) {
    const table = sections.find((section) => section.startsWith(`The fastest ${title} algorithm`));
    const lines = table.split("\n").filter((line) => line.startsWith("| "));
    const expected = lines.slice(1).flatMap((line) => line.slice(2, -2).split(" | ").slice(1));
    await press(page, preset);
    const shown = await page.$$eval("#map .cell", (cells) =>
      cells.map((cell) => cell.textContent + (cell.matches(".tie") ? "\\*" : "")),
    );
    assert.deepEqual(shown, expected);
  }
  assert.match(await page.locator("#machine").textContent(), /Compiler.*rustc[^]*--seed/);
});

pageTest("the workload switch changes the map and the charts", MEASURED, async (page) => {
  const charts = () => page.locator("#charts summary:visible").allTextContents();
  assert.ok(!(await charts()).some((title) => title.includes("“records”")));
  await press(page, "Classic");
  await page.selectOption("#workload", "records");
  assert.match(await page.locator("#caption").textContent(), /first match in each record/);
  assert.ok((await charts()).every((title) => /“records”|by workload/.test(title)));
  const table = readFileSync(join(MEASURED, "tables-records.md"), "utf8").split("\n## ")[1];
  const lines = table.split("\n").filter((line) => line.startsWith("| "));
  const expected = lines.slice(1).flatMap((line) => line.slice(2, -2).replaceAll("\\*", "").split(" | ").slice(1));
  assert.deepEqual(await winners(page), expected);
});

pageTest("on a phone the map and the rankings need no scrolling sideways", MEASURED, async (page) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const selector of ["html", "#map", "#ranking", "#overall"]) {
    assert.ok((await page.locator(selector).evaluate((node) => node.scrollWidth)) <= 360, selector);
  }
  const legend = await page.locator("#winners > span:visible").allTextContents();
  assert.ok((await winners(page)).every((name) => legend.includes(name)));
});

pageTest("no label of a chart is cut off or runs into another", MEASURED, async (page) => {
  await page.$$eval("#charts details", (charts) => charts.forEach((chart) => (chart.hidden = false)));
  const charts = await page.locator("#charts details").all();
  assert.ok(charts.length >= 6);
  for (const chart of charts) {
    if ((await chart.getAttribute("open")) === null) await chart.locator("summary").click();
    const faults = await chart.locator("svg").evaluate((svg) => {
      const frame = svg.getBoundingClientRect();
      const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
      // Line boxes are taller than their letters, so lines may share a little height.
      const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
      const inside = (box) => box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
      const faulty = ([, box], index) => !inside(box) || labels.slice(0, index).some(([, other]) => meet(box, other));
      return labels.filter(faulty).map(([text]) => text);
    });
    assert.deepEqual(faults, [], await chart.locator("summary").textContent());
  }
});

const ticked = (page) => page.$$eval("#switches input:checked", (boxes) => boxes.map((box) => box.value));
const state = async (page) => [
  await page.inputValue("#workload"),
  await page.locator("#caption").textContent(),
  await ticked(page),
  await heading(page),
  await rows(page, "#ranking"),
];

pageTest("the view survives a reload, a new tab and the way back", MEASURED, async (page) => {
  await page.selectOption("#workload", "records");
  await press(page, "None");
  for (const name of ["kmp", "bom", "memchr", "packed"]) await page.check(`input[value=${name}]`);
  await page.click("#cell-3-2");
  await page.getByRole("link", { name: "Charts" }).click();
  const [before, address] = [await state(page), page.url()];
  assert.deepEqual(before.slice(2, 4), [["bom", "kmp", "memchr", "packed"], "synthetic English, m = 4"]);
  await page.reload();
  assert.deepEqual(await state(page), before);
  await page.goto("about:blank");
  await page.goBack();
  assert.deepEqual(await state(page), before);
  await page.goto(`${address.split("#")[0]}#workload=none&contender=nobody&row=%`);
  assert.equal(await page.inputValue("#workload"), "scan");
  await page.goto("about:blank");
  await page.goto(address);
  assert.deepEqual(await state(page), before);
});

pageTest("a ticked contender and the chosen cell outlast a change of map", MEASURED, async (page) => {
  await page.check("input[value=memchr]");
  await page.click("#cell-4-8");
  const before = [await ticked(page), await heading(page)];
  await page.selectOption("#board", { index: 1 });
  assert.equal(await heading(page), before[1]);
  await page.selectOption("#workload", "records");
  assert.deepEqual([await ticked(page), await heading(page)], before);
});

pageTest("a faster contender that is switched off is named", FIXTURE, async (page) => {
  assert.equal(await page.textContent("#unchosen"), "Switched off, but faster than packed here: memchr (2.00×).");
  await page.check("input[value=memchr]");
  assert.equal(await page.textContent("#unchosen"), "");
});

pageTest("an index says when it pays, and the hatching follows the contenders", INDEX, async (page) => {
  assert.match((await rows(page, "#table")).find((row) => row.startsWith("fm-index")), /\| \d+$/);
  const hatched = () => page.locator("#map .extrapolated").count();
  const ofAll = await hatched();
  await press(page, "None");
  assert.equal(await hatched(), 0);
  await page.check("input[value=scan]");
  assert.ok((await hatched()) > ofAll);
});

for (const plots of [MEASURED, INDEX]) {
  pageTest("no column is cut off in a window of 1,280 pixels", plots, async (page) => {
    await page.setViewportSize({ width: 1280, height: 720 });
    await press(page, "Everyone");
    for (const cell of ["#cell-0-0", "#cell-0-8", "#cell-4-4"]) {
      await page.click(cell);
      const cut = (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.firstChild.id);
      assert.deepEqual(await page.$$eval("html, .scroll:has(table)", cut), []);
    }
  });

  pageTest("on a phone a tapped cell's answer is in view", plots, async (page) => {
    await page.setViewportSize({ width: 360, height: 560 });
    await page.click("#cell-0-1");
    for (const part of ["#cell-heading", "#ranking tbody tr"]) {
      const { y, height } = await page.locator(part).first().boundingBox();
      assert.ok(y >= -1 && y + height <= 561, part);
    }
  });
}

pageTest("a chart and its data can be saved, with names as text", FIXTURE, async (page) => {
  const saved = async (place, format) => {
    const download = page.waitForEvent("download");
    await page.locator(place).getByRole("button", { name: format }).click();
    return readFileSync(await (await download).path());
  };
  const labels = (text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((it) => it.textContent);
  for (const place of ["#save", "#charts details[open]"]) {
    assert.ok((await page.evaluate(labels, String(await saved(place, "SVG")))).includes("<i>&'book'.txt"));
    const png = await saved(place, "PNG");
    assert.ok(png.subarray(1, 4).toString() === "PNG" && png.length > 10000);
  }
  const lines = String(await saved("#save", "CSV")).split("\r\n");
  assert.equal(lines[1], "scan,σ = 4,8,packed,ok,10,8,12.5,50 ns,");
  assert.equal(lines[4], `scan,σ = 4,8,"'${ODD_NAME.replaceAll('"', '""')}",wrong,,,,50 ns,`);
});
