// Keeps the page in step with the server's events. Whatever they hold is only ever set as text.

import { Lcd, drawPlain } from "./lcd.js";

const RETRY_MS = 1000;
// The server speaks every second.
const SILENCE_MS = 15000;
const HISTORY_LENGTH = 60;
const FIGURES = {
	last_cycles: "Cycles in the last update",
	cycles: "Cycles in all",
	updates: "Updates",
	clients: "Clients",
};

const byId = (id) => document.getElementById(id);
const count = (number) => Math.round(number).toLocaleString("en");

// Strings among the children become text nodes.
function element(tag, ...children) {
	const made = document.createElement(tag);

	made.append(...children);
	return made;
}

const lcd = new Lcd(byId("lcd"), () => ({
	width: byId("panel").clientWidth - (byId("board").offsetWidth - byId("dots").offsetWidth),
	height: Math.max(innerHeight - 160, 480),
}), flashLayers);
let picture = null;
let lastSample = null;
let rates = [];
let source = null;
let timer = 0;

function flashLayers() {
	picture.layers.forEach((layer, index) => {
		const canvas = byId("layers").children[index].firstChild;

		if (!layer.role.startsWith("blink"))
			return;
		if (lcd.isDark)
			canvas.getContext("2d").clearRect(0, 0, canvas.width, canvas.height);
		else
			drawPlain(canvas, layer.picture);
	});
}

function showPicture(message) {
	picture = message;
	lcd.show(picture.lit, picture.dark);
	byId("layers").replaceChildren();
	for (const layer of picture.layers) {
		const canvas = element("canvas");
		const caption = element("figcaption", element("b", `Layer ${layer.number}`), layer.role);

		byId("layers").append(element("figure", canvas, caption));
		drawPlain(canvas, layer.picture);
	}
	flashLayers();
}

function outline({ x, y, width, height }) {
	if (!picture)
		return;
	Object.assign(byId("outline").style, {
		left: `${(100 * x) / picture.lit.width}%`,
		top: `${(100 * y) / picture.lit.height}%`,
		width: `${(100 * width) / picture.lit.width}%`,
		height: `${(100 * height) / picture.lit.height}%`,
	});
	byId("outline").hidden = false;
}

function surfaceRow(surface) {
	const state = [
		surface.shown ? "shown" : surface.visible ? "waiting" : "hidden",
		surface.blink && "blinks",
		surface.grid && "native text",
		surface.input && "takes touches",
		surface.ttl_s && `${count(surface.ttl_s)} s left`,
	];
	const cells = [
		surface.name || element("i", surface.client || "unnamed"),
		surface.screen || element("i", "all"),
		`${surface.x}, ${surface.y}`,
		`${surface.width} × ${surface.height}`,
		surface.z,
		surface.blend,
		surface.owner,
		state.filter(Boolean).join(", "),
	];
	const row = element("tr", ...cells.map((cell) => element("td", cell)));

	row.classList.toggle("unseen", !surface.shown);
	row.tabIndex = 0;
	row.onpointerenter = row.onfocus = () => outline(surface);
	row.onpointerleave = row.onblur = () => (byId("outline").hidden = true);
	return row;
}

function screenItem(screen) {
	const turn = screen.pinned ? "pinned" : screen.dwell_ms && `${screen.dwell_ms / 1000} s`;
	const details = [`priority ${screen.priority}`, turn].filter(Boolean).join(" · ");
	const item = element("li", element("span", screen.name), element("small", details));

	if (screen.shown)
		item.setAttribute("aria-current", "true");
	return item;
}

function showScene({ surfaces, screens }) {
	byId("outline").hidden = true;
	byId("surfaces").replaceChildren(...surfaces.map(surfaceRow).reverse());
	byId("screens").replaceChildren(...screens.map(screenItem));
	byId("hint").hidden = surfaces.length > 0;
}

function readingItem(reading) {
	const notes = [
		reading.level !== "ok" && reading.level,
		reading.missing && "no value",
		reading.stale && "stale",
		`${reading.age} ago`,
	];
	const item = element(
		"li",
		element("span", reading.label || reading.name),
		element("b", reading.shown),
		element("small", notes.filter(Boolean).join(" · ")),
	);

	item.dataset.level = reading.level;
	item.title = `${reading.name}, from ${reading.owner}`;
	item.classList.toggle("stale", reading.stale);
	return item;
}

function showReadings(readings) {
	byId("readings").replaceChildren(...readings.map(readingItem));
}

function showRate(sample) {
	if (lastSample && sample.cycles >= lastSample.cycles) {
		const seconds = (sample.timeMs - lastSample.timeMs) / 1000;

		// A state that was sent early would make a short burst look like a high rate.
		if (seconds < 0.5)
			return;
		rates = [...rates, (sample.cycles - lastSample.cycles) / seconds].slice(-HISTORY_LENGTH);

		const peak = Math.max(...rates, 10);
		const first = HISTORY_LENGTH - rates.length;
		const points = rates.map((rate, i) => `${first + i},${20 - (20 * rate) / peak}`).join(" ");
		const [area, line] = byId("history").children;

		area.setAttribute("points", `${first},20 ${points} ${HISTORY_LENGTH - 1},20`);
		line.setAttribute("points", points);
		byId("rate").textContent = count(rates.at(-1));
	}
	lastSample = sample;
}

function showStatus(text, connected) {
	if (byId("status").textContent !== text)
		byId("status").textContent = text;
	document.body.classList.toggle("connected", connected);
	if (!connected)
		lastSample = null;
}

// An OLED's dots give light. With panel.invert, those that are on are not the ink.
function showDots(areLight) {
	if (areLight === document.body.classList.contains("light-dots"))
		return;
	document.body.classList.toggle("light-dots", areLight);
	if (picture)
		showPicture(picture);
}

function showState({ time_ms: timeMs, ink_is_light: inkIsLight, stats }) {
	if (!stats) {
		showStatus("Waiting for triplaned", false);
		return;
	}

	const off = stats.power === "off";
	const trouble = stats.failure || (off && "the panel is switched off");

	showStatus(trouble ? `Live: ${trouble}` : "Live", true);
	byId("status").classList.toggle("failing", Boolean(stats.failure));
	document.body.classList.toggle("unlit", stats.backlight === "off");
	document.body.classList.toggle("off", off);
	lcd.invert(stats.invert === "on");
	showDots(inkIsLight !== (stats.invert === "on"));
	byId("model").textContent =
		`${stats.panel} · ${stats.width} × ${stats.height} · ${stats.controller} · ${stats.bus} bus`;
	byId("figures").replaceChildren(
		...Object.entries(FIGURES)
			.filter(([key]) => key in stats)
			.flatMap(([key, label]) => [element("dt", label), element("dd", count(stats[key]))]),
	);
	showRate({ timeMs, cycles: stats.cycles });
}

function after(delayMs, action) {
	clearTimeout(timer);
	timer = setTimeout(action, delayMs);
}

// EventSource would retry by itself, but not after a refusal, and not when the line falls silent.
function retry() {
	source.close();
	showStatus("Reconnecting", false);
	after(RETRY_MS, connect);
}

// A browser has only six connections for each server, so a hidden tab gives its own back.
function connect() {
	source?.close();
	clearTimeout(timer);
	if (document.hidden) {
		showStatus("Paused", false);
		return;
	}
	source = new EventSource("events");
	source.onerror = retry;
	after(SILENCE_MS, retry);

	const topics = { picture: showPicture, scene: showScene, state: showState, readings: showReadings };

	for (const [topic, show] of Object.entries(topics))
		source.addEventListener(topic, (event) => {
			after(SILENCE_MS, retry);
			show(JSON.parse(event.data));
		});
}

// The tint is kept in the address, so that a bookmark remembers it.
function showTint() {
	const inputs = [...byId("tints").elements];
	const chosen = inputs.find((input) => `#${input.value}` === location.hash) ?? inputs[0];

	chosen.checked = true;
	document.body.dataset.tint = chosen.value;
	if (picture)
		showPicture(picture);
}

byId("tints").onchange = (event) => location.replace(`#${event.target.value}`);
addEventListener("hashchange", showTint);
addEventListener("resize", () => lcd.draw());
document.addEventListener("visibilitychange", connect);
showTint();
connect();
